package instdep.analysis.symbolic;

import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A point of a procedure, just before a statement.
 *
 * @param loop the innermost loop around it
 * @param scope the current variable of each Java local, in the order of their binding
 * @param handled the exceptions that the procedure catches if they are thrown here
 * @param unwinds whether a {@code finally} of the procedure runs after an exception here
 * @param pendingThrow the exception by which the procedure is bound to end from here, with no more
 *     loops
 */
public record ProgramPoint(
    int time,
    PathCondition facts,
    MemoryVersion memory,
    @Nullable LoopSummary loop,
    List<Var> scope,
    List<Type> handled,
    boolean unwinds,
    @Nullable Type pendingThrow) {
  /** Whether an exception thrown here may be caught in the same procedure. */
  public boolean caught() {
    return !handled.isEmpty();
  }

  public boolean isBoundToThrow() {
    return pendingThrow != null;
  }

  /** A time after all that can run before the point. */
  public int horizon() {
    return loop == null ? time : loops().get(0).end();
  }

  /** The loops around the point, outermost first. */
  public List<LoopSummary> loops() {
    List<LoopSummary> loops = new ArrayList<>();
    for (LoopSummary at = loop; at != null; at = at.entry().loop) {
      loops.add(0, at);
    }
    return loops;
  }
}
