package instdep.dependence.test;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.dependence.summary.ReferencePaths;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compares the words that sequences of steps through the heap spell. */
final class PathWords {
  private PathWords() {}

  /** What must hold of the subscripts for two places of one container to be the same. */
  static Formula sameIndex(AccessPath a, AccessPath b) {
    return a instanceof AccessPath.Element x
            && b instanceof AccessPath.Element y
            && !TermArithmetic.wraps(x.index())
            && !TermArithmetic.wraps(y.index())
        ? Formula.eq(x.index(), y.index())
        : Formula.TRUE;
  }

  /** What must hold for two sequences of steps to spell one word. */
  static Formula sameWord(List<Ref> a, List<Ref> b) {
    List<Formula> parts = new ArrayList<>();
    int i = 0;
    for (;
        i < Math.min(a.size(), b.size())
            && a.get(i).shape() instanceof Ref.Held x
            && b.get(i).shape() instanceof Ref.Held y;
        i++) {
      parts.add(
          x.place().field().equals(y.place().field())
              ? sameIndex(x.place(), y.place())
              : Formula.FALSE);
    }
    Term first = length(a);
    Term second = length(b);
    parts.add(first != null && second != null ? Formula.eq(first, second) : Formula.TRUE);
    Formula known = Formula.and(parts);
    boolean decided = known.isFalse() || (i == a.size() && i == b.size());
    return decided
            || ReferencePaths.language(a.subList(i, a.size()))
                .intersects(ReferencePaths.language(b.subList(i, b.size())))
        ? known
        : Formula.FALSE;
  }

  /** The number of letters that the steps spell, where it is known. */
  static @Nullable Term length(List<Ref> steps) {
    Term length = Term.ZERO;
    for (Ref step : steps) {
      Term count = step.shape() instanceof Ref.Reach reach ? reach.count() : Term.ONE;
      if (count == null) {
        return null;
      }
      length =
          length.plusMultiple(
              count, step.shape() instanceof Ref.Reach reach ? reach.words().get(0).size() : 1);
    }
    return length;
  }
}
