package instdep.invariants.contents;

import instdep.solver.fixpoint.Lattice;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * An immutable state over the variables of one {@link Layout}: the product of a zone, multiset
 * equations, and the slices without repeats.
 */
final class Snapshot {
  /** The state of no run. */
  static final Snapshot BOTTOM = new Snapshot(new long[0], KarrDomain.ORIGIN, new BitSet());

  /** The matrix by rows. It is not closed again after widening, or it might never settle. */
  final long[] bounds;

  final KarrDomain multisets;

  /** Which of the layout's spans may have repeats. */
  final BitSet repeats;

  Snapshot(long[] bounds, KarrDomain multisets, BitSet repeats) {
    this.bounds = bounds;
    this.multisets = multisets;
    this.repeats = repeats;
  }

  boolean isBottom() {
    return bounds.length == 0;
  }

  Snapshot join(Snapshot other) {
    if (isBottom() || other.isBottom()) {
      return isBottom() ? other : this;
    }
    BitSet either = (BitSet) repeats.clone();
    either.or(other.repeats);
    long[] joined = new long[bounds.length];
    Arrays.setAll(joined, i -> Math.max(bounds[i], other.bounds[i]));
    return new Snapshot(joined, multisets.extend(other.multisets.basis()), either);
  }

  /**
   * The lattice of one layout's snapshots.
   *
   * @param limits for each entry, a bound that widening tries, like -1 and 0, before giving up
   */
  static Lattice<Snapshot> lattice(long[] limits) {
    return new Lattice<>() {
      @Override
      public Snapshot bottom() {
        return BOTTOM;
      }

      @Override
      public boolean lessOrEqual(Snapshot a, Snapshot b) {
        return a.isBottom()
            || (!b.isBottom()
                && IntStream.range(0, limits.length).allMatch(i -> a.bounds[i] <= b.bounds[i])
                && a.repeats.stream().allMatch(b.repeats::get)
                && b.multisets.contains(a.multisets));
      }

      @Override
      public Snapshot join(Snapshot a, Snapshot b) {
        return a.join(b);
      }

      @Override
      public Snapshot widen(Snapshot previous, Snapshot next) {
        long[] widened = next.bounds.clone();
        for (int i = 0; i < previous.bounds.length; i++) {
          long bound = widened[i];
          if (bound > previous.bounds[i] && previous.bounds[i] != Zone.NEVER) {
            widened[i] =
                Math.min(
                    bound <= 0 ? Math.max(bound, -1) : Zone.INF,
                    limits[i] >= bound ? limits[i] : Zone.INF);
          }
        }
        return new Snapshot(widened, next.multisets, next.repeats);
      }

      @Override
      public Snapshot narrow(Snapshot previous, Snapshot next) {
        if (next.isBottom()) {
          return next;
        }
        long[] narrowed = new long[limits.length];
        Arrays.setAll(
            narrowed, i -> previous.bounds[i] == Zone.INF ? next.bounds[i] : previous.bounds[i]);
        return new Snapshot(narrowed, previous.multisets, previous.repeats);
      }
    };
  }
}
