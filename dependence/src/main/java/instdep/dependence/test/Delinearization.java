package instdep.dependence.test;

import instdep.analysis.symbolic.AccessPath;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Recovers the three subscripts of a flattened grid from {@code x + w * (y + h * z)}. Two such are
 * equal only if all three are, provided that the two x differ by less than w, and the two y by less
 * than h. The three equations are linear, and go to the prover.
 */
public final class Delinearization {
  private Delinearization() {}

  /** What the strides must exceed for the accesses never to meet; null if that would not do. */
  public static @Nullable List<Formula> fits(Cascade cascade, AccessPair pair) {
    if (!(pair.first().place() instanceof AccessPath.Element first
            && pair.second().place() instanceof AccessPath.Element second)
        || !pair.sameObject()
        || first.index().degree() != 3) {
      return null;
    }
    ForkContext forkContext = cascade.forkContext();
    Term distance = second.index().minus(first.index());
    List<Symbol> strides = strides(distance, forkContext);
    List<Formula> conditions = pair.conditions();
    if (strides.isEmpty() || cascade.sameCell(first, second, conditions).isTrue()) {
      return null;
    }
    List<Formula> fits = new ArrayList<>();
    List<Formula> equations = new ArrayList<>(conditions);
    Term rest = distance;
    for (Symbol stride : strides) {
      Term part = rest.substitute(symbol -> symbol == stride ? Term.ZERO : null);
      for (Term side : List.of(part, part.negate())) {
        Term most = greatest(side, conditions, forkContext);
        if (most == null) {
          return null;
        }
        fits.add(Formula.lt(most, Term.of(stride)));
      }
      equations.add(Formula.eq(part, Term.ZERO));
      Term multiple = rest.minus(part);
      rest = multiple.substitute(symbol -> symbol == stride ? Term.ONE : null);
      if (!rest.times(Term.of(stride)).equals(multiple)) {
        return null;
      }
    }
    equations.add(Formula.eq(rest, Term.ZERO));
    fits.removeIf(Formula::isTrue);
    return fits.contains(Formula.FALSE) || !cascade.refutes(equations)
        ? null
        : fits.stream().distinct().toList();
  }

  /** The two fixed factors of a product with a counter, first the one that also stands alone. */
  private static List<Symbol> strides(Term distance, ForkContext forkContext) {
    List<Symbol> plane = List.of();
    List<Symbol> row = List.of();
    for (int i = 0; i < distance.size(); i++) {
      List<Symbol> factors = distance.monomial(i).factors();
      List<Symbol> fixed = factors.stream().filter(forkContext::isFixed).toList();
      if (fixed.size() == factors.size() - 1) {
        plane = fixed.size() == 2 ? fixed : plane;
        row = fixed.size() == 1 ? fixed : row;
      }
    }
    if (plane.isEmpty() || row.isEmpty() || !plane.contains(row.get(0))) {
      return List.of();
    }
    return List.of(row.get(0), plane.get(1 - plane.indexOf(row.get(0))));
  }

  /** An upper bound of a sum of multiples of counters; null if the term is anything else. */
  private static @Nullable Term greatest(Term sum, List<Formula> facts, ForkContext forkContext) {
    Term most = Term.of(sum.constant());
    for (int i = 0; i < sum.size(); i++) {
      Term last =
          sum.monomial(i).degree() == 1
              ? last(sum.monomial(i).factor(0), facts, forkContext)
              : null;
      if (last == null) {
        return null;
      }
      most = most.plusMultiple(last, Math.max(0, sum.coefficient(i)));
    }
    return most;
  }

  /** A fixed linear bound that the facts put on a running counter; null if there is none. */
  public static @Nullable Term last(Symbol counter, List<Formula> facts, ForkContext forkContext) {
    if (!LinearizedSubscriptTest.isCounter(counter) || forkContext.isFixed(counter)) {
      return null;
    }
    for (Formula fact : facts) {
      if (fact instanceof Formula.Atom atom
          && atom.relation() == Formula.Relation.NON_NEGATIVE
          && atom.term().coefficient(counter) == -1) {
        Term bound = atom.term().plus(Term.of(counter));
        if (bound.degree() < 2 && !bound.mentions(symbol -> !forkContext.isFixed(symbol))) {
          return bound;
        }
      }
    }
    return null;
  }
}
