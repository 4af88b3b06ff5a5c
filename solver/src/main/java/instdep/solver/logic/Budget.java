package instdep.solver.logic;

/** The steps that one question may still take. A step is about one look at one row. */
final class Budget {
  private long left;

  Budget(long steps) {
    left = steps;
  }

  void spend(long steps) {
    left -= steps;
  }

  long left() {
    return left;
  }

  boolean isSpent() {
    return left < 0;
  }
}
