package instdep.invariants.contents;

import instdep.solver.logic.Term;

/** Linear terms over the scalars of a zone. */
final class Linear {
  /** Longer terms are bounded by intervals alone. */
  private static final int MAX_PAIRED = 4;

  private Linear() {}

  /** An upper bound of a term. */
  static long upper(Zone zone, Term term) {
    int[] indices = new int[term.size()];
    long[] coefficients = new long[term.size()];
    for (int i = 0; i < indices.length; i++) {
      indices[i] = zone.index(Scalar.of(term, i));
      coefficients[i] = term.coefficient(i);
    }
    return Math.abs(term.constant()) >= Zone.LIMIT
        ? Zone.INF
        : Zone.sum(upper(zone, indices, coefficients, 0), term.constant());
  }

  /**
   * Tries each way of pairing the first variable that is left with zero or one of the other sign.
   */
  private static long upper(Zone zone, int[] indices, long[] coefficients, int from) {
    if (from == indices.length) {
      return 0;
    }
    long mine = coefficients[from];
    if (mine == 0) {
      return upper(zone, indices, coefficients, from + 1);
    }
    long best = pair(zone, indices[from], 0, mine);
    best = best == Zone.INF ? best : Zone.sum(best, upper(zone, indices, coefficients, from + 1));
    for (int j = from + 1; j < indices.length && indices.length <= MAX_PAIRED; j++) {
      if (Long.signum(coefficients[j]) == -Long.signum(mine)) {
        long shared = Long.signum(mine) * Math.min(Math.abs(mine), Math.abs(coefficients[j]));
        long bound = pair(zone, indices[from], indices[j], shared);
        if (bound != Zone.INF) {
          long[] rest = coefficients.clone();
          rest[from] -= shared;
          rest[j] += shared;
          best = Math.min(best, Zone.sum(bound, upper(zone, indices, rest, from)));
        }
      }
    }
    return best;
  }

  private static long pair(Zone zone, int u, int v, long factor) {
    return Zone.scale(factor > 0 ? zone.get(u, v) : zone.get(v, u), Math.abs(factor));
  }

  static Interval range(Zone zone, Term term) {
    return Interval.of(upper(zone, term), upper(zone, term.negate()));
  }

  /** The range of a term, counting in that some scalars are of type {@code int}. */
  static Interval typedRange(Zone zone, Term term) {
    return Interval.of(typedUpper(zone, term), typedUpper(zone, term.negate()));
  }

  private static long typedUpper(Zone zone, Term term) {
    long total = term.constant();
    for (int i = 0; i < term.size(); i++) {
      int index = zone.index(Scalar.of(term, i));
      boolean positive = term.coefficient(i) > 0;
      long best = Zone.INF;
      for (int v = 0; v < zone.size(); v++) {
        if (zone.variable(v) instanceof Scalar scalar && scalar.fitsInt) {
          long extreme = v == 0 ? 0 : positive ? Integer.MAX_VALUE : -(long) Integer.MIN_VALUE;
          best =
              Math.min(best, Zone.sum(positive ? zone.get(index, v) : zone.get(v, index), extreme));
        }
      }
      total = Zone.sum(total, Zone.scale(best, Math.abs(term.coefficient(i))));
    }
    return Math.min(total, upper(zone, term));
  }

  /** Says that a variable equals {@code term / divisor}, rounded down. */
  static void define(Zone zone, int target, Term term, long divisor) {
    OffsetScalar point = divisor == 1 ? OffsetScalar.of(term) : null;
    if (point != null) {
      zone.inherit(target, zone.index(point.scalar()), point.offset());
      return;
    }
    term.forEachSymbol(zone::index);
    for (int v = 0; v < zone.size(); v++) {
      if (v != target && zone.variable(v) instanceof Scalar scalar) {
        Interval rest = range(zone, term.plusMultiple(OffsetScalar.of(scalar).term(), -divisor));
        zone.lower(
            target,
            v,
            rest.max() == Zone.INF || rest.isEmpty()
                ? Zone.INF
                : Math.floorDiv(rest.max(), divisor));
        zone.lower(
            v,
            target,
            rest.min() == Zone.NEVER || rest.isEmpty()
                ? Zone.INF
                : -Math.floorDiv(rest.min(), divisor));
      }
    }
    zone.close(target);
  }

  /** Adds what a zone can hold of {@code term <= 0}. */
  static void requireNonPositive(Zone zone, Term term) {
    if (upper(zone, term.negate()) < 0) {
      zone.constrain(0, 0, -1);
    }
    for (int i = 0; i < term.size() && !zone.isUnreachable(); i++) {
      long coefficient = term.coefficient(i);
      for (int j = -1; j < term.size(); j++) {
        if (j < 0 || (j > i && term.coefficient(j) == -coefficient)) {
          Scalar mine = Scalar.of(term, i);
          Scalar other = j < 0 ? Scalar.ZERO : Scalar.of(term, j);
          long room =
              upper(
                  zone,
                  Term.of(mine)
                      .minus(OffsetScalar.of(other).term())
                      .times(coefficient)
                      .minus(term));
          if (room != Zone.INF) {
            zone.constrain(
                zone.index(coefficient > 0 ? mine : other),
                zone.index(coefficient > 0 ? other : mine),
                Math.floorDiv(room, Math.abs(coefficient)));
          }
        }
      }
    }
  }
}
