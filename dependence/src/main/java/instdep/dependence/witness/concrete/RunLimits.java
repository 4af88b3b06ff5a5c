package instdep.dependence.witness.concrete;

/**
 * The limits on the runs that confirm witnesses. All count steps or runs, so verdicts are the same
 * on every machine. Running out leaves a dependence suspected, and its site unknown.
 */
public final class RunLimits {
  /** The steps of a run on chosen inputs, which are small. */
  public static final int STEPS = 6_000;

  /**
   * Further steps for each call in the watched procedure, so that a long formula gets to its end.
   */
  public static final int STEPS_PER_CALL = 200;

  /** So many times those steps are spent on one procedure. Runs on chance may use half. */
  public static final int FULL_RUNS = 6;

  /** The steps of a first run from {@code main}, whose data have the size that it gives them. */
  public static final int MAIN_STEPS = 40_000;

  /** The steps of a second, in which nothing is skipped, if the first was cut short. */
  public static final int MEDIUM_STEPS = 150_000;

  /** The most steps of such a run where a dependence is suspected. */
  public static final int LONG_STEPS = 3_000_000;

  /** The steps of such runs that the procedures under one {@code main} share. */
  public static final int LONG_STEPS_IN_ALL = 12_000_000;

  /** Runs for all the sites of one procedure. Those on chance may use half. */
  public static final int RUNS = 48;

  /** Suspicions that may have their runs in vain, once those have taken the steps of a full one. */
  public static final int FAILURES = 4;

  /** Runs in a row that repair the inputs of the one before. */
  public static final int REPAIRS = 2;

  /** Ways from roots that are tried. */
  public static final int ROUTES = 4;

  /** Procedures searched for those ways. */
  public static final int CALLERS = 200;

  /** Runs along a way that never get to the procedure, before it is left for those that do. */
  public static final int MISSES = 4;

  /** The steps of building one input that count as a setback. */
  public static final int COSTLY_INPUT = 400;

  /** Draws for a class or a constructor that has had no setbacks. */
  public static final int DRAWS = 4;

  /** The longest arrays and loops that are chosen: a control word has a letter an iteration. */
  public static final int SIZE = 2000;

  private RunLimits() {}
}
