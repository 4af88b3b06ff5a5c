package instdep.analysis.heap;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A variable, result, field or element slot in the graph along which points-to sets propagate. */
final class Pointer {
  /** The sites that have arrived, {@link AllocationSite#OUTSIDE} among them. */
  final List<AllocationSite> sites = new ArrayList<>(0);

  /** What to do with each site that arrives. */
  final List<Consumer<AllocationSite>> listeners = new ArrayList<>(0);

  /** How many of the sites the listeners have been told. */
  int announced;

  boolean outside;

  PointsToSet pointsToSet() {
    return PointsToSet.of(sites);
  }
}
