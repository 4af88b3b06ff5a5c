package instdep.dependence.wording;

import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Joins the cells of one array where a range holds or adjoins the others: {@code a[k]}, {@code a[k
 * + 1]} and {@code a[k+2..n-1]} are {@code a[k..n-1]}. Single cells alone stay as they are.
 */
final class MergedRanges {
  /** Subscripts between two bounds, and when they occur. */
  record Piece(Term subscript, List<Formula> condition, Term low, Term high) {}

  /** Bounds that hold all the subscripts of the pieces. */
  record Interval(Term low, Term high, List<Piece> pieces) {
    boolean isSingle() {
      return low.equals(high);
    }
  }

  private MergedRanges() {}

  static List<Interval> of(List<Piece> pieces) {
    List<Interval> all = new ArrayList<>();
    pieces.forEach(piece -> all.add(new Interval(piece.low(), piece.high(), List.of(piece))));
    boolean changed = true;
    while (changed) {
      changed = false;
      for (int i = 0; i < all.size() && !changed; i++) {
        for (int j = 0; j < all.size() && !changed && !all.get(i).isSingle(); j++) {
          Interval joined = i == j ? null : join(all.get(i), all.get(j));
          if (joined != null) {
            all.set(Math.min(i, j), joined);
            all.remove(Math.max(i, j));
            changed = true;
          }
        }
      }
    }
    return all;
  }

  private static @Nullable Interval join(Interval range, Interval other) {
    List<Piece> both = new ArrayList<>(range.pieces());
    both.addAll(other.pieces());
    if (holds(range.low(), range.high(), other.pieces())) {
      return new Interval(range.low(), range.high(), both);
    }
    if (other.high().plus(1).equals(range.low()) && holds(other.low(), range.high(), both)) {
      return new Interval(other.low(), range.high(), both);
    }
    return range.high().plus(1).equals(other.low()) && holds(range.low(), other.high(), both)
        ? new Interval(range.low(), other.high(), both)
        : null;
  }

  private static boolean holds(Term low, Term high, List<Piece> pieces) {
    for (Piece piece : pieces) {
      if (!ConeOfInfluence.implies(
          piece.condition(),
          Formula.and(Formula.le(low, piece.subscript()), Formula.le(piece.subscript(), high)))) {
        return false;
      }
    }
    return true;
  }
}
