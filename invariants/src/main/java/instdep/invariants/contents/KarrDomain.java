package instdep.invariants.contents;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * A linear subspace over the rationals, as a basis in echelon form. With the span of the union as
 * join this is Karr's domain, for equations without a constant. Chains are finite.
 */
final class KarrDomain {
  static final KarrDomain ORIGIN = new KarrDomain(List.of());

  /** Each vector is zero where an earlier one has its first nonzero entry. */
  private final List<long[]> basis;

  private KarrDomain(List<long[]> basis) {
    this.basis = basis;
  }

  List<long[]> basis() {
    return basis;
  }

  /** The least subspace that also holds the vectors; this very one if it holds them already. */
  KarrDomain extend(Collection<long[]> vectors) {
    List<long[]> extended = new ArrayList<>(basis);
    for (long[] vector : vectors) {
      long[] rest = vector;
      for (long[] known : extended) {
        rest = eliminate(rest, known);
      }
      if (pivot(rest) >= 0) {
        extended.add(rest);
      }
    }
    return extended.size() == basis.size() ? this : new KarrDomain(extended);
  }

  boolean contains(KarrDomain other) {
    return extend(other.basis).basis.size() == basis.size();
  }

  private static int pivot(long[] vector) {
    for (int i = 0; i < vector.length; i++) {
      if (vector[i] != 0) {
        return i;
      }
    }
    return -1;
  }

  private static long[] eliminate(long[] vector, long[] known) {
    int pivot = pivot(known);
    if (vector[pivot] == 0) {
      return vector;
    }
    long[] rest = new long[vector.length];
    long divisor = 0;
    for (int i = 0; i < rest.length; i++) {
      rest[i] =
          Math.subtractExact(
              Math.multiplyExact(vector[i], known[pivot]),
              Math.multiplyExact(known[i], vector[pivot]));
      divisor = gcd(divisor, Math.abs(rest[i]));
    }
    for (int i = 0; divisor > 1 && i < rest.length; i++) {
      rest[i] /= divisor;
    }
    return rest;
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }
}
