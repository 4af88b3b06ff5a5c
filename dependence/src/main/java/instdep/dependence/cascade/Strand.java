package instdep.dependence.cascade;

import instdep.dependence.footprint.Access;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Renaming;
import instdep.invariants.symbolic.Value;
import instdep.invariants.symbolic.View;
import instdep.model.Procedure;
import org.jspecify.annotations.Nullable;

/**
 * An access of one side of a fork, and the event of the procedure that leads to it.
 *
 * @param renaming what has moved it to another iteration, if anything
 * @param initializer the class initializer that makes it, if one does
 */
public record Strand(
    Event event,
    Access access,
    View view,
    @Nullable Renaming renaming,
    @Nullable Procedure initializer) {
  public Place place() {
    return access.place();
  }

  public Strand with(Access other) {
    return new Strand(event, other, view, renaming, initializer);
  }

  /** The same access in another iteration. */
  public Strand renamed(Renaming other) {
    return new Strand(event, access.translate(other), view, other, initializer);
  }

  /** A value of the procedure as this side sees it. */
  Value see(Value value) {
    Value seen = view.value(value);
    return renaming == null ? seen : renaming.value(seen);
  }
}
