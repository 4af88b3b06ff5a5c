package instdep.parallelizer.fork;

import java.util.List;

/**
 * A region that has been rewritten.
 *
 * @param work what its tasks run
 * @param neverUpTo the size up to which it never forks
 * @param untilFirst what the sizes must add up to before it first forks
 * @param brackets the statements of callers that spare it tests
 * @param waits the statements of callees that must wait for their turn
 */
record ForkedRegion(
    ReachableCode work,
    long neverUpTo,
    long untilFirst,
    List<Bracket> brackets,
    List<OrderedOutput.Wait> waits) {}
