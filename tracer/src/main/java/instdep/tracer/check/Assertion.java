package instdep.tracer.check;

import instdep.api.Invariant;
import instdep.model.Span;
import org.jspecify.annotations.Nullable;

/**
 * A reported invariant, in a form that a run can test.
 *
 * @param span the method, loop, assignment or statement that the position refers to
 * @param always whether it holds in every activation, and not only in those that return normally
 * @param condition Java that must be true; unused if there is a fact on contents
 */
public record Assertion(
    Invariant.Position position,
    Span span,
    boolean always,
    String text,
    String condition,
    @Nullable Invariant contents) {}
