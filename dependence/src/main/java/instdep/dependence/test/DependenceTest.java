package instdep.dependence.test;

import org.jspecify.annotations.Nullable;

/**
 * One test of the {@link Cascade}. It tries to show that a problem has no solution. It may always
 * give up, and never shows that there is one: that takes a witness.
 */
interface DependenceTest {
  /**
   * The proof that the accesses never touch one cell; null if this test has none. A test may add
   * true facts to the problem, which the later tests then have too.
   */
  TestResult.@Nullable Independent refute(DependenceProblem problem);
}
