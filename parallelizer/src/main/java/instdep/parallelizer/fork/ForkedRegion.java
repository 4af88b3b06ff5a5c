package instdep.parallelizer.fork;

import java.util.List;

/**
 * A region that has been rewritten.
 *
 * @param work what its tasks run
 * @param neverUpTo the size up to which it never forks
 * @param keepers the loops of callers that keep its needs
 * @param waits the statements of callees that must wait for their turn
 */
record ForkedRegion(
    ReachableCode work,
    long neverUpTo,
    List<KeepingLoops.Keeper> keepers,
    List<OrderedOutput.Wait> waits) {}
