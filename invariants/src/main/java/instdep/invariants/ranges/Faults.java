package instdep.invariants.ranges;

import instdep.invariants.flow.CheckKind;
import instdep.invariants.flow.Comparison;
import instdep.invariants.flow.Edge;
import instdep.invariants.flow.FlowGraph;
import instdep.invariants.flow.Instruction;
import instdep.invariants.ranges.RangeReport.Cause;
import instdep.invariants.ranges.RangeReport.Fault;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Explains each place where the state becomes empty. */
final class Faults {
  private Faults() {}

  static List<Fault> of(Passes passes, Passes.Returning returning) {
    FlowGraph graph = passes.graph;
    BitSet abrupt = returning.abrupt();
    List<Fault> faults = new ArrayList<>();
    Set<Integer> failing = new HashSet<>();
    Set<Span> returningCalls = returningCalls(passes);
    Set<Integer> guards =
        graph.edges().stream()
            .filter(edge -> edge.inlined() && abrupt.get(edge.to()))
            .map(Edge::from)
            .collect(Collectors.toSet());
    for (Edge edge : graph.edges()) {
      if (edge.instruction() instanceof Instruction.Filter test
          && (test instanceof Instruction.Check
              || (guards.contains(edge.from()) && !abrupt.get(edge.to())))
          && passes.blocks(edge)
          && !(edge.inlined() && returningCalls.contains(edge.span()))) {
        failing.add(edge.from());
        faults.add(
            failure(
                edge,
                test instanceof Instruction.Check check ? check.kind() : CheckKind.GUARD,
                test.condition()));
      }
    }
    for (FlowGraph.Arm arm : graph.arms()) {
      // A throw that cannot be reached is a defence, and no fault.
      if (!abrupt.get(arm.start())
          && !passes.always.get(arm.test()).isBottom()
          && passes.always.get(arm.start()).isBottom()
          && failing.stream().noneMatch(node -> arm.test() <= node && node < arm.start())) {
        faults.add(
            new Fault(
                Cause.IMPOSSIBLE_BRANCH,
                arm.span(),
                arm.isLoop()
                    ? "the body of the loop never runs"
                    : "never runs: the test before it always goes the other way"));
      }
    }
    BitSet explained = failing.isEmpty() ? new BitSet() : passes.reaching(failing, edge -> true);
    // An exception that passes through a finally dooms its run too, and is nobody's fault.
    BitSet handlers = new BitSet();
    for (Edge edge : graph.edges()) {
      if (edge.instruction() instanceof Instruction.Raise) {
        explained.set(edge.from());
        handlers.set(edge.to());
      }
    }
    for (Edge edge : graph.edges()) {
      if (!explained.get(edge.to())
          && !handlers.get(edge.from())
          && !abrupt.get(edge.to())
          && !returning.states().get(edge.from()).isBottom()
          && returning.states().get(edge.to()).isBottom()
          && !passes.always.get(edge.to()).isBottom()
          && !edge.inlined()) {
        String subject =
            edge.instruction() instanceof Instruction.Assume assume
                ? "a run in which " + assume.condition() + " here"
                : "a run that gets here";
        faults.add(
            new Fault(
                Cause.CONTRADICTION, edge.span(), subject + " is bound to fail or never to end"));
      }
    }
    return faults.stream()
        .distinct()
        .sorted(Comparator.comparingInt(fault -> fault.span().start()))
        .toList();
  }

  /**
   * The inlined calls that some run comes back from. A failure within one is the callee's own
   * business.
   */
  private static Set<Span> returningCalls(Passes passes) {
    Set<Integer> resumes =
        passes.graph.edges().stream()
            .filter(edge -> !edge.inlined() && !(edge.instruction() instanceof Instruction.Raise))
            .map(Edge::from)
            .collect(Collectors.toSet());
    return passes.graph.edges().stream()
        .filter(
            edge ->
                edge.inlined()
                    && resumes.contains(edge.to())
                    && !passes.always.get(edge.to()).isBottom())
        .map(Edge::span)
        .collect(Collectors.toSet());
  }

  private static Fault failure(Edge edge, CheckKind kind, Comparison condition) {
    String problem =
        switch (kind) {
          case NULL -> "a reference is null";
          case INDEX -> "an index is out of bounds";
          case DIVISION -> "a divisor is zero";
          case ARRAY_SIZE -> "an array size is negative";
          case OVERFLOW -> "a result overflows";
          case NARROWING -> "a value does not fit its new type";
          case INITIALIZATION -> "a local has no value";
          case GUARD, EARLY -> "a test leads to a throw";
        };
    Cause cause =
        switch (kind) {
          case NULL, DIVISION, ARRAY_SIZE -> Cause.ILLEGAL_OPERAND;
          case INDEX, GUARD, EARLY -> Cause.RANGE_VIOLATED;
          case OVERFLOW -> Cause.OVERFLOW;
          case NARROWING -> Cause.INCOMPATIBLE_ASSIGNMENT;
          case INITIALIZATION -> Cause.UNINITIALIZED_USE;
        };
    return new Fault(
        cause,
        edge.span(),
        edge.inlined()
            ? "the call fails whenever it runs: " + problem
            : "fails whenever it runs: " + problem + " (it needs " + condition + ")");
  }
}
