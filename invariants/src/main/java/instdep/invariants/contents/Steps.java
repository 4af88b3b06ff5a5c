package instdep.invariants.contents;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How neighbouring cells of one array differ, and from that whether a slice has repeats. */
final class Steps {
  private final Zone zone;
  private final SliceDiagram descents;
  private final Map<Long, SliceDiagram> sloped = new LinkedHashMap<>();
  private final List<Fragment> distinct;

  Steps(ContentState state, Ref array) {
    zone = state.zone;
    descents = new SliceDiagram(state, Series.descents(array));
    for (Fragment fragment : state.fragments) {
      if (fragment.series.array().equals(array) && fragment.series.slope() != 0) {
        sloped.computeIfAbsent(
            fragment.series.slope(), slope -> new SliceDiagram(state, fragment.series));
      }
    }
    distinct = state.multisets.distinctSlices(zone, array);
  }

  /** The values of {@code p[k + 1] - p[k]} within a slice. */
  Interval within(OffsetScalar from, OffsetScalar to) {
    Interval steps = descents.range(from, to.plus(-1)).negate();
    for (Map.Entry<Long, SliceDiagram> entry : sloped.entrySet()) {
      long spread = steps.min() >= steps.max() ? Zone.INF : entry.getValue().spread(from, to);
      if (spread != Zone.INF) {
        steps = steps.meet(new Interval(entry.getKey() - spread, entry.getKey() + spread));
      }
    }
    return steps;
  }

  boolean isInjective(OffsetScalar from, OffsetScalar to) {
    if (distinct.stream().anyMatch(slice -> slice.contains(zone, from, to))) {
      return true;
    }
    return within(from, to).excludesZero();
  }
}
