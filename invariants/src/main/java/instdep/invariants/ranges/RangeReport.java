package instdep.invariants.ranges;

import instdep.invariants.flow.CheckKind;
import instdep.invariants.flow.ReportPoint;
import instdep.model.Procedure;
import instdep.model.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the range analysis found in one procedure.
 *
 * @param facts in the order of the points; those at the entry that hold on return are its
 *     preconditions
 * @param performed how many checks the code has, not counting those that types and constants settle
 * @param checks those that are still needed, in the order of the code
 */
public record RangeReport(
    Procedure procedure, List<Fact> facts, int performed, List<Check> checks, List<Fault> faults) {
  /**
   * An invariant.
   *
   * @param span of the procedure, loop or assignment that {@code position} refers to
   * @param text for people: {@code 0 <= i <= 99}
   * @param condition the same as a Java expression over unbounded integers; null if Java cannot say
   *     it
   * @param always whether it holds in all runs, and not only in activations that return normally
   */
  public record Fact(
      ReportPoint.Kind position,
      Span span,
      Topic topic,
      List<String> variables,
      String text,
      @Nullable String condition,
      boolean always) {}

  /** What a fact is about. */
  public enum Topic {
    RANGE,
    NULLNESS,
    RELATION,
    SEPARATION
  }

  /**
   * A test that a run must make.
   *
   * @param where for an early check, the place within its span, in words; else empty
   */
  public record Check(CheckKind kind, Span span, String condition, String where) {}

  /** Code that never runs, or that no run survives. */
  public record Fault(Cause cause, Span span, String message) {}

  /** Why the state became empty. */
  public enum Cause {
    /** No run takes the branch that leads to the span. */
    IMPOSSIBLE_BRANCH,
    UNINITIALIZED_USE,
    OVERFLOW,
    /** A subscript is out of bounds, or a callee rejects its argument. */
    RANGE_VIOLATED,
    /** A value never fits the smaller type that it is cast to. */
    INCOMPATIBLE_ASSIGNMENT,
    /** A null reference, a zero divisor or a negative array size. */
    ILLEGAL_OPERAND,
    /** What holds at the span rules out what a normal return needs. */
    CONTRADICTION
  }
}
