package instdep.dependence.site;

import instdep.dependence.cascade.Junction;
import instdep.dependence.footprint.Access;
import instdep.dependence.footprint.Collector;
import instdep.dependence.footprint.Paths;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.LoopRun;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Ref;
import instdep.invariants.symbolic.Value;
import java.util.List;

/** Tells the values in a loop's tests that are known without running its iterations. */
final class TripCount {
  private final Junction junction;
  private final LoopRun run;
  private final List<Event> events;
  private final Collector collector;
  private boolean callsMethod;

  TripCount(Junction junction, LoopRun run, List<Event> events, Collector collector) {
    this.junction = junction;
    this.run = run;
    this.events = events;
    this.collector = collector;
  }

  /** Whether a value was accepted as the result of a call, which may read any memory. */
  boolean callsMethod() {
    return callsMethod;
  }

  /** Whether the quantity is a function of the iteration's number. */
  boolean isCounted(Quantity quantity) {
    if (quantity.birth() < run.start() || quantity == run.counter().asSymbol()) {
      return true;
    }
    if (quantity.definition() instanceof Quantity.Address address) {
      return address.object().since() < run.start()
          && !Paths.letters(
                  Paths.steps(address.object()).stream()
                      .filter(step -> !junction.isFixed(step))
                      .toList())
              .contains(Place.ELEMENT);
    }
    if (quantity.definition() instanceof Quantity.Operation
        || quantity.definition() instanceof Quantity.Choice) {
      return quantity.operands().stream()
          .noneMatch(operand -> operand.mentions(symbol -> !isCounted(Quantity.of(symbol))));
    }
    boolean repeated = events.stream().anyMatch(event -> isRepeatedCall(event, quantity));
    callsMethod |= repeated;
    return repeated;
  }

  /**
   * Whether the quantity is the result of a call that only reads, with the same arguments each
   * time.
   */
  private boolean isRepeatedCall(Event event, Quantity quantity) {
    if (!(event.action() instanceof Event.Invoke invoke)
        || invoke.call().result() == null
        || !junction
            .trace()
            .value(invoke.call().result())
            .equals(new Value.Scalar(Term.of(quantity)))) {
      return false;
    }
    return collector.traits(event).callbacks().isEmpty()
        && collector.accesses(event).stream().noneMatch(Access::write)
        && invoke.arguments().stream()
            .map(collector.view()::value)
            .allMatch(
                argument ->
                    argument instanceof Ref object
                        ? junction.isFixed(object)
                        : Quantity.birth(((Value.Scalar) argument).term()) < run.start());
  }
}
