package instdep.dependence.need;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.SiteWork;
import instdep.dependence.result.Need;
import instdep.dependence.test.Cascade;
import instdep.dependence.test.Delinearization;
import instdep.dependence.test.LinearizedSubscriptTest;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Two flattened grids that lie in one array, each at an offset of its own, as the levels of a
 * multigrid do. The need is that the one ends before the other starts.
 *
 * <p>A subscript that rises with each of its counters is least where all are zero, and greatest
 * where all are at their bounds. One polynomial then bounds all the accesses to a grid, by taking
 * the extreme coefficient of each product. Both steps count on factors that are not negative, which
 * the need asks for too.
 */
public final class GridRegions {
  private final Cascade cascade;
  private final ForkContext forkContext;
  private final SiteWork work;
  private final List<List<Set<AccessInstance>>> apart = new ArrayList<>();

  /** The least and the greatest subscript. */
  private record Extent(Term low, Term high) {}

  public GridRegions(Cascade cascade, SiteWork work) {
    this.cascade = cascade;
    this.forkContext = cascade.forkContext();
    this.work = work;
  }

  /** Whether the accesses are to two grids that a need keeps apart already. */
  public boolean cover(AccessPair pair) {
    for (List<Set<AccessInstance>> grids : apart) {
      for (int i = 0; i < 2; i++) {
        if (grids.get(i).contains(pair.first()) && grids.get(1 - i).contains(pair.second())) {
          return true;
        }
      }
    }
    return false;
  }

  /** The need that keeps the grids of the two accesses apart; null if they are in no such grids. */
  public @Nullable Need separate(AccessPair pair) {
    if (!(pair.first().place() instanceof AccessPath.Element first
            && pair.second().place() instanceof AccessPath.Element second)
        || !pair.sameObject()
        || first.mayBeViewed()
        || first.index().degree() < 2
        || second.index().degree() < 2) {
      return null;
    }
    Symbol one = offset(first.index(), second.index());
    Symbol other = offset(second.index(), first.index());
    if (one == null
        || other == null
        || new RangeNeeds(cascade).isShownFalse(Formula.ne(Term.of(one), Term.of(other)))) {
      return null;
    }
    List<Set<AccessInstance>> grids = List.of(grid(first, one, other), grid(first, other, one));
    Set<Symbol> factors = new TreeSet<>();
    Extent a = hull(grids.get(0), factors);
    Extent b = hull(grids.get(1), factors);
    if (a == null || b == null) {
      return null;
    }
    List<Formula> parts = new ArrayList<>();
    factors.forEach(factor -> parts.add(Formula.le(Term.ZERO, Term.of(factor))));
    parts.add(Formula.or(Formula.lt(a.high(), b.low()), Formula.lt(b.high(), a.low())));
    String java = forkContext.names().java(Formula.and(parts));
    if (java == null) {
      return null;
    }
    apart.add(grids);
    return new Need.Range(java);
  }

  /** An input that is just added to the one subscript, and has no part in the other. */
  private @Nullable Symbol offset(Term subscript, Term other) {
    for (int i = 0; i < subscript.size(); i++) {
      Symbol symbol = subscript.monomial(i).factor(0);
      if (subscript.monomial(i).degree() == 1
          && subscript.coefficient(i) == 1
          && forkContext.isFixed(symbol)
          && !LinearizedSubscriptTest.isCounter(symbol)
          && !other.mentions(each -> each == symbol)
          && !subscript.minus(Term.of(symbol)).mentions(each -> each == symbol)) {
        return symbol;
      }
    }
    return null;
  }

  private Set<AccessInstance> grid(AccessPath.Element like, Symbol offset, Symbol not) {
    Set<AccessInstance> found = Collections.newSetFromMap(new IdentityHashMap<>());
    work.all()
        .filter(
            each ->
                each.place() instanceof AccessPath.Element cell
                    && cell.base() == like.base()
                    && cell.index().coefficient(offset) == 1
                    && !cell.index().mentions(symbol -> symbol == not))
        .forEach(found::add);
    return found;
  }

  /** Bounds for all the accesses; adds the symbols that must not be negative for them to hold. */
  private @Nullable Extent hull(Set<AccessInstance> grid, Set<Symbol> factors) {
    Extent all = null;
    for (AccessInstance access : work.all().filter(grid::contains).toList()) {
      Extent own = extent(access, factors);
      if (own == null) {
        return null;
      }
      all =
          all == null
              ? own
              : new Extent(
                  above(all.low().negate(), own.low().negate(), factors).negate(),
                  above(all.high(), own.high(), factors));
    }
    return all;
  }

  /** A term that is at least as great as both. */
  private static Term above(Term a, Term b, Set<Symbol> factors) {
    Term excess = b.minus(a);
    Term greater = a.plus(Math.max(0, excess.constant()));
    for (int i = 0; i < excess.size(); i++) {
      factors.addAll(excess.monomial(i).factors());
      if (excess.coefficient(i) > 0) {
        greater = greater.plusMultiple(Term.of(excess.monomial(i)), excess.coefficient(i));
      }
    }
    return greater;
  }

  private @Nullable Extent extent(AccessInstance access, Set<Symbol> factors) {
    Term index = ((AccessPath.Element) access.place()).index();
    Map<Symbol, Term> last = new HashMap<>();
    for (int i = 0; i < index.size(); i++) {
      List<Symbol> product = index.monomial(i).factors();
      List<Symbol> varying = product.stream().filter(each -> !forkContext.isFixed(each)).toList();
      if (varying.isEmpty()) {
        continue;
      }
      Term bound =
          varying.size() == 1
              ? Delinearization.last(varying.get(0), access.access().condition(), forkContext)
              : null;
      if (bound == null || index.coefficient(i) < 0) {
        return null;
      }
      last.put(varying.get(0), bound);
      product.stream().filter(forkContext::isFixed).forEach(factors::add);
    }
    return TermArithmetic.wraps(index)
        ? null
        : new Extent(
            index.substitute(symbol -> last.containsKey(symbol) ? Term.ZERO : null),
            index.substitute(last::get));
  }
}
