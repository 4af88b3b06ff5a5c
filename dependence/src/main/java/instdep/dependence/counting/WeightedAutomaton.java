package instdep.dependence.counting;

import instdep.automaton.Region;
import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import instdep.transducers.Assignments;
import instdep.transducers.Linear;
import instdep.transducers.Transducer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The values of a subscript below a call, as a graph: a value is the origin of a start plus the
 * weights along a path from there to the node {@link #END}.
 */
final class WeightedAutomaton {
  static final int END = 0;

  /** Coefficients past this are taken to grow without end. */
  private static final long MAX_COEFFICIENT = 1 << 12;

  private static final int MAX_STARTS = 16;

  /** An edge. */
  record Arc(int from, long weight, int to) {}

  /** A node where paths start, with the sum of a target's parameters that they start from. */
  record Start(int node, Procedure target, Linear origin, ArithmeticProgression sums) {}

  /** The graph with one side's arguments put in: an origin for each start. */
  record Bound(WeightedAutomaton sums, List<Term> origins, Term subscript) {
    /** A formula that holds for every value of the subscript. */
    Formula progressions(boolean withGaps) {
      List<Formula> ways = new ArrayList<>();
      for (int i = 0; i < origins.size(); i++) {
        ArithmeticProgression values = sums.starts.get(i).sums();
        Term sum = subscript.minus(origins.get(i));
        ways.add(
            Formula.and(values.contains(sum), withGaps ? values.avoidsGaps(sum) : Formula.TRUE));
      }
      return Formula.or(ways);
    }
  }

  private final List<List<Arc>> outgoing = new ArrayList<>();
  private final List<Start> starts = new ArrayList<>();
  private final Map<Transducer.Pair<Linear>, Integer> numbers = new HashMap<>();
  private boolean free;

  private WeightedAutomaton() {
    outgoing.add(new ArrayList<>());
  }

  /** Empty if the subscript is indeterminate on some path, or past a budget. */
  static Optional<WeightedAutomaton> of(
      Assignments assignments, Region region, State access, Expr subscript) {
    WeightedAutomaton sums = new WeightedAutomaton();
    Set<Transducer.Pair<Linear>> starts = new LinkedHashSet<>();
    for (Linear value : LinearCases.of(assignments.in(access.procedure()), subscript)) {
      Transducer.Pair<Linear> accepting = new Transducer.Pair<>(access, value.withConstant(0));
      Optional<Transducer<Linear, Long>> built =
          Transducer.build(
              region,
              accepting,
              (transition, variable) -> sums.sources(assignments, transition, variable));
      if (built.isEmpty() || sums.free) {
        return Optional.empty();
      }
      sums.add(sums.number(accepting), value.constant(), END);
      built
          .get()
          .edges()
          .forEach(
              edge -> sums.add(sums.number(edge.from()), edge.output(), sums.number(edge.to())));
      starts.addAll(built.get().starts());
    }
    if (starts.isEmpty() || starts.size() > MAX_STARTS) {
      return Optional.empty();
    }
    for (Transducer.Pair<Linear> start : starts) {
      int node = sums.number(start);
      sums.starts.add(
          new Start(
              node,
              start.control().procedure(),
              start.variable(),
              ArithmeticProgression.of(sums.outgoing, node)));
    }
    return Optional.of(sums);
  }

  private List<Transducer.Source<Linear, Long>> sources(
      Assignments assignments, Transition transition, Linear variable) {
    List<Linear> cases = free ? List.of() : LinearCases.before(assignments, transition, variable);
    free =
        cases.isEmpty()
            || cases.stream()
                .flatMap(value -> value.terms().values().stream())
                .anyMatch(factor -> Math.abs(factor) > MAX_COEFFICIENT);
    return cases.stream()
        .map(value -> new Transducer.Source<>(value.withConstant(0), value.constant()))
        .toList();
  }

  private int number(Transducer.Pair<Linear> state) {
    return numbers.computeIfAbsent(
        state,
        key -> {
          outgoing.add(new ArrayList<>());
          return outgoing.size() - 1;
        });
  }

  private void add(int from, long weight, int to) {
    Arc arc = new Arc(from, weight, to);
    if (!outgoing.get(from).contains(arc)) {
      outgoing.get(from).add(arc);
    }
  }

  /** The arcs that leave each node. */
  List<List<Arc>> outgoing() {
    return outgoing;
  }

  List<Start> starts() {
    return starts;
  }

  /** Whether the progressions seem to hold nothing but sums, so that counting could add nothing. */
  boolean isGapless() {
    return starts.stream().allMatch(start -> start.sums().gapless());
  }

  /** Null if an argument that matters is unknown. */
  @Nullable Bound bind(CallAccess side) {
    List<Term> origins = new ArrayList<>();
    for (Start start : starts) {
      Term origin = side.valueOf(start.target(), start.origin());
      if (origin == null) {
        return null;
      }
      origins.add(origin);
    }
    return new Bound(this, origins, side.subscript());
  }
}
