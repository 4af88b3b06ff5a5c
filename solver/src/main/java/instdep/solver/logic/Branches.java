package instdep.solver.logic;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Splits a question where the program has branched: on the disjunctions each of whose parts gives a
 * symbol a value under some test. One such case settles many other disjunctions by rewriting alone,
 * where a search would solve a system for each of their parts.
 */
final class Branches {
  private Branches() {}

  /** Whether the test refutes each case, which it gets with the equalities substituted. */
  static boolean refuteAll(List<Formula> formulas, Budget budget, Predicate<List<Formula>> test) {
    List<Formula> simple = simplify(formulas, budget);
    if (simple.contains(Formula.FALSE)) {
      return true;
    }
    Formula.Or branch = budget.isSpent() ? null : branch(simple);
    if (branch == null) {
      return test.test(simple);
    }
    for (Formula arm : branch.parts()) {
      List<Formula> given = new ArrayList<>(simple);
      given.set(given.indexOf(branch), arm);
      if (!refuteAll(given, budget, test)) {
        return false;
      }
    }
    return true;
  }

  private static Formula.@Nullable Or branch(List<Formula> formulas) {
    for (Formula formula : formulas) {
      if (formula instanceof Formula.Or or && or.parts().stream().allMatch(Branches::isArm)) {
        return or;
      }
    }
    return null;
  }

  private static boolean isArm(Formula part) {
    return part instanceof Formula.And
        && part.conjuncts().stream().anyMatch(fact -> solvable(fact) != null);
  }

  /** Solves equalities and propagates atoms into the disjunctions, until nothing changes. */
  private static List<Formula> simplify(List<Formula> formulas, Budget budget) {
    Formula all = Formula.and(formulas);
    for (Formula before = null; !all.equals(before); ) {
      before = all;
      budget.spend(all.size());
      all = propagate(all);
      for (Formula fact : all.conjuncts()) {
        Symbol solved = solvable(fact);
        if (solved != null) {
          Term zero = ((Formula.Atom) fact).term();
          Term value = Term.of(solved).minus(zero.times(zero.coefficient(solved)));
          all = all.substitute(symbol -> symbol == solved ? value : null);
          break;
        }
      }
    }
    return List.copyOf(new LinkedHashSet<>(all.conjuncts()));
  }

  private static Formula propagate(Formula all) {
    Set<Formula> known = new HashSet<>(all.conjuncts());
    List<Formula> parts = new ArrayList<>();
    for (Formula part : all.conjuncts()) {
      parts.add(
          part instanceof Formula.Or
              ? part.mapAtoms(
                  atom ->
                      known.contains(atom)
                          ? Formula.TRUE
                          : known.contains(atom.not()) ? Formula.FALSE : atom)
              : part);
    }
    return Formula.and(parts);
  }

  /** The youngest symbol whose value the fact gives, if it is an equality that gives one. */
  private static @Nullable Symbol solvable(Formula fact) {
    if (fact instanceof Formula.Atom atom && atom.relation() == Formula.Relation.ZERO) {
      for (int i = atom.term().size() - 1; i >= 0; i--) {
        Symbol symbol = atom.term().monomial(i).factor(0);
        Term slope = atom.term().slope(symbol);
        if (slope.isConstant() && Math.abs(slope.constant()) == 1) {
          return symbol;
        }
      }
    }
    return null;
  }
}
