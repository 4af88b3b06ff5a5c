package instdep.parallelizer.fork;

/**
 * A region that has been rewritten.
 *
 * @param work what its tasks run
 * @param neverUpTo the size up to which it never forks
 */
record ForkedRegion(ReachableCode work, long neverUpTo) {}
