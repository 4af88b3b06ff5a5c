package instdep.dependence.test;

import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Decider;
import org.jspecify.annotations.Nullable;

/** Tells accesses apart by field, type and allocation site, as the heap analysis has them. */
record StorageTest(ForkContext forkContext) implements DependenceTest {
  @Override
  public TestResult.@Nullable Independent refute(DependenceProblem problem) {
    AccessPair pair = problem.accessPair();
    return forkContext.table().aliasing().mayOverlap(pair.first().place(), pair.second().place())
        ? null
        : TestResult.by(Decider.STORAGE);
  }
}
