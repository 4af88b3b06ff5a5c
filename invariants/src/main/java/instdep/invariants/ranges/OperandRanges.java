package instdep.invariants.ranges;

import instdep.invariants.flow.Comparison;
import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Operand;
import instdep.invariants.flow.Operator;
import instdep.invariants.flow.Slot;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** What operands come to in one state. */
record OperandRanges(RangeState state) {
  private static final Interval TWO = Interval.of(2);

  Interval range(Operand operand) {
    if (operand instanceof Operand.Wrap wrap) {
      return wrap.checked()
          ? range(wrap.operand()).meet(wrap.range())
          : range(wrap.operand()).wrappedInto(wrap.range());
    }
    if (!(operand instanceof Operand.Operation operation)) {
      return state.range(operand);
    }
    if (operation.operator() == Operator.SUBTRACT) {
      return difference(operation.left(), operation.right());
    }
    Interval range = operation.operator().apply(range(operation.left()), range(operation.right()));
    if (operation.operator() == Operator.ADD && operation.right().depth() > 1) {
      // In lo + (hi - lo) / 2 the two operands are never large together.
      for (Slot slot : numbers(operation.right())) {
        range = range.meet(midpoint(operation, slot).plus(state.range(slot)));
      }
    }
    return range;
  }

  /** The values of {@code left - right}, which may be fewer than their two ranges suggest. */
  Interval difference(Operand left, Operand right) {
    Interval difference = range(left).minus(range(right));
    for (Slot slot : numbers(right)) {
      difference = difference.meet(offset(left, slot).minus(offset(right, slot)));
    }
    return difference;
  }

  boolean implies(Comparison condition) {
    if (state.isBottom()
        || (condition.left() instanceof Slot slot && state.get(slot).mayBeUnset())) {
      return state.isBottom();
    }
    Comparison failure = condition.negate();
    return failure.left().equals(failure.right())
        ? failure.passing(Interval.ZERO).isEmpty()
        : failure.passing(difference(failure.left(), failure.right())).isEmpty();
  }

  /** The slots of an operand that hold numbers. */
  static List<Slot> numbers(Operand operand) {
    List<Slot> slots = new ArrayList<>(2);
    operand.forEachSlot(
        slot -> {
          if (slot.isNumber()) {
            slots.add(slot);
          }
        });
    return slots;
  }

  /** The values of {@code operand - base} that the recorded differences allow. */
  Interval offset(Operand operand, Slot base) {
    Operand plain = unwrap(operand);
    if (plain instanceof Slot slot) {
      return state.differences().between(slot, base);
    }
    if (!(plain instanceof Operand.Operation operation)) {
      return Interval.ALL;
    }
    Interval left = offset(operation.left(), base);
    Interval right = offset(operation.right(), base);
    Interval offset =
        switch (operation.operator()) {
          case ADD -> left.plus(range(operation.right())).meet(right.plus(range(operation.left())));
          case SUBTRACT -> left.minus(range(operation.right()));
          case MIN, MAX -> operation.operator().apply(left, right);
          case DIVIDE, SHIFT_RIGHT ->
              isNatural(operation.left()) && isNatural(operation.right())
                  ? Interval.atMost(left.high())
                  : Interval.ALL;
          case REMAINDER ->
              isNatural(operation.right())
                  ? Interval.atMost(right.high().subtract(BigInteger.ONE))
                  : Interval.ALL;
          case AND -> isNatural(operation.right()) ? Interval.atMost(right.high()) : Interval.ALL;
          default -> Interval.ALL;
        };
    return offset.meet(midpoint(operation, base));
  }

  /** The offset of {@code (a + b) / 2} or {@code a + (b - a) / 2}, in any of their spellings. */
  private Interval midpoint(Operand.Operation operation, Slot base) {
    Operand.Operation half =
        operation.operator() == Operator.ADD
                && unwrap(operation.right()) instanceof Operand.Operation step
            ? step
            : operation;
    boolean halves =
        (half.operator() == Operator.DIVIDE && half.right().range().equals(TWO))
            || (half.operator() == Operator.SHIFT_RIGHT
                && half.right().equals(Operand.Constant.ONE));
    if (!halves || !(unwrap(half.left()) instanceof Operand.Operation whole)) {
      return Interval.ALL;
    }
    boolean averages =
        operation.operator() == Operator.ADD
            ? whole.operator() == Operator.SUBTRACT && whole.right().equals(operation.left())
            : whole.operator() == Operator.ADD;
    if (!averages) {
      return Interval.ALL;
    }
    Interval twice = offset(whole.left(), base).plus(offset(whole.right(), base));
    boolean roundsDown = half.operator() == Operator.SHIFT_RIGHT || isNatural(whole);
    return Operator.SHIFT_RIGHT.apply(
        roundsDown ? twice : twice.plus(Interval.of(0, 1)), Interval.ONE);
  }

  private boolean isNatural(Operand operand) {
    return range(operand).low().signum() >= 0;
  }

  /** Strips the reductions that change nothing here. */
  Operand unwrap(Operand operand) {
    return operand instanceof Operand.Wrap wrap
            && (wrap.checked() || wrap.range().contains(range(wrap.operand())))
        ? unwrap(wrap.operand())
        : operand;
  }
}
