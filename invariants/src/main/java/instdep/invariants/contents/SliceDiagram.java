package instdep.invariants.contents;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The slice diagram of one series in one state: its fragments as edges between ordered bounds.
 *
 * <p>A path of edges covers a slice if it starts no later and ends no sooner. The slice then has
 * the join of the path's properties, and with several such paths the meet of those joins.
 */
final class SliceDiagram {
  private final ContentState state;
  private final Zone zone;
  private final Series series;

  /** Sorted so that an edge comes after those that end before it does. */
  private final List<Fragment> edges;

  /** For each edge, the earlier ones after which it leaves no gap. */
  private final int[][] predecessors;

  private final Map<OffsetScalar, Place> places = new HashMap<>();

  /** For each edge, how a bound is known to lie to its two ends. It may be at them. */
  private record Place(BitSet beforeStart, BitSet afterStart, BitSet beforeEnd, BitSet afterEnd) {}

  SliceDiagram(ContentState state, Series series) {
    this.state = state;
    this.series = series;
    zone = state.zone;
    edges = state.fragments(series);
    IdentityHashMap<Fragment, Integer> ranks = new IdentityHashMap<>();
    for (Fragment edge : edges) {
      int rank = 0;
      for (Fragment other : edges) {
        rank += series.precedes(zone, other.to, edge.to) ? 1 : 0;
      }
      ranks.put(edge, rank);
    }
    edges.sort(Comparator.comparingInt(edge -> ranks.getOrDefault(edge, 0)));
    predecessors = new int[edges.size()][];
    Arrays.setAll(
        predecessors,
        i ->
            IntStream.range(0, i)
                .filter(j -> series.precedes(zone, edges.get(i).from, edges.get(j).to))
                .toArray());
  }

  /**
   * The fragment for a slice, which is added if it is new.
   *
   * @param saturate whether parallel paths tighten a fragment that is already there
   * @return null if nothing is known of the slice
   */
  @Nullable Fragment build(OffsetScalar from, OffsetScalar to, boolean saturate) {
    Fragment known = state.find(series, from, to);
    if (known != null && !saturate) {
      return known;
    }
    int size = zone.size();
    long[] bounds =
        cover(
            from,
            to,
            edge -> {
              int index = zone.index(edge);
              long[] entries = new long[2 * size];
              for (int y = 0; y < size; y++) {
                entries[y] = zone.get(index, y);
                entries[size + y] = zone.get(y, index);
              }
              return entries;
            });
    if (bounds == null) {
      return known;
    }
    Fragment fragment = known != null ? known : state.add(series, from, to);
    int target = zone.index(fragment);
    for (int y = 0; y < size; y++) {
      zone.lower(target, y, bounds[y]);
      zone.lower(y, target, bounds[size + y]);
    }
    long[] spread =
        zone.get(target, target) <= 0
            ? null
            : cover(from, to, edge -> new long[] {zone.get(target, zone.index(edge))});
    if (spread != null) {
      zone.lower(target, target, spread[0]);
    }
    return fragment;
  }

  /** The values that a slice's members may have. */
  Interval range(OffsetScalar from, OffsetScalar to) {
    return ranges(from, to, List.of(OffsetScalar.ZERO)).get(0);
  }

  /** For each of some points, the values that a slice's members less that point may have. */
  List<Interval> ranges(OffsetScalar from, OffsetScalar to, List<OffsetScalar> bases) {
    int count = bases.size();
    if (series.isEmpty(zone, from, to)) {
      return Collections.nCopies(count, Interval.EMPTY);
    }
    long[] bounds =
        cover(
            from,
            to,
            edge -> {
              int index = zone.index(edge);
              long[] entries = new long[2 * count];
              for (int i = 0; i < count; i++) {
                OffsetScalar base = bases.get(i);
                int v = zone.index(base.scalar());
                entries[i] = Zone.sum(zone.get(index, v), -base.offset());
                entries[count + i] = Zone.sum(zone.get(v, index), base.offset());
              }
              return entries;
            });
    return bounds == null
        ? Collections.nCopies(count, Interval.ALL)
        : IntStream.range(0, count)
            .mapToObj(i -> Interval.of(bounds[i], bounds[count + i]))
            .toList();
  }

  /** An upper bound on the difference between two members of a slice. */
  long spread(OffsetScalar from, OffsetScalar to) {

    long best = Zone.INF;
    for (Interval values : ranges(from, to, zone.scalars())) {
      best =
          values.isEmpty()
              ? 0
              : values.isBounded() ? Math.min(best, values.max() - values.min()) : best;
    }
    return best;
  }

  /**
   * The least over all covering paths of the greatest of each bound on the path; null with none.
   */
  private long @Nullable [] cover(
      OffsetScalar from, OffsetScalar to, Function<Fragment, long[]> label) {
    long[] @Nullable [] reached = new long[edges.size()][];
    Place start = place(from);
    Place end = place(to);
    long[] best = null;
    for (int i = 0; i < edges.size(); i++) {
      if (start.afterEnd.get(i) || end.beforeStart.get(i)) {
        continue;
      }
      boolean starts = start.afterStart.get(i);
      long[] before = null;
      for (int j = 0; !starts && j < predecessors[i].length; j++) {
        before = meet(before, reached[predecessors[i][j]]);
      }
      if (starts || before != null) {
        long[] bounds = label.apply(edges.get(i));
        for (int y = 0; before != null && y < bounds.length; y++) {
          bounds[y] = Math.max(bounds[y], before[y]);
        }
        if (end.beforeEnd.get(i)) {
          best = meet(best, bounds);
        } else {
          reached[i] = bounds;
        }
      }
    }
    return best;
  }

  private Place place(OffsetScalar bound) {
    return places.computeIfAbsent(
        bound,
        point -> {
          Place place = new Place(new BitSet(), new BitSet(), new BitSet(), new BitSet());
          for (int i = 0; i < edges.size(); i++) {
            Fragment edge = edges.get(i);
            place.beforeStart.set(i, series.precedes(zone, point, edge.from));
            place.afterStart.set(i, series.precedes(zone, edge.from, point));
            place.beforeEnd.set(i, series.precedes(zone, point, edge.to));
            place.afterEnd.set(i, series.precedes(zone, edge.to, point));
          }
          return place;
        });
  }

  /** Lowers the first vector, which the caller owns, to the second. Null is no bound at all. */
  private static long @Nullable [] meet(long @Nullable [] owned, long @Nullable [] other) {
    if (owned == null || other == null) {
      return other == null ? owned : other.clone();
    }
    for (int y = 0; y < owned.length; y++) {
      owned[y] = Math.min(owned[y], other[y]);
    }
    return owned;
  }
}
