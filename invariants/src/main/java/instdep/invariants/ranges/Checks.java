package instdep.invariants.ranges;

import instdep.invariants.InvariantBudgets;
import instdep.invariants.flow.CheckKind;
import instdep.invariants.flow.Comparison;
import instdep.invariants.flow.Edge;
import instdep.invariants.flow.FlowGraph;
import instdep.invariants.flow.Instruction;
import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Operand;
import instdep.invariants.flow.Slot;
import instdep.invariants.ranges.RangeReport.Check;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the run-time checks of a procedure. An early check enforces a bound that a normal return
 * needs and that the step before does not give. With those made, the code's own checks are kept
 * only if they can still fail. A run that returns normally passes all of them, and any other fails
 * one or never ends.
 */
final class Checks {

  private final Passes passes;
  private final Passes.Returning returning;
  private final FlowGraph graph;

  /** A test after an edge. */
  private record Early(Edge edge, Comparison condition) {}

  Checks(Passes passes, Passes.Returning returning) {
    this.passes = passes;
    this.returning = returning;
    this.graph = passes.graph;
  }

  /** The check that the code itself makes on an edge, if any. */
  private Instruction.@Nullable Check own(Edge edge) {
    if (edge.inlined()) {
      return null;
    }
    if (edge.instruction() instanceof Instruction.Assume assume
        && !(assume.condition().left() instanceof Slot slot && !slot.isNamed())
        && returning.abrupt().get(edge.to())
        && !returning.abrupt().get(edge.from())) {
      return new Instruction.Check(CheckKind.GUARD, assume.condition().negate());
    }
    return edge.instruction() instanceof Instruction.Check check ? check : null;
  }

  /** How many checks the code makes; none if nothing calls it. */
  int performed() {
    return passes.always.get(graph.points().get(0).node()).isBottom()
        ? 0
        : (int)
            graph.edges().stream()
                .map(this::own)
                .filter(check -> check != null && check.kind() != CheckKind.INITIALIZATION)
                .count();
  }

  /** Every early check, as Jung places them. */
  List<Check> earliest() {
    return plan(early(), returning.states());
  }

  private List<Early> early() {
    return graph.edges().stream().flatMap(edge -> early(edge).stream()).toList();
  }

  /**
   * The fewest checks found that suffice: early ones only where they cost no more than they save.
   */
  List<Check> fewest() {
    List<Check> unmoved = plan(List.of(), passes.always);
    List<Early> early = early();
    if (early.isEmpty()) {
      return unmoved;
    }
    List<Check> best = plan(early, returning.states());
    // A test for null always spares the code's own. The others are dropped, in batches, where that
    // pays.
    List<Early> doubtful =
        early.stream()
            .filter(
                check ->
                    !(check.condition.right() instanceof Slot slot)
                        || slot.kind() != Slot.Kind.REFERENCE)
            .toList();
    int batches =
        Math.min(doubtful.size(), Math.max(1, InvariantBudgets.PRUNING_NODES / graph.size()));
    for (int i = batches; i > 0; i--) {
      List<Early> fewer = new ArrayList<>(early);
      fewer.removeAll(
          doubtful.subList(doubtful.size() * (i - 1) / batches, doubtful.size() * i / batches));
      List<Check> trial = plan(fewer, enforcing(fewer));
      if (trial.size() < best.size()) {
        best = trial;
        early = fewer;
      }
    }
    return best.size() <= unmoved.size() ? best : unmoved;
  }

  private List<RangeState> enforcing(List<Early> checks) {
    Map<Edge, List<Comparison>> tests = byEdge(checks);
    return passes.forward(
        node -> RangeState.TOP,
        (edge, before) -> {
          RangeState state = before;
          for (Comparison test : tests.getOrDefault(edge, List.of())) {
            state = passes.semantics.refinement().assume(state, test);
          }
          return state;
        });
  }

  private static Map<Edge, List<Comparison>> byEdge(List<Early> checks) {
    Map<Edge, List<Comparison>> tests = new HashMap<>();
    checks.forEach(
        check -> tests.computeIfAbsent(check.edge, edge -> new ArrayList<>()).add(check.condition));
    return tests;
  }

  /**
   * The bounds of the limit after an edge that one step from the state before it does not imply.
   */
  private List<Early> early(Edge edge) {
    RangeState state = passes.semantics.forward(edge, returning.states()::get);
    RangeState limit = returning.limits().get(edge.to());
    if (state.lessOrEqual(limit)) {
      return List.of();
    }
    if (state.meet(limit).isBottom()) {
      return List.of(new Early(edge, Comparison.nonZero(Operand.Constant.ZERO)));
    }
    List<Early> checks = new ArrayList<>();
    for (Slot slot : limit.slots()) {
      SlotValue wanted = limit.get(slot);
      List<Comparison> tests = new ArrayList<>();
      if (state.get(slot).mayBeUnset() && !wanted.mayBeUnset()) {
        tests.add(new Comparison(slot, Comparison.Relation.EQUAL, slot));
      }
      if (!wanted.range().isEmpty() && !wanted.range().contains(state.range(slot))) {
        tests.add(Comparison.atMost(new Operand.Constant(Interval.of(wanted.range().low())), slot));
        tests.add(
            Comparison.atMost(slot, new Operand.Constant(Interval.of(wanted.range().high()))));
      }
      for (Comparison test : tests) {
        if (!new OperandRanges(state).implies(test)) {
          checks.add(new Early(edge, test));
          state = passes.semantics.refinement().assume(state, test);
        }
      }
    }
    return checks;
  }

  /** The early checks, and those of the code's own that the resulting states do not imply. */
  private List<Check> plan(List<Early> early, List<RangeState> states) {
    Map<Edge, List<Comparison>> tests = byEdge(early);
    List<Check> checks = new ArrayList<>();
    for (Edge edge : graph.edges()) {
      Instruction.Check own = own(edge);
      if (own != null && !new OperandRanges(states.get(edge.from())).implies(own.condition())) {
        checks.add(new Check(own.kind(), edge.span(), own.condition().toString(), ""));
      }
      tests.getOrDefault(edge, List.of()).forEach(test -> checks.add(describe(edge, test)));
    }
    return checks;
  }

  private Check describe(Edge edge, Comparison test) {
    if (edge.instruction() instanceof Instruction.Assume assume) {
      return test.left().equals(Operand.Constant.ZERO) && test.right().equals(Operand.Constant.ZERO)
          ? new Check(
              CheckKind.EARLY, edge.span(), assume.condition().negate().toString(), "at the test")
          : new Check(CheckKind.EARLY, edge.span(), test.toString(), "when " + assume.condition());
    }
    return new Check(
        CheckKind.EARLY,
        edge.span(),
        test.toString(),
        edge.to() <= graph.points().get(0).node() ? "on entry" : "once computed");
  }
}
