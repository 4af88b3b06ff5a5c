package instdep.cli;

/** The exit statuses. */
final class Status {
  /** The input was analysed, whatever the verdicts. */
  static final int OK = 0;

  /** A run contradicted the analysis, or there is a race or a broken pin. */
  static final int CONTRADICTION = 1;

  /** The command line or some of the input was bad. */
  static final int BAD_INPUT = 2;

  /** instdep itself failed. */
  static final int INTERNAL_ERROR = 3;

  private Status() {}
}
