package instdep.frontend.lowering;

import instdep.frontend.effects.Effect;
import instdep.model.Procedure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that one call may run.
 *
 * @param foreign a callback whose code is not given
 * @param effects the library methods that have an entry
 * @param unknown the cause, if code may run that is not understood
 * @param inherited whether that is only library code as classes of the sources inherit it
 * @param declared the entry of a virtual method of the JDK whose versions are all in the sources
 */
record Targets(
    List<Procedure.Id> procedures,
    @Nullable String foreign,
    List<Effect> effects,
    @Nullable String unknown,
    boolean inherited,
    @Nullable Effect declared) {
  /** Just these methods of the sources, or these of a library. */
  Targets(List<Procedure.Id> procedures, List<Effect> effects) {
    this(procedures, null, effects, null, false, null);
  }

  /** Whether only library code with an entry can run. */
  boolean isLibrary() {
    return procedures.isEmpty() && foreign == null && unknown == null;
  }

  int count() {
    return procedures.size()
        + effects.size()
        + (foreign == null ? 0 : 1)
        + (unknown == null ? 0 : 1);
  }
}
