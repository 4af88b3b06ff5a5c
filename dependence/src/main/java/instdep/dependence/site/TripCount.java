package instdep.dependence.site;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.Value;
import instdep.dependence.context.ForkContext;
import instdep.dependence.summary.Access;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.ReferencePaths;
import instdep.solver.logic.Term;
import java.util.List;

/** Tells the values in a loop's tests that are known without running its iterations. */
final class TripCount {
  private final ForkContext forkContext;
  private final LoopSummary run;
  private final List<Event> events;
  private final AccessCollector collector;
  private boolean callsMethod;

  TripCount(
      ForkContext forkContext, LoopSummary run, List<Event> events, AccessCollector collector) {
    this.forkContext = forkContext;
    this.run = run;
    this.events = events;
    this.collector = collector;
  }

  /** Whether a value was accepted as the result of a call, which may read any memory. */
  boolean callsMethod() {
    return callsMethod;
  }

  /** Whether the quantity is a function of the iteration's number. */
  boolean isCounted(SymbolicValue quantity) {
    if (quantity.birth() < run.start() || quantity == run.counter().asSymbol()) {
      return true;
    }
    if (quantity.definition() instanceof SymbolicValue.Address address) {
      return address.object().since() < run.start()
          && !ReferencePaths.letters(
                  ReferencePaths.steps(address.object()).stream()
                      .filter(step -> !forkContext.isFixed(step))
                      .toList())
              .contains(AccessPath.ELEMENT);
    }
    if (quantity.definition() instanceof SymbolicValue.Operation
        || quantity.definition() instanceof SymbolicValue.Choice) {
      return quantity.operands().stream()
          .noneMatch(operand -> operand.mentions(symbol -> !isCounted(SymbolicValue.of(symbol))));
    }
    boolean repeated = events.stream().anyMatch(event -> isRepeatedCall(event, quantity));
    callsMethod |= repeated;
    return repeated;
  }

  /**
   * Whether the quantity is the result of a call that only reads, with the same arguments each
   * time.
   */
  private boolean isRepeatedCall(Event event, SymbolicValue quantity) {
    if (!(event.action() instanceof Event.Invoke invoke)
        || invoke.call().result() == null
        || !forkContext
            .trace()
            .value(invoke.call().result())
            .equals(new Value.Scalar(Term.of(quantity)))) {
      return false;
    }
    return collector.sideEffects(event).callbacks().isEmpty()
        && collector.accesses(event).stream().noneMatch(Access::write)
        && invoke.arguments().stream()
            .map(collector.view()::value)
            .allMatch(
                argument ->
                    argument instanceof Ref object
                        ? forkContext.isFixed(object)
                        : SymbolicValue.birth(((Value.Scalar) argument).term()) < run.start());
  }
}
