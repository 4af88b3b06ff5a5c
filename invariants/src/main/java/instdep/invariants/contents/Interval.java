package instdep.invariants.contents;

/**
 * The integers between two bounds, for which {@link Zone#NEVER} and {@link Zone#INF} are infinite.
 */
record Interval(long min, long max) {
  static final Interval ALL = new Interval(Zone.NEVER, Zone.INF);
  static final Interval EMPTY = new Interval(Zone.INF, Zone.NEVER);

  /** The values of x, given upper bounds of x and of -x. */
  static Interval of(long above, long negatedAbove) {
    return new Interval(negate(negatedAbove), above);
  }

  static long negate(long bound) {
    return bound == Zone.INF ? Zone.NEVER : bound == Zone.NEVER ? Zone.INF : -bound;
  }

  boolean isEmpty() {
    return min > max;
  }

  boolean isConstant() {
    return min == max;
  }

  boolean isBounded() {
    return min != Zone.NEVER && max != Zone.INF;
  }

  Interval negate() {
    return new Interval(negate(max), negate(min));
  }

  Interval hull(Interval other) {
    return new Interval(Math.min(min, other.min), Math.max(max, other.max));
  }

  Interval meet(Interval other) {
    return new Interval(Math.max(min, other.min), Math.min(max, other.max));
  }
}
