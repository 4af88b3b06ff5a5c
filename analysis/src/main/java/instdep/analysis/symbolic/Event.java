package instdep.analysis.symbolic;

import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that touches memory or runs other code, with its operands evaluated. */
public final class Event {
  private final Stmt.Leaf statement;
  private final Action action;
  private final ProgramPoint point;
  private final int index;
  private final BitSet earlier;

  /** What the statement does. */
  public sealed interface Action {}

  /** A read, or a write of the value. For a slice, the place is any cell within the bounds. */
  public record Touch(AccessPath place, @Nullable Value stored, Formula bounds) implements Action {}

  /** A call of one of the targets, or of the foreign method. */
  public record Invoke(
      Stmt.Call call, List<Procedure> targets, @Nullable String foreign, List<Value> arguments)
      implements Action {}

  /** Opaque code or a lock; the statement tells which. */
  public record Other() implements Action {}

  Event(Stmt.Leaf statement, Action action, ProgramPoint point, int index, BitSet earlier) {
    this.statement = statement;
    this.action = action;
    this.point = point;
    this.index = index;
    this.earlier = earlier;
  }

  public Stmt.Leaf statement() {
    return statement;
  }

  public Action action() {
    return action;
  }

  public ProgramPoint point() {
    return point;
  }

  public int time() {
    return point.time();
  }

  /** Whether the other event can run before this one, in one iteration of the loops around both. */
  public boolean mayFollow(Event other) {
    return earlier.get(other.index);
  }
}
