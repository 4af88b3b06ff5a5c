package instdep.solver.logic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What follows from some formulas if each product is an unknown of its own. */
final class Relaxation {
  private final Columns columns;
  private final Budget budget;
  private final LinearSystem system;
  private final Set<Formula> stated;
  private final Map<Formula, Boolean> answers = new HashMap<>();
  private boolean contradictory;

  /** The relaxation of no formulas. */
  Relaxation(Budget budget) {
    this.columns = new Columns();
    this.budget = budget;
    this.system = new LinearSystem(columns, budget);
    this.stated = new LinkedHashSet<>();
  }

  private Relaxation(Relaxation base) {
    this.columns = base.columns;
    this.budget = base.budget;
    this.system = base.system.copy();
    this.stated = new LinkedHashSet<>(base.stated);
    this.contradictory = base.contradictory;
  }

  /** Adds the equalities and inequalities among the formulas, and ignores the rest. */
  Relaxation and(List<Formula> formulas) {
    Relaxation next = new Relaxation(this);
    next.stated.addAll(formulas);
    next.contradictory |= next.system.add(rows(formulas)) != null;
    return next;
  }

  /** The same formulas, on another budget. */
  Relaxation with(Budget other) {
    return new Relaxation(other).and(List.copyOf(stated));
  }

  private List<Row> rows(List<Formula> formulas) {
    List<Row> rows = new ArrayList<>();
    for (Formula formula : formulas) {
      if (columns.clause(formula) instanceof Row row) {
        rows.add(row);
      }
    }
    return rows;
  }

  /** True only if the formulas cannot hold together with the known ones. */
  boolean excludes(List<Formula> formulas) {
    if (contradictory || formulas.contains(Formula.FALSE)) {
      return true;
    }
    LinearSystem trial = system.copy();
    return trial.add(rows(formulas)) != null || trial.solve() instanceof LinearSystem.Conflict;
  }

  /** True only if the term is never negative. */
  boolean isNonNegative(Term term) {
    if (term.isConstant()) {
      return term.constant() >= 0;
    }
    Formula goal = Formula.le(Term.ZERO, term);
    return stated.contains(goal)
        || answers.computeIfAbsent(goal, unused -> excludes(List.of(goal.not())));
  }

  /** The conjuncts of the disjunction's one possible part; none if it has several. */
  List<Formula> sole(Formula.Or choice) {
    List<Formula> open =
        choice.parts().stream()
            .filter(part -> !stated.contains(part.not()) && !excludes(part.conjuncts()))
            .toList();
    return open.size() == 1 ? open.get(0).conjuncts() : List.of();
  }

  /**
   * What holds in all cases of a disjunction that defines the symbol: one of the definitions, one
   * half of it, or the symbol's sign.
   */
  List<Formula> common(Formula.Or choice, Symbol symbol) {
    List<Formula> open =
        choice.parts().stream().filter(part -> !excludes(part.conjuncts())).toList();
    if (open.size() == 1) {
      return open.get(0).conjuncts();
    }
    List<Relaxation> cases = open.stream().map(part -> and(part.conjuncts())).toList();
    Predicate<Term> always = term -> cases.stream().allMatch(given -> given.isNonNegative(term));
    List<Formula> common = new ArrayList<>();
    for (Formula part : Formula.and(open).conjuncts()) {
      if (part instanceof Formula.Atom atom && atom.relation() == Formula.Relation.ZERO) {
        List<Term> halves = Stream.of(atom.term(), atom.term().negate()).filter(always).toList();
        if (halves.size() == 2) {
          return List.of(part);
        }
        halves.forEach(half -> common.add(Formula.le(Term.ZERO, half)));
      }
    }
    Stream.of(Term.of(symbol).plus(-1), Term.of(symbol))
        .filter(always)
        .findFirst()
        .ifPresent(sign -> common.add(Formula.le(Term.ZERO, sign)));
    common.removeAll(stated);
    return common;
  }
}
