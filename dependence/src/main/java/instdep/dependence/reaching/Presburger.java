package instdep.dependence.reaching;

import instdep.dependence.word.Application;
import instdep.dependence.word.Applications;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Simplifies formulas and eliminates quantifiers for one search, within a budget of steps. */
final class Presburger {
  /** A larger formula is given up. */
  private static final int MAX_SIZE = 160;

  /** The budget has run out. */
  static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1;

    Exhausted() {
      super(null, null, false, false);
    }
  }

  private final Applications table;
  private int steps;
  private boolean lossy;

  Presburger(Applications table, int steps) {
    this.table = table;
    this.steps = steps;
  }

  Applications table() {
    return table;
  }

  /** Whether some answer was weaker than the truth, unknown tests aside. */
  boolean isLossy() {
    return lossy;
  }

  void lose() {
    lossy = true;
  }

  int stepsLeft() {
    return steps;
  }

  /** Pays for a question about the facts: a step for each of their atoms. */
  void spend(List<Formula> facts) {
    steps--;
    facts.forEach(fact -> steps -= fact.size());
    if (steps < 0) {
      throw new Exhausted();
    }
  }

  /**
   * True only if the formula cannot hold together with the facts, which are taken to be possible.
   */
  boolean refutes(List<Formula> facts, Formula formula) {
    if (formula.isFalse() || formula.isTrue()) {
      return formula.isFalse();
    }
    if (facts.contains(formula)) {
      return false;
    }
    spend(facts);
    List<Formula> all = new ArrayList<>(facts);
    all.add(formula);
    all = table.withAxioms(all);
    all.remove(facts.size());
    return Prover.implies(all, formula.not());
  }

  boolean implies(List<Formula> facts, Formula formula) {
    return refutes(facts, formula.not());
  }

  /** A formula that is equivalent where the facts hold, without the atoms that they decide. */
  Formula simplify(List<Formula> facts, Formula formula) {
    if (formula instanceof Formula.Atom) {
      return implies(facts, formula)
          ? Formula.TRUE
          : refutes(facts, formula) ? Formula.FALSE : formula;
    }
    boolean all = formula instanceof Formula.And;
    List<Formula> parts =
        new ArrayList<>(
            new LinkedHashSet<>(all ? formula.conjuncts() : ((Formula.Or) formula).parts()));
    for (int i = 0; i < parts.size(); i++) {
      List<Formula> known = new ArrayList<>(facts);
      for (int j = 0; j < parts.size(); j++) {
        if (j != i) {
          known.addAll((all ? parts.get(j) : parts.get(j).not()).conjuncts());
        }
      }
      Formula part = simplify(known, parts.get(i));
      if (all ? part.isFalse() : part.isTrue()) {
        return part;
      }
      parts.set(i, part);
    }
    return all ? Formula.and(parts) : Formula.or(parts);
  }

  /** Whether the symbol stands in the term only by itself, times a constant. */
  static boolean isLinear(Term term, Symbol symbol) {
    return !Application.involves(
        term.plusMultiple(Term.of(symbol), -term.coefficient(symbol)), inner -> inner == symbol);
  }

  /** Whether the atom asks something unknown about the iteration with that count. */
  static boolean isUnknownIn(Formula atom, Symbol count) {
    return atom.mentions(
        symbol ->
            Application.of(symbol).level() == Application.Level.OPAQUE
                && Application.involves(Term.of(symbol), inner -> inner == count));
  }

  /**
   * A formula that implies that the given one holds for some value of the symbol. It tries the
   * values at which an atom starts to hold (Cooper's test points), so the two are equivalent where
   * the formula is linear in the symbol and bounds it from below.
   */
  Formula exists(Symbol symbol, Formula formula) {
    return exists(symbol, formula, false);
  }

  /** With {@code unbounded}, the values at which an atom ceases to hold are tried too. */
  Formula exists(Symbol symbol, Formula formula, boolean unbounded) {
    if (!Application.involves(formula, inner -> inner == symbol)) {
      return formula;
    }
    if (formula instanceof Formula.Or or) {
      return Formula.or(or.parts().stream().map(part -> exists(symbol, part, unbounded)).toList());
    }
    for (Formula part : formula.conjuncts()) {
      if (part instanceof Formula.Atom atom
          && atom.relation() == Formula.Relation.ZERO
          && solves(atom, symbol)) {
        return table.substitute(formula, Map.of(symbol, root(atom, symbol, true)));
      }
    }
    Formula known = formula.mapAtoms(atom -> isUnknownIn(atom, symbol) ? Formula.FALSE : atom);
    Set<Formula> cases = new LinkedHashSet<>();
    formula.forEachAtom(
        atom -> {
          lossy |= !isLinear(atom.term(), symbol) && !isUnknownIn(atom, symbol);
          boolean rises = atom.term().coefficient(symbol) > 0;
          if (!solves(atom, symbol)
              || (atom.relation() == Formula.Relation.NON_NEGATIVE && !rises && !unbounded)) {
            return;
          }
          Term point =
              atom.relation() == Formula.Relation.NON_ZERO
                  ? root(atom, symbol, false).plus(1)
                  : root(atom, symbol, rises);
          cases.add(
              table.substitute(
                  atom.relation() == Formula.Relation.ZERO ? formula : known,
                  Map.of(symbol, point)));
        });
    Formula result = Formula.or(cases);
    lossy |= result.size() > MAX_SIZE;
    return result.size() > MAX_SIZE ? Formula.FALSE : result;
  }

  static boolean solves(Formula.Atom atom, Symbol symbol) {
    return atom.term().coefficient(symbol) != 0 && isLinear(atom.term(), symbol);
  }

  /** The value of the symbol at which the atom's term is zero, rounded up or down. */
  Term root(Formula.Atom atom, Symbol symbol, boolean up) {
    long coefficient = atom.term().coefficient(symbol);
    Term rest = atom.term().plusMultiple(Term.of(symbol), -coefficient);
    long divisor = Math.abs(coefficient);
    return table.floor(
        (coefficient > 0 ? rest.negate() : rest).plus(up ? divisor - 1 : 0), divisor);
  }
}
