package instdep.dependence.test;

import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.dependence.budget.Budgets;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import java.util.List;

/** Counts the queries that one site puts to the prover. */
final class ProofBudget {
  private int queries;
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
  }

  /** Counts so many queries, and tells whether the budget allows them. */
  boolean spend(int count) {
    queries += count;
    return !isExhausted();
  }

  /** Whether the formulas are shown to have no solution, within the budget. */
  boolean refutes(List<Formula> formulas) {
    return formulas.stream().anyMatch(Formula::isFalse)
        || (spend(1)
            && Prover.refutesOrTell(ConeOfInfluence.withAxioms(formulas), () -> gaveUp = true));
  }
}
