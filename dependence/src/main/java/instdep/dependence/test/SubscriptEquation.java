package instdep.dependence.test;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.dependence.context.ForkContext;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Equates two subscripts, where arithmetic on unbounded integers describes them. */
final class SubscriptEquation {
  private static final long LIMIT = 1L << 31;

  private final ForkContext forkContext;

  SubscriptEquation(ForkContext forkContext) {
    this.forkContext = forkContext;
  }

  /** When the places, if they are in one object, are one cell that exists. */
  Formula sameCell(AccessPath a, AccessPath b, List<Formula> conditions) {
    if (!(a instanceof AccessPath.Element x && b instanceof AccessPath.Element y)
        || overflows(x.index(), conditions)
        || overflows(y.index(), conditions)) {
      return Formula.TRUE;
    }
    Formula exists =
        a.mayBeViewed()
            ? Formula.TRUE
            : Formula.lt(x.index(), forkContext.table().length(x.base()));
    return Formula.and(Formula.le(Term.ZERO, x.index()), exists, Formula.eq(x.index(), y.index()));
  }

  /**
   * Whether the subscript leans on wrap-around: by its constants, or by a range known to pass it.
   */
  private boolean overflows(Term subscript, List<Formula> conditions) {
    if (TermArithmetic.wraps(subscript)) {
      return true;
    }
    if (subscript.degree() < 2
        && IntStream.range(0, subscript.size())
            .allMatch(i -> Math.abs(subscript.coefficient(i)) < 128)) {
      return false;
    }
    List<Formula> facts = new ArrayList<>(conditions);
    facts.addAll(forkContext.context());
    boolean[] large = {subscript.degree() < 2};
    facts.forEach(
        fact -> fact.forEachAtom(atom -> large[0] |= Math.abs(atom.term().constant()) >= 256));
    return large[0]
        && !subscript.mentions(
            symbol -> !ConeOfInfluence.implies(facts, within(Term.of(symbol), LIMIT / 2)))
        && !ConeOfInfluence.implies(facts, within(subscript, LIMIT));
  }

  private static Formula within(Term term, long limit) {
    return Formula.and(Formula.le(Term.of(-limit), term), Formula.lt(term, Term.of(limit)));
  }
}
