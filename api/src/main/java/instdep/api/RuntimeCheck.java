package instdep.api;

import instdep.invariants.ranges.RangeReport;
import java.util.Optional;

/** A test that a run must still make, since the analysis cannot show that it passes. */
public final class RuntimeCheck {
  /** What it guards against. */
  public enum Kind {
    /** A null reference. */
    NULL,
    /** A subscript beyond one of its two bounds. */
    INDEX,
    /** A divisor of zero. */
    DIVISION,
    /** A negative size of a new array. */
    ARRAY_SIZE,
    /** A result beyond one of the two bounds of its type. */
    OVERFLOW,
    /** A cast that changes the value. */
    NARROWING,
    /** A local without a value, in a program that does not compile. */
    INITIALIZATION,
    /** A test in the source that leads to a {@code throw}. */
    GUARD,
    /** Any later failure: a test that the code does not have, which stands in for later ones. */
    EARLY
  }

  private final RangeReport.Check check;

  RuntimeCheck(RangeReport.Check check) {
    this.check = check;
  }

  /** What it guards against. */
  public Kind kind() {
    return Kind.valueOf(check.kind().name());
  }

  /** The code that makes the test, or at which an early one belongs. */
  public SourceRange range() {
    return new SourceRange(check.span());
  }

  /** What must hold, in Java-like terms. */
  public String condition() {
    return check.condition();
  }

  /** For an early check, its place within the range in words, such as {@code on entry}. */
  public Optional<String> placement() {
    return Optional.of(check.where()).filter(where -> !where.isEmpty());
  }

  @Override
  public String toString() {
    return range() + ": " + condition();
  }
}
