package instdep.dependence.summary;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicEvaluation;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.update.Updates;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The footprints of the procedures, once all are evaluated. Each is made when it is first asked
 * for, on any thread: those of a library's outermost methods, which are the largest, never are.
 */
public final class Footprints {
  private final SymbolicEvaluation evaluation;
  private final boolean keepsOwn;
  private final Map<Procedure, Footprint> known = new ConcurrentHashMap<>();
  private final Map<Procedure, Integer> ranks = new HashMap<>();
  private final List<List<Procedure>> components;
  private final Set<Procedure> repeating = new HashSet<>();
  private final Updates updates;

  /** With {@code keepsOwn}, footprints also tell the accesses to the objects that they allocate. */
  public Footprints(SymbolicEvaluation evaluation, boolean keepsOwn) {
    this.evaluation = evaluation;
    this.keepsOwn = keepsOwn;
    this.updates = new Updates(evaluation);
    this.components = evaluation.heap().components();
    for (int i = 0; i < components.size(); i++) {
      List<Procedure> component = components.get(i);
      for (Procedure member : component) {
        ranks.put(member, i);
      }
      Procedure first = component.get(0);
      if (evaluation.heap().isRecursive(first)
          || hasLoop(first)
          || evaluation.heap().callees(first).stream().anyMatch(repeating::contains)) {
        repeating.addAll(component);
      }
    }
  }

  private static boolean hasLoop(Procedure procedure) {
    boolean[] found = {false};
    Stmt.walk(
        procedure.body(),
        statement ->
            found[0] |=
                statement instanceof Stmt.Loop loop && loop.kind() != Stmt.Loop.Kind.HIDDEN);
    return found[0];
  }

  /** Whether the procedure's text, or that of one that it may call, has a loop or a recursion. */
  public boolean mayRepeat(Procedure procedure) {
    return repeating.contains(procedure);
  }

  public SymbolicEvaluation evaluation() {
    return evaluation;
  }

  boolean keepsOwn() {
    return keepsOwn;
  }

  public Footprint of(Procedure procedure) {
    Footprint footprint = known.get(procedure);
    if (footprint != null) {
      return footprint;
    }
    // Callees come first, without recursion here: a chain of calls can be longer than a stack.
    Set<Integer> missing = new TreeSet<>(Set.of(rank(procedure)));
    List<Procedure> work = new ArrayList<>(component(procedure));
    for (int i = 0; i < work.size(); i++) {
      for (Procedure callee : evaluation.heap().callees(work.get(i))) {
        if (!known.containsKey(callee) && missing.add(rank(callee))) {
          work.addAll(component(callee));
        }
      }
    }
    missing.forEach(rank -> add(components.get(rank)));
    return Objects.requireNonNull(known.get(procedure));
  }

  private int rank(Procedure procedure) {
    return Objects.requireNonNull(ranks.get(procedure), procedure.name());
  }

  /** The number of accesses of the procedures, but for those in a cycle with the caller. */
  int size(List<Procedure> callees, Procedure caller) {
    List<Procedure> cycle = component(caller);
    return callees.stream()
        .filter(callee -> component(callee) != cycle)
        .mapToInt(callee -> of(callee).accesses().size())
        .sum();
  }

  /** Whether one of the procedures outside the caller's cycle is not known access by access. */
  boolean isRough(List<Procedure> callees, Procedure caller) {
    List<Procedure> cycle = component(caller);
    return callees.stream()
        .filter(callee -> component(callee) != cycle)
        .map(this::of)
        .anyMatch(
            footprint ->
                !footprint.sideEffects().unknownEffects().isEmpty()
                    || footprint.accesses().stream()
                        .map(access -> access.place().base())
                        .anyMatch(
                            base ->
                                base != null
                                    && (base.root().shape() == Ref.Plain.UNKNOWN
                                        || base.shape() instanceof Ref.Reach)));
  }

  public Updates updates() {
    return updates;
  }

  /** Adds a component whose callees have been added, unless another thread has. */
  private void add(List<Procedure> component) {
    synchronized (component) {
      if (!known.containsKey(component.get(0))) {
        known.putAll(summarize(component));
      }
    }
  }

  private Map<Procedure, Footprint> summarize(List<Procedure> component) {
    return summarize(
        component,
        new FootprintBuilder.Source() {
          @Override
          public List<Access> accesses(
              AccessCollector collector, Event event, Function<Procedure, List<Access>> callees) {
            return collector.accesses(event, callees);
          }

          @Override
          public List<Access> of(Procedure callee) {
            return Footprints.this.of(callee).accesses();
          }
        });
  }

  /** The procedures that call each other with the given one, itself among them. */
  public List<Procedure> component(Procedure procedure) {
    return components.get(rank(procedure));
  }

  Map<Procedure, Footprint> summarize(List<Procedure> component, FootprintBuilder.Source source) {
    List<Trace> traces =
        component.stream().map(evaluation::trace).filter(Objects::nonNull).toList();
    try {
      return traces.size() == component.size()
          ? new FootprintBuilder(this, source, traces).summarize()
          : overflowed(component);
    } catch (ArithmeticException overflow) {
      return overflowed(component);
    }
  }

  private static Map<Procedure, Footprint> overflowed(List<Procedure> component) {
    Procedure first = component.get(0);
    String cause = "constants too large to reason about";
    SideEffects sideEffects =
        SideEffects.of(
                new SideEffects.UnknownEffect(new Origin(first, first.body().get(0)), cause, cause))
            .nested(1);
    return component.stream()
        .collect(
            Collectors.toMap(
                procedure -> procedure,
                procedure -> new Footprint(List.of(), List.of(), sideEffects)));
  }
}
