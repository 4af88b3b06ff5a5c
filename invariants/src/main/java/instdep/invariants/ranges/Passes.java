package instdep.invariants.ranges;

import instdep.invariants.InvariantBudgets;
import instdep.invariants.flow.Dataflow;
import instdep.invariants.flow.Edge;
import instdep.invariants.flow.FlowGraph;
import instdep.invariants.flow.Instruction;
import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Slot;
import instdep.invariants.flow.SummaryVariable;
import instdep.solver.fixpoint.Lattices;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The passes over one procedure, and the states that they end in. */
final class Passes {

  final Semantics semantics;
  final FlowGraph graph;
  private final Intervals intervals;
  private final Dataflow dataflow;

  /** For each node, what holds in every run. */
  final List<RangeState> always;

  Passes(Semantics semantics, Intervals intervals, Dataflow dataflow) {
    this.semantics = semantics;
    this.graph = semantics.graph();
    this.intervals = intervals;
    this.dataflow = dataflow;
    always = forward(node -> RangeState.TOP, (edge, state) -> state);
  }

  /**
   * What holds in the activations that return normally.
   *
   * @param states for each node; of no meaning for an abrupt one
   * @param limits the ranges that the last forward pass was held to
   * @param abrupt the nodes that lead only to a {@code throw}, an endless loop or a call that never
   *     returns
   */
  record Returning(List<RangeState> states, List<RangeState> limits, BitSet abrupt) {}

  /**
   * Alternates backward and forward passes, each held to the other's result, until nothing shrinks.
   */
  Returning combine(Function<SummaryVariable, Interval> required) {
    BitSet abrupt =
        reaching(
            Set.of(graph.exit()),
            edge -> !(edge.instruction() instanceof Instruction.Read) || !blocks(edge));
    abrupt.flip(0, graph.size());
    List<RangeState> states = always;
    List<RangeState> limits = Collections.nCopies(graph.size(), RangeState.TOP);
    for (int round = 0; round < InvariantBudgets.BACKWARD_PASSES; round++) {
      List<RangeState> known = states;
      List<RangeState> tighter = limits(backward(known, abrupt, required), abrupt);
      if (IntStream.range(0, graph.size())
          .allMatch(node -> known.get(node).lessOrEqual(tighter.get(node)))) {
        break;
      }
      limits = tighter;
      states =
          forward(
              tighter::get,
              (edge, state) ->
                  state.lessOrEqual(tighter.get(edge.to()))
                      ? state
                      : state.meet(tighter.get(edge.to())).reduce());
    }
    return new Returning(states, limits, abrupt);
  }

  /**
   * A forward fixpoint, in which {@code filter} is applied after each edge. No filtered state
   * exceeds its node's limit.
   */
  List<RangeState> forward(
      IntFunction<RangeState> limits, BiFunction<Edge, RangeState, RangeState> filter) {
    return dataflow.forward(
        graph,
        node -> new RangeLattice(intervals, limits.apply(node)),
        RangeState.TOP,
        (edge, states) -> filter.apply(edge, semantics.forward(edge, states)));
  }

  private List<RangeState> backward(
      List<RangeState> known, BitSet abrupt, Function<SummaryVariable, Interval> required) {
    List<RangeState> ranges = known.stream().map(state -> state.with(Differences.NONE)).toList();
    Set<Integer> guards =
        graph.edges().stream()
            .filter(edge -> abrupt.get(edge.to()))
            .map(Edge::from)
            .collect(Collectors.toSet());
    List<RangeState> needed =
        dataflow.backward(
            graph,
            new RangeLattice(intervals, RangeState.TOP),
            Map.of(graph.exit(), ranges.get(graph.exit())),
            (edge, states) -> {
              RangeState before = ranges.get(edge.from());
              RangeState after = states.apply(edge.to()).meet(ranges.get(edge.to()));
              if (after.isBottom()) {
                return after;
              }
              if (edge.instruction() instanceof Instruction.Filter test
                  && (test instanceof Instruction.Check || guards.contains(edge.from()))
                  && !new OperandRanges(Refinement.INTERVALS.assume(before, test.condition()))
                      .implies(test.condition())) {
                // No ranges can stand in for this test, so what it merely suggests about them is
                // not passed on.
                return before.meet(demands(after, ranges.get(edge.to())));
              }
              return semantics.backward(edge, after, ranges::get, required);
            });
    return IntStream.range(0, graph.size())
        .mapToObj(node -> needed.get(node).meet(ranges.get(node)))
        .toList();
  }

  /** Those bounds of a state that are tighter than the known ones. */
  private static RangeState demands(RangeState needed, RangeState known) {
    return needed.mapValues(
        (slot, value) -> {
          Interval range = value.range();
          Interval had = known.range(slot);
          return range.isEmpty()
              ? value
              : new SlotValue(
                  value.mayBeUnset(),
                  new Interval(
                      range.low().equals(had.low()) ? slot.range().low() : range.low(),
                      range.high().equals(had.high()) ? slot.range().high() : range.high()));
        });
  }

  /** The part of the backward result that a test in the procedure's own source could enforce. */
  private List<RangeState> limits(List<RangeState> needed, BitSet abrupt) {
    List<RangeState> limits = new ArrayList<>(Collections.nCopies(graph.size(), RangeState.TOP));
    for (Edge edge : graph.edges()) {
      if (!abrupt.get(edge.to())
          && !edge.inlined()
          && !(edge.instruction() instanceof Instruction.Raise)) {
        limits.set(edge.to(), needed.get(edge.to()).only(Slot::isNamed));
      }
    }
    return limits;
  }

  /** Whether runs get to an edge and none gets across. */
  boolean blocks(Edge edge) {
    return !always.get(edge.from()).isBottom() && semantics.forward(edge, always::get).isBottom();
  }

  /** The nodes with a path of passable edges to one of the targets. */
  BitSet reaching(Set<Integer> targets, Predicate<Edge> passable) {
    List<Boolean> reaches =
        dataflow.backward(
            graph,
            Lattices.booleans(),
            targets.stream().collect(Collectors.toMap(node -> node, node -> true)),
            (edge, states) -> states.apply(edge.to()) && passable.test(edge));
    BitSet nodes = new BitSet();
    IntStream.range(0, graph.size()).filter(reaches::get).forEach(nodes::set);
    return nodes;
  }
}
