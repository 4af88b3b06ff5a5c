package instdep.invariants.flow;

import java.math.BigInteger;
import java.util.List;

/**
 * The operations on integers, and what they make of intervals. Shift counts are small and not
 * negative.
 */
public enum Operator {
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  DIVIDE("/"),
  REMAINDER("%"),
  SHIFT_LEFT("<<"),
  SHIFT_RIGHT(">>"),
  AND("&"),
  OR("|"),
  XOR("^"),
  MIN("Math.min"),
  MAX("Math.max"),
  /** Of the left operand; the right one is zero. */
  ABS("Math.abs");

  private final String symbol;

  Operator(String symbol) {
    this.symbol = symbol;
  }

  /** An interval that holds every result. A divisor of zero gives none. */
  public Interval apply(Interval x, Interval y) {
    if (x.isEmpty() || y.isEmpty()) {
      return Interval.EMPTY;
    }
    return switch (this) {
      case ADD -> x.plus(y);
      case SUBTRACT -> x.minus(y);
      case MULTIPLY -> x.times(y);
      case DIVIDE -> x.dividedBy(y);
      case REMAINDER -> remainder(x, y);
      case SHIFT_LEFT -> x.corners(y, (value, count) -> value.shiftLeft(count.intValue()));
      case SHIFT_RIGHT -> x.corners(y, (value, count) -> value.shiftRight(count.intValue()));
      case AND, OR, XOR -> bitwise(x, y);
      case MIN -> x.corners(y, BigInteger::min);
      case MAX -> x.corners(y, BigInteger::max);
      case ABS -> new Interval(x.low().max(x.high().negate()).max(BigInteger.ZERO), x.magnitude());
    };
  }

  /** It has the dividend's sign, and a smaller magnitude than the divisor. */
  private static Interval remainder(Interval x, Interval y) {
    Interval quotient = x.dividedBy(y);
    if (quotient.isSingle() && y.isSingle()) {
      return x.minus(quotient.times(y));
    }
    BigInteger limit = y.magnitude().subtract(BigInteger.ONE);
    return x.section(Interval.ZERO).meet(new Interval(limit.negate(), limit));
  }

  private Interval bitwise(Interval x, Interval y) {
    if (x.isSingle() && y.isSingle()) {
      return Interval.of(
          this == AND
              ? x.low().and(y.low())
              : this == OR ? x.low().or(y.low()) : x.low().xor(y.low()));
    }
    Interval both = x.section(y);
    Interval result =
        Interval.signed(Math.max(both.low().bitLength(), both.high().bitLength()) + 1);
    for (Interval mask : List.of(x, y)) {
      result =
          this == AND && mask.low().signum() >= 0
              ? result.meet(mask.section(Interval.ZERO))
              : result;
    }
    return both.low().signum() >= 0 ? result.meet(Interval.atLeast(BigInteger.ZERO)) : result;
  }

  String format(Operand left, Operand right) {
    return switch (this) {
      case ABS -> symbol + "(" + left + ")";
      case MIN, MAX -> symbol + "(" + left + ", " + right + ")";
      default -> nested(left, true) + " " + symbol + " " + nested(right, false);
    };
  }

  private String nested(Operand operand, boolean isLeft) {
    if (operand instanceof Operand.Wrap wrap) {
      return nested(wrap.operand(), isLeft);
    }
    boolean bare =
        !(operand instanceof Operand.Operation inner)
            || inner.operator().compareTo(MIN) >= 0
            || (compareTo(SUBTRACT) <= 0
                && inner.operator().compareTo(REMAINDER) <= 0
                && (isLeft || inner.operator().compareTo(SUBTRACT) > 0));
    return bare ? operand.toString() : "(" + operand + ")";
  }
}
