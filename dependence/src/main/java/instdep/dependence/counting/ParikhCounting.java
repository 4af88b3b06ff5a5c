package instdep.dependence.counting;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.Outline;
import instdep.automaton.Region;
import instdep.automaton.State;
import instdep.model.Expr;
import instdep.model.Label;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.transducers.Assignments;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * The steps of the cascade that follow a subscript through calls with its transducer. Tests inside
 * the calls are ignored. Safe to call from several threads.
 */
public final class ParikhCounting {
  /** Leaves that share a label have the same variables, so the label stands for the access. */
  private record Subscript(List<Procedure> starts, Label access, Expr subscript) {}

  /** The paths from a call to the node of an access. */
  private record Reach(Region region, State access) {}

  private final ControlAutomaton automaton;
  private final Assignments assignments;
  private final Function<Stmt.Call, List<Procedure>> targets;
  private final Map<List<Procedure>, Optional<Set<Procedure>>> callees = new ConcurrentHashMap<>();
  private final Map<Subscript, Optional<WeightedAutomaton>> sums = new ConcurrentHashMap<>();
  private final Map<Subscript, Optional<List<AffineTransducer>>> descents =
      new ConcurrentHashMap<>();

  /** Creates the tests; {@code targets} gives all the procedures that a call may run. */
  public ParikhCounting(ControlAutomaton automaton, Function<Stmt.Call, List<Procedure>> targets) {
    this.automaton = automaton;
    this.assignments = new Assignments(automaton);
    this.targets = targets;
  }

  /**
   * True only if the context cannot hold while each side's subscript is a value of its transducer.
   *
   * <p>The values are first enclosed in arithmetic progressions. Only if those have members that no
   * path gives are their gaps taken out, and then the exact values put as a {@link FlowProblem}.
   */
  public boolean refutes(List<CallAccess> sides, List<Formula> context) {
    try {
      List<Formula> enclosed = new ArrayList<>(context);
      List<WeightedAutomaton.Bound> bound = new ArrayList<>();
      boolean tight = true;
      for (CallAccess side : sides) {
        WeightedAutomaton.Bound values =
            cached(
                    sums,
                    side,
                    (reach, subscript) ->
                        WeightedAutomaton.of(
                            assignments, reach.region(), reach.access(), subscript))
                .map(found -> found.bind(side))
                .orElse(null);
        if (values == null) {
          return false;
        }
        bound.add(values);
        enclosed.add(values.progressions(false));
        tight &= values.sums().isGapless();
      }
      List<Formula> withGaps = new ArrayList<>(context);
      for (WeightedAutomaton.Bound values : tight ? List.<WeightedAutomaton.Bound>of() : bound) {
        withGaps.add(values.progressions(true));
      }
      return Prover.refutes(enclosed)
          || (!tight && (Prover.refutes(withGaps) || FlowProblem.refutes(bound, enclosed)));
    } catch (ArithmeticException e) {
      return false;
    }
  }

  /**
   * Where the subscripts move by steps {@code k*i + c} that number a tree: a condition on the
   * arguments under which the two sides' subscripts never meet.
   */
  public Optional<Formula> implicitTree(CallAccess first, CallAccess second) {
    try {
      return descents(first)
          .flatMap(a -> descents(second).flatMap(b -> ImplicitTree.apart(first, a, second, b)));
    } catch (ArithmeticException e) {
      return Optional.empty();
    }
  }

  private Optional<List<AffineTransducer>> descents(CallAccess side) {
    return cached(
        descents,
        side,
        (reach, subscript) ->
            AffineTransducer.of(assignments, reach.region(), reach.access(), subscript));
  }

  private <T> Optional<T> cached(
      Map<Subscript, Optional<T>> cache,
      CallAccess side,
      BiFunction<Reach, Expr, Optional<T>> analysis) {
    List<Procedure> starts = targets.apply(side.call());
    Subscript key = new Subscript(starts, side.access().label(), side.subscriptInAccess());
    Optional<T> known = cache.get(key);
    if (known == null) {
      known = reach(starts, side).flatMap(reach -> analysis.apply(reach, side.subscriptInAccess()));
      cache.put(key, known);
    }
    return known;
  }

  private Optional<Reach> reach(List<Procedure> starts, CallAccess side) {
    for (Procedure procedure :
        callees.computeIfAbsent(starts, key -> automaton.below(key, targets)).orElse(Set.of())) {
      Outline outline = automaton.outline(procedure);
      if (outline.contains(side.access())) {
        if (LinearCases.of(assignments.in(procedure), side.subscriptInAccess()).isEmpty()) {
          break;
        }
        return automaton
            .between(starts, procedure, targets)
            .map(region -> new Reach(region, outline.nodeOf(side.access())));
      }
    }
    return Optional.empty();
  }
}
