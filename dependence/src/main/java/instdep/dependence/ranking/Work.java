package instdep.dependence.ranking;

/**
 * An estimate of the simple operations that some code performs.
 *
 * @param arithmetic those among them that compute, and do not only move, count or compare
 */
public record Work(double operations, double arithmetic) {
  public static final Work NONE = new Work(0, 0);

  /** Cores share the way to memory, so more of them gain little on an operation that moves data. */
  private static final double MOVE = 1.0 / 32;

  /** About the work of two nested loops. */
  private static final double HEAVY = 100_000;

  static Work moving(double operations) {
    return new Work(operations, 0);
  }

  static Work computing(double operations) {
    return new Work(operations, operations);
  }

  public Work plus(Work other) {
    return new Work(operations + other.operations, arithmetic + other.arithmetic);
  }

  Work times(double factor) {
    return new Work(operations * factor, arithmetic * factor);
  }

  /** The work done so many times. Sizes multiply only so far: heavy work is repeated less often. */
  Work repeated(double count) {
    double damped = count * Math.pow(HEAVY / Math.max(1, operations), 0.8);
    return times(Math.min(count, Math.max(1.5, damped)));
  }

  /** What sharing it among cores is worth, if it runs so often and has so many needs. */
  public double weight(double runs, int needs) {
    Work all = repeated(runs);
    return (all.arithmetic + MOVE * (all.operations - all.arithmetic)) / Math.sqrt(1 + needs);
  }
}
