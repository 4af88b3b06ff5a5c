package instdep.dependence.test;

import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Decider;
import instdep.solver.logic.Formula;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts the constraints to the prover: first alone, then with what holds at the fork point. */
record BoundsTest(ForkContext forkContext, ProofBudget budget) implements DependenceTest {
  @Override
  public TestResult.@Nullable Independent refute(DependenceProblem problem) {
    List<Formula> formulas = problem.formulas();
    if (budget.refutes(formulas)) {
      return TestResult.by(Decider.BOUNDS);
    }
    if (formulas.containsAll(forkContext.context())) {
      return null;
    }
    formulas.addAll(0, forkContext.context());
    return budget.refutes(formulas) ? TestResult.by(Decider.BOUNDS) : null;
  }
}
