package instdep.solver.fixpoint;

/**
 * How to solve a system.
 *
 * @param budget the most right sides to evaluate
 * @param wideningDelay how often a widening point may grow by plain joins, after its first value
 * @param narrowing whether to descend again after widening
 * @param contracting the caller's promise that the meet of the equations' right sides never
 *     lengthens a chain, under which a failed equation proves that there is no solution
 */
public record Options(
    Strategy strategy, long budget, int wideningDelay, boolean narrowing, boolean contracting) {
  public static final Options DEFAULT =
      new Options(Strategy.NESTED, Long.MAX_VALUE, 0, true, false);

  /** The order of evaluation within a cycle. Without widening, all give the same values. */
  public enum Strategy {
    /** Batches of the unknowns whose inputs changed, updated in place. */
    WORK_SET,
    /** The same batches, each member reading the values from before its batch. */
    SIMULTANEOUS,
    /** A fixed schedule of nested components, inner ones settling first. */
    NESTED
  }

  public Options withStrategy(Strategy value) {
    return new Options(value, budget, wideningDelay, narrowing, contracting);
  }

  public Options withBudget(long value) {
    return new Options(strategy, value, wideningDelay, narrowing, contracting);
  }

  public Options withWideningDelay(int value) {
    return new Options(strategy, budget, value, narrowing, contracting);
  }

  public Options withoutNarrowing() {
    return new Options(strategy, budget, wideningDelay, false, contracting);
  }

  public Options assumingContraction() {
    return new Options(strategy, budget, wideningDelay, narrowing, true);
  }
}
