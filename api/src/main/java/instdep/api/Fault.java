package instdep.api;

import instdep.invariants.ranges.RangeReport;

/** Code that never runs, or that no run survives. */
public final class Fault {
  /** What is wrong. */
  public enum Cause {
    /** No run takes the branch that leads to the code. */
    IMPOSSIBLE_BRANCH,
    /** A local is used that has no value. */
    UNINITIALIZED_USE,
    /** A result never fits its type. */
    OVERFLOW,
    /** A subscript is always out of bounds, or a callee always rejects an argument. */
    RANGE_VIOLATED,
    /** A value never fits the smaller type that it is cast to. */
    INCOMPATIBLE_ASSIGNMENT,
    /** A reference is always null, a divisor zero, or an array size negative. */
    ILLEGAL_OPERAND,
    /** What holds here rules out a normal return: the run fails later, or never ends. */
    CONTRADICTION
  }

  private final RangeReport.Fault fault;

  Fault(RangeReport.Fault fault) {
    this.fault = fault;
  }

  /** What is wrong. */
  public Cause cause() {
    return Cause.valueOf(fault.cause().name());
  }

  /** The code; for a branch that never runs, its start. */
  public SourceRange range() {
    return new SourceRange(fault.span());
  }

  /** The fault in words. */
  public String message() {
    return fault.message();
  }

  @Override
  public String toString() {
    return range() + ": " + message();
  }
}
