package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.invariants.InvariantBudgets;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.CallSite;
import instdep.model.derived.LiveRanges;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The states that reach the statements of procedures, each starting from what its callers know. */
final class ContentAnalysis {

  /** The result for one procedure. Its states are never changed: work on copies. */
  record Result(
      LiveRanges liveness,
      IdentityHashMap<Stmt, List<ContentState>> before,
      List<ContentState> exits) {
    /** A result without states, of which nothing is claimed. */
    static Result empty(Procedure procedure) {
      return new Result(new LiveRanges(procedure), new IdentityHashMap<>(), List.of());
    }
  }

  private final Heap heap;
  private final Settings settings;
  private final Summaries summaries;
  private final Map<Procedure, Result> results = new ConcurrentHashMap<>();

  ContentAnalysis(Heap heap, Settings settings, Summaries summaries) {
    this.summaries = summaries;
    this.heap = heap;
    this.settings = settings;
  }

  /** The result for a procedure, which is kept. */
  Result cached(Procedure procedure) {

    Result result = analyze(procedure);
    return Objects.requireNonNullElse(results.putIfAbsent(procedure, result), result);
  }

  /** The result for a procedure, which is not kept unless it already was. */
  Result analyze(Procedure procedure) {
    Result known = results.get(procedure);
    if (known != null) {
      return known;
    }
    Interpreter interpreter = new Interpreter(heap, procedure, settings, summaries::permuted);
    Activation activation = interpreter.activate(procedure, null, 0);
    try {
      List<ContentState> exits =
          interpreter.call(activation, List.of(entry(activation, interpreter)));
      return new Result(activation.liveness(), interpreter.observed, exits);
    } catch (ArithmeticException overflow) {
      // A coefficient left the range of long.
      return Result.empty(procedure);
    }
  }

  /** The facts that a reader finds in the join of some states. */
  <T> List<T> summarize(
      List<ContentState> states, Predicate<Var> kept, Function<ContentState, List<T>> reader) {
    try {
      ContentState joined = join(states, kept);
      return joined == null ? List.of() : reader.apply(joined);
    } catch (ArithmeticException overflow) {
      return List.of();
    }
  }

  /**
   * The object of a variable, which a region may be about to load from a field that it leaves
   * alone.
   */
  @Nullable Ref find(ContentState state, Stmt region, Expr reference) {
    List<Location> sources = new ArrayList<>();
    Stmt.walk(
        List.of(region),
        statement -> {
          if (statement instanceof Stmt.Load load && load.result().equals(reference)) {
            sources.add(load.location());
          }
        });
    Location source = sources.isEmpty() ? null : sources.get(0);
    ContentState.Slot slot =
        source instanceof Location.Static global
            ? new ContentState.Slot(null, global.field())
            : source instanceof Location.Member member
                ? new ContentState.Slot(find(state, region, member.object()), member.field())
                : null;
    if (slot == null) {
      return reference instanceof Var ? state.refs.get(reference) : null;
    }
    return new Effects(heap).mayWrite(List.of(region), slot.field()) ? null : state.refs.get(slot);
  }

  /** The join of some states, over the variables that pass a test; null if there are none. */
  private @Nullable ContentState join(List<ContentState> states, Predicate<Var> kept) {
    List<ContentState> copies =
        Interpreter.copies(states.stream().filter(ContentState::isReachable).toList());
    if (copies.isEmpty()) {
      return null;
    }
    ContentState joined =
        Layout.join(new Frame(heap, copies, kept, key -> false, List.of()), copies, true, true);
    return joined.isReachable() ? joined : null;
  }

  private ContentState entry(Activation activation, Interpreter interpreter) {
    Procedure procedure = activation.procedure();
    ContentState known = join(calls(procedure, interpreter), procedure.parameters()::contains);
    ContentState state = known != null ? known : new ContentState(0);
    interpreter.transfers.enter(state, procedure);
    return state;
  }

  /** The states in which the procedure starts; none if they are not all known. */
  private List<ContentState> calls(Procedure procedure, Interpreter interpreter) {
    if (heap.isOpen(procedure)
        || procedure.parameters().stream()
            .noneMatch(
                parameter ->
                    parameter.type().isIntegral() || Ref.holdsIntegers(parameter.type()))) {
      return List.of();
    }
    List<CallSite> callers = heap.callers(procedure);
    List<CallSite> outer =
        callers.stream().filter(site -> !site.caller().equals(procedure)).toList();
    if (outer.size() > InvariantBudgets.CALLERS || summaries.isMutuallyRecursive(procedure)) {
      return List.of();
    }
    List<ContentState> states = new ArrayList<>();
    for (CallSite site : outer) {
      List<ContentState> before = cached(site.caller()).before.get(site.call());
      if (before == null) {
        return List.of();
      }
      states.addAll(
          Interpreter.each(
              Interpreter.copies(before),
              state ->
                  interpreter.transfers.bind(
                      state, procedure.parameters(), site.call().arguments())));
    }
    for (CallSite site : callers) {
      if (site.caller().equals(procedure)) {
        states.forEach(state -> generalize(state, procedure, site.call(), interpreter));
      }
    }
    return states;
  }

  /** Keeps only what is still true when the procedure calls itself. */
  private static void generalize(
      ContentState state, Procedure procedure, Stmt.Call call, Interpreter interpreter) {
    for (int i = 0; i < procedure.parameters().size(); i++) {
      Var parameter = procedure.parameters().get(i);
      if (!parameter.equals(call.arguments().get(i))) {
        interpreter.transfers.bindUnknown(state, parameter);
      }
    }
    ContentState unnamed = new ContentState(state);
    unnamed.refs.clear();
    interpreter.effects.forget(unnamed, procedure.body());
    state.arrays().stream()
        .filter(array -> !unnamed.arrays().contains(array))
        .forEach(state::forget);
    state.numbers.keySet().retainAll(unnamed.numbers.keySet());
    state.refs.keySet().removeIf(ContentState.Slot.class::isInstance);
  }
}
