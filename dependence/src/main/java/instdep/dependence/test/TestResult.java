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

  /** Whether the accesses are independent with no assumption. */
  default boolean isProved() {
    return this instanceof Independent independent && independent.assumptions().isEmpty();
  }
}
