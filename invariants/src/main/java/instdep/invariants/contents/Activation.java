package instdep.invariants.contents;

import instdep.model.Procedure;
import instdep.model.Var;
import instdep.model.derived.LiveRanges;
import org.jspecify.annotations.Nullable;

/**
 * A procedure that is being interpreted.
 *
 * @param caller the activation into which it is inlined, if any
 * @param resume the caller's position after the call
 */
record Activation(
    Procedure procedure, LiveRanges liveness, @Nullable Activation caller, int resume) {
  boolean isLive(Var variable, int position) {
    return liveness.isLive(variable, position)
        || (caller != null && caller.isLive(variable, resume));
  }

  int depth() {
    return caller == null ? 0 : caller.depth() + 1;
  }
}
