package instdep.dependence.query;

import instdep.dependence.result.Dependence;
import instdep.model.Span;

/**
 * How two accesses of two instances bear on each other.
 *
 * @param cell the cell that the source touches, in the names of the outermost method
 * @param reason for an outcome other than {@code SAME}, a clause that says why
 */
public record QueryAnswer(
    Outcome outcome, Dependence.Kind kind, Span source, Span sink, String cell, String reason) {
  /** Whether they touch one cell. */
  public enum Outcome {
    SAME,
    DIFFERENT,
    UNKNOWN
  }
}
