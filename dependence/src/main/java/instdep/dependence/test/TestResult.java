package instdep.dependence.test;

import instdep.dependence.result.Decider;
import instdep.solver.logic.Formula;
import java.util.List;

/** What the cascade finds for a pair of accesses. */
public sealed interface TestResult {
  /** The accesses never touch one cell, provided that the assumptions hold. */
  record Independent(Decider decider, List<Assumption> assumptions) implements TestResult {}

  /** They might: the formulas, which hold if they do under the assumptions, were not refuted. */
  record Open(List<Formula> formulas, List<Assumption> assumptions) implements TestResult {}

  /** Independence with no assumption. */
  static Independent by(Decider decider) {
    return new Independent(decider, List.of());
  }
}
