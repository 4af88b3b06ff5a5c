package instdep.api;

import java.util.Locale;

/** Whether the work at a {@link Site} can run side by side. */
public enum Verdict {
  /** Proved: it can, with the same result. */
  PARALLEL,
  /** Proved, provided that all of {@link Site#needs} are met. */
  CONDITIONAL,
  /** There is a dependence that no need removes, with a witness. */
  SEQUENTIAL,
  /** Neither was shown; {@link Site#reason} says what stood in the way. */
  UNKNOWN;

  /** The name in reports, in lower case. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
