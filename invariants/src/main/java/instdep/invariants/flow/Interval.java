package instdep.invariants.flow;

import java.math.BigInteger;
import java.util.function.BinaryOperator;

/** The integers between two bounds, both included. All empty intervals are equal. */
public record Interval(BigInteger low, BigInteger high) {
  public static final Interval EMPTY = of(1, 0);
  public static final Interval ZERO = of(0);
  public static final Interval ONE = of(1);

  /** Wider than any intermediate result that matters. */
  public static final Interval ALL = signed(200);

  public Interval {
    if (low.compareTo(high) > 0) {
      low = BigInteger.ONE;
      high = BigInteger.ZERO;
    }
  }

  public static Interval of(long value) {
    return of(value, value);
  }

  public static Interval of(long low, long high) {
    return new Interval(BigInteger.valueOf(low), BigInteger.valueOf(high));
  }

  public static Interval of(BigInteger value) {
    return new Interval(value, value);
  }

  /** The values of a two's complement integer. */
  public static Interval signed(int bits) {
    BigInteger half = BigInteger.ONE.shiftLeft(bits - 1);
    return new Interval(half.negate(), half.subtract(BigInteger.ONE));
  }

  public static Interval atLeast(BigInteger low) {
    return new Interval(low, ALL.high);
  }

  public static Interval atMost(BigInteger high) {
    return new Interval(ALL.low, high);
  }

  public boolean isEmpty() {
    return low.compareTo(high) > 0;
  }

  public boolean isSingle() {
    return low.equals(high);
  }

  public boolean contains(Interval other) {
    return other.isEmpty() || (low.compareTo(other.low) <= 0 && other.high.compareTo(high) <= 0);
  }

  public BigInteger size() {
    return high.subtract(low).add(BigInteger.ONE);
  }

  /** The greatest absolute value. */
  public BigInteger magnitude() {
    return low.abs().max(high.abs());
  }

  public Interval section(Interval other) {
    return contains(other)
        ? this
        : other.contains(this) ? other : new Interval(low.min(other.low), high.max(other.high));
  }

  public Interval meet(Interval other) {
    return other.contains(this)
        ? this
        : contains(other) ? other : new Interval(low.max(other.low), high.min(other.high));
  }

  /** Removes the other's only value, if that is one of the bounds. */
  public Interval without(Interval other) {
    if (!other.isSingle() || isEmpty()) {
      return this;
    }
    return new Interval(
        low.equals(other.low) ? low.add(BigInteger.ONE) : low,
        high.equals(other.low) ? high.subtract(BigInteger.ONE) : high);
  }

  public Interval plus(Interval other) {
    return isEmpty() || other.isEmpty()
        ? EMPTY
        : new Interval(low.add(other.low), high.add(other.high));
  }

  public Interval minus(Interval other) {
    return plus(other.negate());
  }

  public Interval negate() {
    return new Interval(high.negate(), low.negate());
  }

  public Interval times(Interval other) {
    return corners(other, BigInteger::multiply);
  }

  /** The quotients, rounded toward zero, by all the divisors but zero. */
  public Interval dividedBy(Interval divisor) {
    return corners(divisor.meet(atLeast(BigInteger.ONE)), BigInteger::divide)
        .section(corners(divisor.meet(atMost(BigInteger.ONE.negate())), BigInteger::divide));
  }

  /** The results of a function that is monotone in each argument while the other is fixed. */
  Interval corners(Interval other, BinaryOperator<BigInteger> function) {
    if (isEmpty() || other.isEmpty()) {
      return EMPTY;
    }
    BigInteger a = function.apply(low, other.low);
    BigInteger b = function.apply(low, other.high);
    BigInteger c = function.apply(high, other.low);
    BigInteger d = function.apply(high, other.high);
    return new Interval(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)));
  }

  /** The values after reduction, modulo the size of the range, into the range. */
  public Interval wrappedInto(Interval range) {
    if (range.contains(this)) {
      return this;
    }
    Interval shifted =
        plus(of(low.subtract(range.low).mod(range.size()).add(range.low).subtract(low)));
    return range.contains(shifted) ? shifted : range;
  }

  @Override
  public String toString() {
    return isEmpty() ? "[]" : "[" + low + ", " + high + "]";
  }
}
