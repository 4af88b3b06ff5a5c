package instdep.tracer.run;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An earlier access, as the open scopes see it. As scopes close it moves up the tree, and visits
 * that meet there can no longer be told apart by any later access.
 */
final class Visit {
  final ProbePoint access;
  final RunNode origin;

  /** The innermost open scope that holds it, as of the last {@link #lift}. */
  RunNode scope;

  /** The call in that scope's activation that led to it. */
  @Nullable ProbePoint call;

  /** When the outermost closed scope around it started; its own time if there is none. */
  long sideStart;

  @Nullable Visit older;

  Visit(ProbePoint access, RunNode origin, long time) {
    this.access = access;
    this.origin = origin;
    scope = origin;
    sideStart = time;
  }

  /** A copy of this visit and of the older ones. */
  Visit copy() {
    Visit copy = new Visit(access, origin, sideStart);
    copy.scope = scope;
    copy.call = call;
    copy.older = older == null ? null : older.copy();
    return copy;
  }

  /** Moves out of the scopes that have closed, and tells whether there were any. */
  boolean lift() {
    boolean moved = false;
    while (!scope.isOpen()) {
      if (scope.kind() == RunNode.Kind.ACTIVATION) {
        call = scope.call();
      }
      sideStart = scope.start;
      scope = Objects.requireNonNull(scope.parent());
      moved = true;
    }
    return moved;
  }

  /** Whether the two, lifted, make the same fork with every later access. */
  boolean meets(Visit other) {
    return scope == other.scope
        && (scope.kind() == RunNode.Kind.LOOP || Objects.equals(call, other.call));
  }

  Conflict.Side side() {
    return new Conflict.Side(access, origin, call);
  }
}
