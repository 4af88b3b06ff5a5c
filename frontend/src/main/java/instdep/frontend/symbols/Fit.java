package instdep.frontend.symbols;

/** An answer about types, some of which may be unresolved. */
public enum Fit {
  NO,
  MAYBE,
  YES;

  public static Fit of(boolean holds) {
    return holds ? YES : NO;
  }

  public Fit and(Fit other) {
    return compareTo(other) < 0 ? this : other;
  }

  public Fit or(Fit other) {
    return compareTo(other) > 0 ? this : other;
  }
}
