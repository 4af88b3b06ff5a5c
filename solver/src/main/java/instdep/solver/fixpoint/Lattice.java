package instdep.solver.fixpoint;

/** The values that an unknown ranges over. Values are immutable. */
public interface Lattice<V> {
  V bottom();

  boolean lessOrEqual(V a, V b);

  V join(V a, V b);

  /** Whether nothing lies above the value. An unknown that gets there is not evaluated again. */
  default boolean isTop(V value) {
    return false;
  }

  /**
   * A value at or above {@code next}, which is itself above {@code previous}, such that every
   * ascent ends. Only a lattice with infinite ascending chains needs one.
   */
  default V widen(V previous, V next) {
    return next;
  }

  /**
   * A value between {@code next} and {@code previous}, which is above it, such that every descent
   * ends.
   */
  default V narrow(V previous, V next) {
    return previous;
  }

  /** A lattice whose greatest lower bounds can be computed too. */
  interface WithMeet<V> extends Lattice<V> {
    V meet(V a, V b);
  }
}
