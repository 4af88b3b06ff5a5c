package instdep.dependence.test;

import instdep.analysis.symbolic.SymbolicValue;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Decider;
import instdep.dependence.summary.ReferencePaths;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** For subscripts read from an index array: adds what is known of its contents, and tries again. */
record ContentsTest(ForkContext forkContext, IndexArrayFacts cells, ProofBudget budget)
    implements DependenceTest {
  @Override
  public TestResult.@Nullable Independent refute(DependenceProblem problem) {
    if (!problem.hasSubscriptEquation() || !isIndirect(problem.accessPair())) {
      return null;
    }
    List<Formula> contents = cells.known(problem.formulas());
    problem.formulas().addAll(contents);
    return !contents.isEmpty() && budget.refutes(problem.formulas())
        ? TestResult.by(Decider.CONTENTS)
        : null;
  }

  /** Whether an array element has a say in one of the subscripts. */
  boolean isIndirect(AccessPair accessPair) {
    for (AccessInstance accessInstance : List.of(accessPair.first(), accessPair.second())) {
      for (Term subscript : ReferencePaths.subscripts(accessInstance.place())) {
        List<Formula> bounds = new ArrayList<>(List.of(Formula.le(Term.ZERO, subscript)));
        accessInstance.access().condition().stream()
            .filter(
                fact ->
                    fact.mentions(
                        symbol ->
                            SymbolicValue.of(symbol).birth() > forkContext.point().time()
                                && subscript.mentions(inner -> inner == symbol)))
            .forEach(bounds::add);
        if (!cells.arrays(bounds).isEmpty()) {
          return true;
        }
      }
    }
    return false;
  }
}
