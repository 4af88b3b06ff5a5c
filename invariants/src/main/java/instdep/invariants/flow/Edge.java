package instdep.invariants.flow;

import instdep.model.Span;

/**
 * A step between two nodes.
 *
 * @param inlined whether it belongs to a callee's code, in which case the span is the call
 */
public record Edge(int from, int to, Instruction instruction, Span span, boolean inlined) {}
