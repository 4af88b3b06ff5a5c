package instdep.dependence.reaching;

import instdep.dependence.word.Guards;
import instdep.dependence.word.WordScope;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Which iterations of a loop run, and what is known on the way to a statement in any of them. */
final class IterationDomains {
  private IterationDomains() {}

  /** When the iteration starts, given that its loop does: all those before it went on. */
  static Formula runs(WordScope iteration, Presburger logic) {
    Stmt.Loop loop = (Stmt.Loop) Objects.requireNonNull(iteration.entry());
    WordScope earlier = Objects.requireNonNull(iteration.parent()).someIteration(loop);
    Symbol count = Objects.requireNonNull(earlier.count().asSymbol());
    Term limit = iteration.count();
    Formula first = Formula.le(limit, Term.ZERO);
    Set<Formula> all = new LinkedHashSet<>(List.of(Formula.le(Term.ZERO, limit)));
    for (Formula test : Guards.passes(earlier, loop.body(), Guards.Throws.IGNORED).conjuncts()) {
      boolean[] linear = {true};
      test.forEachAtom(atom -> linear[0] &= Presburger.isLinear(atom.term(), count));
      if (!linear[0]) {
        if (!Presburger.isUnknownIn(test, count)) {
          logic.lose();
        }
        all.add(Formula.or(first, Formula.le(Term.ONE, iteration.unknown("?", loop))));
      } else if (test instanceof Formula.Atom atom
          && atom.relation() == Formula.Relation.NON_NEGATIVE) {
        Term hardest = atom.term().coefficient(count) < 0 ? limit.plus(-1) : Term.ZERO;
        all.add(Formula.or(first, logic.table().substitute(test, Map.of(count, hardest))));
      } else {
        Formula stops =
            Formula.and(
                Formula.le(Term.ZERO, earlier.count()),
                Formula.lt(earlier.count(), limit),
                test.not());
        boolean wasLossy = logic.isLossy();
        Formula stopped = logic.exists(count, stops);
        // Giving up here would let iterations run that do not.
        all.add(
            stopped.isFalse() && (wasLossy || logic.isLossy())
                ? Formula.or(first, Formula.le(Term.ONE, iteration.unknown("?", loop)))
                : stopped.not());
      }
    }
    return Formula.and(all);
  }

  /** All that holds when a statement of a scope starts, from the first activation on. */
  static List<Formula> known(WordScope scope, Stmt statement, Presburger logic) {
    List<Formula> facts = new ArrayList<>();
    WordScope outer = scope.parent();
    if (outer != null) {
      facts.addAll(known(outer, Objects.requireNonNull(scope.entry()), logic));
    }
    facts.addAll(Guards.between(scope, null, statement).conjuncts());
    if (scope.entry() instanceof Stmt.Loop) {
      facts.addAll(logic.simplify(facts, runs(scope, logic)).conjuncts());
    }
    return facts;
  }
}
