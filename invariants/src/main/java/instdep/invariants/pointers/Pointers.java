package instdep.invariants.pointers;

import instdep.invariants.flow.Comparison;
import instdep.invariants.flow.Dataflow;
import instdep.invariants.flow.FlowGraph;
import instdep.invariants.flow.Instruction;
import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Operand;
import instdep.invariants.flow.Slot;
import instdep.model.Field;
import java.util.List;
import java.util.Objects;

/**
 * The pointer analysis of one procedure, after Jung (1983). It knows the nullness of each reference
 * and of the fields up to two steps from it, and partitions the references into collections that
 * reach no common object. Parameters, static fields and whatever meets unknown code share one
 * collection.
 */
public final class Pointers {
  private final List<PointerState> states;

  private Pointers(List<PointerState> states) {
    this.states = states;
  }

  public static Pointers of(FlowGraph graph, Dataflow dataflow) {
    List<Field> fields =
        graph
            .instructions(Instruction.Fetch.class)
            .map(Instruction.Fetch::field)
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    return new Pointers(
        dataflow.forward(
            graph,
            node -> PointerState.LATTICE,
            PointerState.START,
            (edge, states) -> {
              PointerState before = states.apply(edge.from());
              return before.isUnreachable()
                  ? before
                  : step(before, edge.instruction(), fields).restrict(graph.live().get(edge.to()));
            }));
  }

  private static PointerState step(
      PointerState state, Instruction instruction, List<Field> fields) {
    if (instruction instanceof Instruction.Allocate allocate) {
      return state.allocate(allocate.target(), fields);
    } else if (instruction instanceof Instruction.Fetch fetch) {
      return state.fetch(fetch.target(), fetch.base(), fetch.field());
    } else if (instruction instanceof Instruction.Definition definition
        && definition.target().kind() == Slot.Kind.REFERENCE) {
      return state.foreign(
          definition.target(),
          definition instanceof Instruction.Assign assign
              && assign.value().range().equals(Interval.ONE));
    } else if (instruction instanceof Instruction.Move move) {
      return state.move(move.targets(), move.operands());
    } else if (instruction instanceof Instruction.Attach attach) {
      return state.attach(attach.base(), attach.field(), attach.value());
    } else if (instruction instanceof Instruction.Escape escape) {
      return state.escape(escape.operands());
    } else if (instruction instanceof Instruction.Raise) {
      return state.escapeAll();
    } else if (instruction instanceof Instruction.Filter filter
        && filter.operands().stream()
            .anyMatch(
                operand -> operand instanceof Slot slot && slot.kind() == Slot.Kind.REFERENCE)) {
      Comparison test = filter.condition();
      return test.relation() == Comparison.Relation.EQUAL
          ? state.same(test.left(), test.right())
          : state.nonNull(test.left().equals(Operand.Constant.ZERO) ? test.right() : test.left());
    }
    return state;
  }

  /** False only if no run gets to the node. */
  public boolean mayReach(int node) {
    return !states.get(node).isUnreachable();
  }

  /** What a live reference may be at a node: 0 for null, 1 for an object. */
  public Interval nullness(int node, Slot reference) {
    return states.get(node).nullness(reference);
  }

  /** Whether two live references may both be objects, and reach none in common. */
  public boolean areSeparate(int node, Slot a, Slot b) {
    return states.get(node).areSeparate(a, b);
  }
}
