package instdep.invariants.ranges;

import instdep.invariants.flow.Edge;
import instdep.invariants.flow.FlowGraph;
import instdep.invariants.flow.Instruction;
import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Operand;
import instdep.invariants.flow.Slot;
import instdep.invariants.flow.SummaryVariable;
import instdep.invariants.pointers.Pointers;
import instdep.invariants.ranges.Differences.Entry;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * The effect of each instruction on states, in both directions.
 *
 * @param ports the values that pass through each port in any run
 */
record Semantics(
    FlowGraph graph,
    Pointers pointers,
    Refinement refinement,
    Function<SummaryVariable, Interval> ports) {
  /** The state after an edge, given the states of the nodes. */
  RangeState forward(Edge edge, IntFunction<RangeState> states) {
    RangeState before = states.apply(edge.from());
    if (before.isBottom() || !pointers.mayReach(edge.to())) {
      return RangeState.BOTTOM;
    }
    Instruction instruction = edge.instruction();
    BitSet live = graph.live().get(edge.to());
    RangeState after = before;
    if (instruction instanceof Instruction.Filter filter) {
      after = refinement.assume(before, filter.condition());
    } else if (instruction instanceof Instruction.Assign assign) {
      after = assign(before, assign.target(), assign.value());
    } else if (instruction instanceof Instruction.Definition definition) {
      after = before.with(definition.target(), SlotValue.set(result(definition, edge)));
    } else if (instruction instanceof Instruction.Move move && !move.targets().isEmpty()) {
      after = move(before, move);
    } else if (instruction instanceof Instruction.Iterate loop) {
      // Takes back what widening did to the slots that the loop does not assign.
      after = before.meet(states.apply(loop.preheader()));
    }
    return after.only(slot -> live.get(slot.id()));
  }

  private Interval result(Instruction.Definition definition, Edge edge) {
    if (definition instanceof Instruction.Read read) {
      return read.ports().stream().map(ports).reduce(read.initial(), Interval::section);
    }
    return pointers.nullness(edge.to(), definition.target());
  }

  private RangeState assign(RangeState before, Slot target, Operand value) {
    OperandRanges evaluation = new OperandRanges(before);
    RangeState after = before.with(target, SlotValue.set(evaluation.range(value)));
    if (!refinement.relational() || !target.isNumber()) {
      return after;
    }
    List<Slot> used = OperandRanges.numbers(value);
    Set<Slot> bases = new LinkedHashSet<>(used);
    for (Entry entry : used.isEmpty() ? List.<Entry>of() : before.differences().entries()) {
      if (used.contains(entry.x()) || used.contains(entry.y())) {
        bases.addAll(List.of(entry.x(), entry.y()));
      }
    }
    return after
        .with(
            before
                .differences()
                .with(
                    bases.stream()
                        .flatMap(
                            base -> Entry.between(target, base, evaluation.offset(value, base)))
                        .toList()))
        .reduce();
  }

  private RangeState move(RangeState before, Instruction.Move move) {
    RangeState after = before;
    Map<Slot, List<Slot>> copies = new HashMap<>();
    for (int i = 0; i < move.targets().size(); i++) {
      SlotValue value = before.get(move.operands().get(i));
      after = after.with(move.targets().get(i), value);
      if (refinement.relational()
          && move.operands().get(i) instanceof Slot source
          && source.isNumber()
          && !value.mayBeUnset()) {
        copies.computeIfAbsent(source, key -> new ArrayList<>()).add(move.targets().get(i));
      }
    }
    return after.with(before.differences().moved(move.targets(), copies));
  }

  /**
   * What must hold before an edge for a run to go on to a normal return.
   *
   * @param after what must hold after it
   * @param known what is known of each node already, as ranges
   * @param required the values of each parameter with which its procedure may return
   */
  RangeState backward(
      Edge edge,
      RangeState after,
      IntFunction<RangeState> known,
      Function<SummaryVariable, Interval> required) {
    Instruction instruction = edge.instruction();
    RangeState before =
        instruction.targets().isEmpty()
            ? after
            : after.only(slot -> !instruction.targets().contains(slot));
    before = before.meet(known.apply(edge.from()));
    if (instruction instanceof Instruction.Filter filter) {
      return Refinement.INTERVALS.assume(before, filter.condition());
    }
    if (instruction instanceof Instruction.Require require) {
      return before.constrain(
          require.argument(),
          SlotValue.set(
              require.parameters().stream()
                  .map(required)
                  .reduce(Interval.EMPTY, Interval::section)));
    }
    if (instruction instanceof Instruction.Assign assign) {
      Interval wanted = after.range(assign.target());
      return wanted.contains(known.apply(edge.to()).range(assign.target()))
          ? before
          : Refinement.INTERVALS.refine(before, assign.value(), wanted);
    }
    for (int i = 0;
        instruction instanceof Instruction.Move move && i < move.targets().size();
        i++) {
      before = before.constrain(move.operands().get(i), after.get(move.targets().get(i)));
    }
    return before;
  }
}
