package instdep.parallelizer.fork;

/**
 * A place that has been rewritten.
 *
 * @param work what its tasks run
 * @param neverUpTo the size up to which it never forks
 */
record Forked(Work work, long neverUpTo) {}
