package instdep.dependence.test;

import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.dependence.budget.Budgets;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Counts the queries that one site puts to the prover. */
final class ProofBudget {
  /** The many accesses to the fields of one task's objects mostly put the same few queries. */
  private final Map<List<Formula>, Boolean> answers = new HashMap<>();

  /** The queries that have run out of the prover's steps, as they would again. */
  private final Set<List<Formula>> tooLong = new HashSet<>();

  private final Map<List<Formula>, Boolean> linearAnswers = new HashMap<>();

  /** The queries that a hurried attempt has not refuted, though a full one might. */
  private final Set<List<Formula>> passedOver = new HashSet<>();

  private int queries;
  private boolean isHurried;
  private boolean gaveUp;

  boolean isExhausted() {
    return queries > Budgets.QUERIES;
  }

  /** Whether one query has run out of the prover's steps since this was last asked. */
  boolean takeGaveUp() {
    boolean result = gaveUp;
    gaveUp = false;
    return result;
  }

  void renew() {
    queries = 0;
    isHurried = false;
    linearAnswers.clear();
  }

  void hurry() {
    isHurried = true;
  }

  /** Counts so many queries, and tells whether the budget allows them. */
  boolean spend(int count) {
    queries += count;
    return !isExhausted();
  }

  /** Whether the formulas are shown to have no solution, within the budget. */
  boolean refutes(List<Formula> formulas) {
    if (formulas.stream().anyMatch(Formula::isFalse)) {
      return true;
    }
    Boolean known = answers.get(formulas);
    if (known != null || (isHurried && passedOver.contains(formulas)) || !spend(1)) {
      return Boolean.TRUE.equals(known);
    } else if (isHurried) {
      return refutesQuickly(List.copyOf(formulas));
    }
    boolean[] stopped = {tooLong.contains(formulas)};
    boolean refuted =
        !stopped[0]
            && Prover.refutesOrTell(ConeOfInfluence.withAxioms(formulas), () -> stopped[0] = true);
    if (stopped[0]) {
      gaveUp = true;
      tooLong.add(List.copyOf(formulas));
    } else {
      answers.put(List.copyOf(formulas), refuted);
    }
    return refuted;
  }

  private boolean refutesQuickly(List<Formula> formulas) {
    boolean refuted = Prover.refutesQuickly(ConeOfInfluence.withAxioms(formulas));
    if (refuted) {
      answers.put(formulas, true);
    } else {
      passedOver.add(formulas);
    }
    return refuted;
  }

  /** The same by {@link Prover#refutesLinearly}. */
  boolean refutesLinearly(List<Formula> formulas, Set<Symbol> steps) {
    return formulas.stream().anyMatch(Formula::isFalse)
        || linearAnswers.computeIfAbsent(
            formulas,
            key ->
                spend(1)
                    && Prover.refutesLinearly(
                        ConeOfInfluence.withAxioms(key), steps, this::giveUp));
  }

  private void giveUp() {
    gaveUp = true;
    spend(Budgets.QUERIES_PER_LONG_QUERY);
  }
}
