package instdep.invariants.contents;

/**
 * How to analyse.
 *
 * @param allArrays whether to follow all arrays of integers, or only those that feed subscripts
 * @param saturate whether parallel paths of a diagram tighten each other at joins
 * @param budget the steps for one procedure, a step being about one pass over a zone's row
 */
record Settings(boolean allArrays, boolean saturate, long budget) {
  static final Settings DEFAULT = new Settings(false, true, 200_000);

  Settings withAllArrays() {
    return new Settings(true, saturate, budget);
  }
}
