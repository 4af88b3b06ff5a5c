package instdep.dependence.context;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.IterationRenaming;
import instdep.analysis.symbolic.Value;
import instdep.dependence.summary.Access;
import instdep.model.Procedure;
import org.jspecify.annotations.Nullable;

/**
 * An access of one side of a fork, and the event of the procedure that leads to it.
 *
 * @param renaming what has moved it to another iteration, if anything
 * @param initializer the class initializer that makes it, if one does
 */
public record AccessInstance(
    Event event,
    Access access,
    HeapView view,
    @Nullable IterationRenaming renaming,
    @Nullable Procedure initializer) {
  public AccessPath place() {
    return access.place();
  }

  public AccessInstance with(Access other) {
    return new AccessInstance(event, other, view, renaming, initializer);
  }

  /** The same access in another iteration. */
  public AccessInstance renamed(IterationRenaming other) {
    return new AccessInstance(event, access.translate(other), view, other, initializer);
  }

  /** A value of the procedure as this side sees it. */
  public Value see(Value value) {
    Value seen = view.value(value);
    return renaming == null ? seen : renaming.value(seen);
  }
}
