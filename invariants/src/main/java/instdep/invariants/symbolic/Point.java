package instdep.invariants.symbolic;

import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A point of a procedure, just before a statement.
 *
 * @param loop the innermost loop around it
 * @param scope the current variable of each Java local, in the order of their binding
 * @param doomed whether the procedure is bound to end by an exception from here, with no more loops
 * @param caught whether an exception thrown here may be caught in the same procedure
 */
public record Point(
    int time,
    Facts facts,
    Memory memory,
    @Nullable LoopRun loop,
    List<Var> scope,
    boolean caught,
    boolean doomed) {
  /** A time after all that can run before the point. */
  public int horizon() {
    return loop == null ? time : loops().get(0).end();
  }

  /** The loops around the point, outermost first. */
  public List<LoopRun> loops() {
    List<LoopRun> loops = new ArrayList<>();
    for (LoopRun at = loop; at != null; at = at.entry().loop) {
      loops.add(0, at);
    }
    return loops;
  }
}
