package instdep.invariants.ranges;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.analysis.heap.Heap;
import instdep.frontend.Frontend;
import instdep.invariants.flow.Comparison;
import instdep.invariants.flow.Dataflow;
import instdep.invariants.flow.FlowGraph;
import instdep.invariants.flow.Instruction;
import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Machine;
import instdep.invariants.flow.Operand;
import instdep.invariants.flow.Operator;
import instdep.invariants.flow.Slot;
import instdep.model.Program;
import instdep.solver.fixpoint.Options;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RefinementTest {
  private static final List<Slot> SLOTS = slots();

  private static List<Slot> slots() {
    Program program = Frontend.lower("T.java", "class T { static void f(int x, int y, int z) {} }");
    return FlowGraph.of(program, Heap.of(program), Machine.JAVA, new Dataflow(Options.DEFAULT))
        .stream()
        .flatMap(graph -> graph.instructions(Instruction.Assign.class))
        .map(Instruction.Assign::target)
        .filter(Slot::isNumber)
        .toList();
  }

  /**
   * No point that passes some random tests is lost, by the forward rules, the backward ones or the
   * differences.
   */
  @Property(tries = 4000, seed = "1")
  void keepsEveryPointThatPasses(@ForAll long seed) {
    Random random = new Random(seed);
    Map<Slot, Long> point = new HashMap<>();
    RangeState state = RangeState.TOP;
    for (Slot slot : SLOTS) {
      long value = random.nextInt(17) - 6;
      point.put(slot, value);
      state =
          state.with(
              slot,
              SlotValue.set(Interval.of(value - random.nextInt(8), value + random.nextInt(8))));
    }
    for (int i = 0; i < 4; i++) {
      Comparison test =
          new Comparison(
              operand(random, random.nextInt(3)),
              Comparison.Relation.values()[random.nextInt(4)],
              operand(random, random.nextInt(2)));
      long difference;
      try {
        difference = value(test.left(), point) - value(test.right(), point);
      } catch (ArithmeticException zeroDivisor) {
        continue;
      }
      Comparison passed = test.passing(Interval.of(difference)).isEmpty() ? test.negate() : test;
      assertThat(new OperandRanges(state).implies(passed.negate())).as("%s", passed).isFalse();
      RangeState next = new Refinement(true).assume(state, passed);
      assertThat(next.isBottom()).as("%s", passed).isFalse();
      assertThat(SLOTS)
          .as("%s", passed)
          .allMatch(slot -> next.range(slot).contains(Interval.of(point.get(slot))));
      assertThat(next.differences().entries())
          .as("%s", passed)
          .allMatch(entry -> point.get(entry.x()) - point.get(entry.y()) <= entry.bound());
      state = next;
    }
  }

  private static Operand operand(Random random, int depth) {
    if (depth == 0) {
      return random.nextInt(4) == 0
          ? new Operand.Constant(Interval.of(random.nextInt(6) - 2))
          : SLOTS.get(random.nextInt(SLOTS.size()));
    }
    Operator operator =
        Operator.values()[random.nextInt(random.nextBoolean() ? 4 : Operator.values().length)];
    Operand right =
        operator == Operator.DIVIDE && random.nextBoolean()
            ? new Operand.Constant(Interval.of(2))
            : operand(random, random.nextInt(depth));
    boolean shifts = operator == Operator.SHIFT_LEFT || operator == Operator.SHIFT_RIGHT;
    Operand result =
        new Operand.Operation(
            operator,
            operand(random, depth - 1),
            shifts ? new Operand.Wrap(right, Interval.of(0, 3), false) : right);
    return random.nextInt(3) == 0 ? new Operand.Wrap(result, Interval.signed(5), false) : result;
  }

  private static long value(Operand operand, Map<Slot, Long> point) {
    if (operand instanceof Operand.Wrap wrap) {
      long low = wrap.range().low().longValue();
      return Math.floorMod(value(wrap.operand(), point) - low, wrap.range().size().longValue())
          + low;
    }
    if (!(operand instanceof Operand.Operation operation)) {
      return operand instanceof Slot slot ? point.get(slot) : operand.range().low().longValue();
    }
    long x = value(operation.left(), point);
    long y = value(operation.right(), point);
    return switch (operation.operator()) {
      case ADD -> x + y;
      case SUBTRACT -> x - y;
      case MULTIPLY -> x * y;
      case DIVIDE -> x / y;
      case REMAINDER -> x % y;
      case SHIFT_LEFT -> x << y;
      case SHIFT_RIGHT -> x >> y;
      case AND -> x & y;
      case OR -> x | y;
      case XOR -> x ^ y;
      case MIN -> Math.min(x, y);
      case MAX -> Math.max(x, y);
      case ABS -> Math.abs(x);
    };
  }
}
