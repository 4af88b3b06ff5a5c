package instdep.analysis.heap;

import instdep.model.Procedure;
import instdep.model.derived.CallSite;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;

/** What one call may run. It grows while the receiver's points-to sets propagate. */
final class Dispatch {
  final CallSite site;

  /** The targets that some receiver was seen to select. */
  final Set<Procedure> selected = new LinkedHashSet<>(2);

  /** Whether an outside receiver may select any target but the lambdas that never escape. */
  boolean anyReceiver;

  boolean foreign;

  boolean hasOutsideReceiver;

  /** The targets that an object of the sources was seen to select. */
  final Set<Procedure> shown = new HashSet<>(0);

  /** Whether some receiver's class does not itself declare one of the targets. */
  boolean inherits;

  Dispatch(CallSite site) {
    this.site = site;
  }

  /** Whether it asks a foreign method for a value, as a comparison does. */
  boolean isQuery() {
    return site.call().foreign() != null && site.call().result() != null;
  }
}
