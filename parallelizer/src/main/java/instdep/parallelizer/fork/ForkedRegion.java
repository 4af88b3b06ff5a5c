package instdep.parallelizer.fork;

import java.util.List;

/**
 * A region that has been rewritten.
 *
 * @param work what its tasks run
 * @param neverUpTo the size up to which it never forks
 * @param keepers the loops of callers that keep its needs
 */
record ForkedRegion(ReachableCode work, long neverUpTo, List<KeepingLoops.Keeper> keepers) {}
