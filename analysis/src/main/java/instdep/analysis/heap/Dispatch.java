package instdep.analysis.heap;

import instdep.model.Procedure;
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

  Dispatch(CallSite site) {
    this.site = site;
  }
}
