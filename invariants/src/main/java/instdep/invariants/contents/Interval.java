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

  boolean excludesZero() {
    return min > 0 || max < 0;
  }

  Interval negate() {
    return new Interval(negate(max), negate(min));
  }

  /** The products of members, if neither has a negative one. */
  Interval times(Interval other) {
    if (min < 0 || other.min < 0 || isEmpty() || other.isEmpty()) {
      return ALL;
    }
    return new Interval(
        other.min == 0 ? 0 : Math.min(Zone.scale(min, other.min), Zone.LIMIT - 1),
        other.max == Zone.INF ? Zone.INF : other.max == 0 ? 0 : Zone.scale(max, other.max));
  }

  Interval section(Interval other) {
    return new Interval(Math.min(min, other.min), Math.max(max, other.max));
  }

  Interval meet(Interval other) {
    return new Interval(/* min= */ Math.max(min, other.min), /* max= */ Math.min(max, other.max));
  }
}
