package instdep.dependence.witness;

/**
 * How many new runs a question is worth. Once a suspicion has had its runs in vain, what stood in
 * its way mostly stands in that of the procedure's later questions, which therefore get fewer.
 */
enum Effort {
  /** For a pair of accesses that is merely open. */
  CHANCE(6, 3),
  /** For a conflict that a symbolic search proposes inputs for, which the first runs try. */
  HINT(18, 6),
  /** For a dependence that the flow of locals or of control, or one fixed cell, makes likely. */
  SUSPICION(18, 9),
  /** For two statements that a run only has to get to, with whatever objects let it. */
  ARRIVAL(12, 4),
  /** For a witness that no verdict rests on. */
  EXAMPLE(9, 2);

  static final int MOST_RUNS = 18;

  private final int runs;
  private final int runsAfterFailure;

  Effort(int runs, int runsAfterFailure) {
    this.runs = runs;
    this.runsAfterFailure = runsAfterFailure;
  }

  int runs(int failures) {
    return failures == 0 ? runs : failures == 1 ? runsAfterFailure : 1;
  }

  /** Whether there is reason to think that a run will succeed. */
  boolean isSuspected() {
    return this != CHANCE;
  }
}
