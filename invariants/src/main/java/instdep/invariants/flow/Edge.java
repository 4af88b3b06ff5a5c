package instdep.invariants.flow;

import instdep.model.Span;
import org.jspecify.annotations.Nullable;

/**
 * A step between two nodes.
 *
 * @param inlined whether it belongs to a callee's code, in which case the span is the call
 */
public record Edge(int from, int to, Instruction instruction, Span span, boolean inlined) {
  /** The two nodes tell edges apart well enough. */
  @Override
  public int hashCode() {
    return 31 * from + to;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Edge edge
        && from == edge.from
        && to == edge.to
        && instruction.equals(edge.instruction);
  }
}
