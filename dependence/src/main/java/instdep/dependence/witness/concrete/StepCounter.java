package instdep.dependence.witness.concrete;

import java.util.function.Supplier;

/** Counts the steps of a run against a deadline, which a call or a loop may bring forward. */
final class StepCounter {
  /** No call or loop gets fewer steps, if that many are left. */
  private static final int LEAST_SHARE = 400;

  private final long allowance;
  private long steps;
  private long deadline;

  /** The steps of code that ran as if before the root, which count against no share. */
  private long earlierSteps;

  private int earlierDepth;

  StepCounter(long allowance) {
    this.allowance = allowance;
    this.deadline = allowance;
  }

  void spend(int count) {
    steps += count;
  }

  /** Spends one step, and tells whether it lay within the deadline. */
  boolean step() {
    return ++steps <= deadline;
  }

  boolean isOverdue() {
    return steps > deadline;
  }

  long left() {
    return deadline - steps;
  }

  long total() {
    return steps + earlierSteps;
  }

  long deadline() {
    return deadline;
  }

  /** Leaves the code that starts now one of so many parts of the steps that are left. */
  void share(int parts) {
    deadline = Math.min(deadline, steps + Math.max(LEAST_SHARE, left() / parts));
  }

  /** Ends a share, by going back to the deadline from before it. */
  void restore(long outerDeadline) {
    deadline = outerDeadline;
  }

  /** Whether the running code counts as having run before the root. */
  boolean isEarlier() {
    return earlierDepth > 0;
  }

  /** Runs code as if before the root, with steps of its own. */
  Datum earlier(Supplier<Datum> work) {
    long before = steps;
    long limit = deadline;
    deadline = steps + (allowance - earlierSteps) / 4;
    earlierDepth++;
    try {
      return work.get();
    } finally {
      earlierDepth--;
      earlierSteps += steps - before;
      steps = before;
      deadline = limit;
    }
  }
}
