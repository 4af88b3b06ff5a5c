package instdep.invariants.contents;

import instdep.invariants.InvariantBudgets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The variables of a join: a frame, and a diagram for each series. States of any shape are captured
 * as snapshots over these, which can then be joined, widened and compared entry by entry.
 */
final class Layout {

  /** Room for the variables that the next statements add. */
  private static final int HEADROOM = 12;

  final Frame frame;
  private final Set<Mark> marks;
  private final Set<Series> relations;
  private final boolean saturate;

  /** Grouped by series, the cells first. */
  private final List<Fragment> fragments = new ArrayList<>();

  private final List<Fragment> spans = new ArrayList<>();
  private final List<MultisetEqualities.Key> bagKeys = new ArrayList<>();

  /** Creates a layout of the scalars alone. */
  Layout(Frame frame, Set<Mark> marks, Set<Series> relations) {
    this(frame, marks, relations, false);
  }

  private Layout(Frame frame, Set<Mark> marks, Set<Series> relations, boolean saturate) {
    this.frame = frame;
    this.marks = marks;
    this.relations = relations;
    this.saturate = saturate;
  }

  /** Joins states that a frame was made for. */
  static ContentState join(
      Frame frame, List<ContentState> states, boolean withContents, boolean saturate) {
    Layout layout = new Layout(frame, Set.of(), Set.of()).marked(states, true);
    if (withContents) {
      layout =
          layout.withContents(
              layout.restore(layout.capture(states, Snapshot.BOTTOM)).zone,
              states,
              false,
              saturate);
    }
    return layout.restore(layout.capture(states, Snapshot.BOTTOM));
  }

  /** This layout, with the marks and relations of the states too. */
  Layout marked(List<ContentState> states, boolean throughMerged) {
    Set<Mark> allMarks = new LinkedHashSet<>(marks);
    Set<Series> allRelations = new LinkedHashSet<>(relations);
    for (ContentState state : states) {
      Frame.View view = frame.new View(state);
      allMarks.addAll(view.marks(throughMerged));
      allRelations.addAll(view.relations());
    }
    return new Layout(frame, allMarks, allRelations);
  }

  /** This layout with diagrams, for a join of the states at which {@code order} holds. */
  Layout withContents(Zone order, List<ContentState> states, boolean inLoop, boolean saturating) {
    Layout layout = new Layout(frame, marks, relations, saturating);
    Partition partition = new Partition(frame, order, marks, inLoop);
    List<Ref> arrays = frame.objects.stream().filter(ref -> ref.tracked).toList();
    for (Series series :
        Stream.concat(arrays.stream().map(Series::cells), relations.stream()).toList()) {
      List<Fragment> edges = partition.edges(series);
      if (layout.fragments.size() + edges.size() <= InvariantBudgets.FRAGMENTS) {
        layout.fragments.addAll(edges);
      }
    }
    for (Ref array : arrays) {
      List<OffsetScalar> bounds = partition.bounds(Series.cells(array));
      bounds
          .subList(1, bounds.size())
          .forEach(bound -> layout.bagKeys.add(new MultisetEqualities.Prefix(array, bound)));
      if (relations.contains(Series.descents(array))) {
        layout.spans.addAll(partition.spans(array));
      }
    }
    if (!arrays.isEmpty()) {
      frame.scalars.forEach(
          scalar -> layout.bagKeys.add(new MultisetEqualities.Single(OffsetScalar.of(scalar))));
      states.stream()
          .flatMap(state -> state.multisets.keys().stream())
          .distinct()
          .filter(
              key ->
                  (key instanceof MultisetEqualities.Initial
                          || key instanceof MultisetEqualities.Distinct)
                      && states.stream().allMatch(state -> state.multisets.keys().contains(key)))
          .forEach(layout.bagKeys::add);
    }
    return layout;
  }

  int size() {
    return frame.scalars.size() + fragments.size();
  }

  /** Adds the layout's marks and relations to a state. */
  void mark(ContentState state) {
    state.marks.addAll(marks);
    state.relations.addAll(relations);
  }

  /**
   * The bounds that widening should try.
   *
   * @param scalars an invariant of the scalars
   * @param stored the values that go into each array
   */
  long[] limits(Zone scalars, Function<Ref, Interval> stored) {
    int size = size();
    int count = frame.scalars.size();
    long[] limits = new long[size * size];
    Arrays.fill(limits, Zone.INF);
    for (int u = 0; u < size; u++) {
      for (int v = 0; u < count && v < count; v++) {
        limits[u * size + v] =
            scalars.difference(
                OffsetScalar.of(frame.scalars.get(u)), OffsetScalar.of(frame.scalars.get(v)));
      }
      if (u >= count && fragments.get(u - count).series.isCells()) {
        Interval values = stored.apply(fragments.get(u - count).series.array());
        limits[u * size] = values.max();
        limits[u] = Interval.negate(values.min());
      }
    }
    return limits;
  }

  /** The join of the states, which this uses up, and of a snapshot. */
  Snapshot capture(List<ContentState> states, Snapshot sofar) {
    Snapshot joined = sofar;
    for (ContentState state : states) {
      joined = state.isReachable() ? joined.join(capture(state, joined)) : joined;
    }
    return joined;
  }

  /** Captures a state, but for what {@code sofar} has already lost. */
  private Snapshot capture(ContentState state, Snapshot sofar) {
    Frame.View view = frame.new View(state);
    Zone zone = state.zone;
    int size = size();
    int count = frame.scalars.size();
    @Nullable Object[] variables = new Object[size];
    long[] offsets = new long[size];
    for (int u = 0; u < count; u++) {
      OffsetScalar point = view.own(OffsetScalar.of(frame.scalars.get(u)));
      variables[u] = point.scalar();
      offsets[u] = point.offset();
      zone.index(point.scalar());
    }
    nameSingleCells(state, view);
    BitSet empty = new BitSet();
    Map<Series, SliceDiagram> diagrams = new HashMap<>();
    for (int u = count; u < size; u++) {
      Fragment edge = fragments.get(u - count);
      Series series = edge.series.rename(view.arrays);
      if (series != null && series.isEmpty(zone, view.own(edge.from), view.own(edge.to))) {
        empty.set(u);
      } else if (series != null && (sofar.isBottom() || isConstrained(sofar, u, true))) {
        variables[u] =
            diagrams
                .computeIfAbsent(series, key -> diagram(state, key))
                .build(view.own(edge.from), view.own(edge.to), saturate);
      }
    }
    int[] indices = new int[size];
    Arrays.setAll(indices, u -> variables[u] == null ? -1 : zone.index(variables[u]));
    long[] bounds = new long[size * size];
    for (int u = 0; u < size; u++) {
      for (int v = 0; v < size; v++) {
        boolean known = indices[u] >= 0 && indices[v] >= 0;
        bounds[u * size + v] =
            !isKept(u, v)
                ? Zone.INF
                : empty.get(u) || empty.get(v)
                    ? Zone.NEVER
                    : known
                        ? Zone.sum(zone.get(indices[u], indices[v]), offsets[u] - offsets[v])
                        : Zone.INF;
      }
    }
    state.multisets.unify(zone);
    BitSet repeats = repeats(state, view, sofar);
    List<MultisetEqualities.@Nullable Key> keys = new ArrayList<>();
    bagKeys.forEach(key -> keys.add(own(key, view)));
    return new Snapshot(
        bounds, KarrDomain.ORIGIN.extend(state.multisets.generators(zone, keys)), repeats);
  }

  /** Even an unknown cell equals itself, which relates the slices that here come down to it. */
  private void nameSingleCells(ContentState state, Frame.View view) {
    for (Fragment edge : fragments) {
      Series series = edge.series.isCells() ? edge.series.rename(view.arrays) : null;
      OffsetScalar from = view.own(edge.from);
      if (series != null
          && state.zone.same(view.own(edge.to), from.plus(1))
          && !series.isEmpty(state.zone, from, from.plus(1))
          && state.find(series, from, from.plus(1)) == null
          && state.fragments(series).stream()
              .allMatch(other -> !other.contains(state.zone, from, from.plus(1)))) {
        state.add(series, from, from.plus(1));
      }
    }
  }

  private static SliceDiagram diagram(ContentState state, Series series) {
    if (!series.isCells()) {
      Relations.deriveAll(state, series);
    }
    return new SliceDiagram(state, series);
  }

  /** The fragments of a relation are compared with scalars only. */
  private boolean isKept(int u, int v) {
    int count = frame.scalars.size();
    return u < count
        || v < count
        || (fragments.get(u - count).series.isCells() && fragments.get(v - count).series.isCells());
  }

  /** Whether anything is known of a fragment, perhaps only vacuously, against an empty one. */
  private boolean isConstrained(Snapshot snapshot, int u, boolean vacuously) {
    int size = size();
    for (int v = 0; v < size; v++) {
      if (v != u
          && (vacuously || snapshot.bounds[v * size] != Zone.NEVER)
          && (snapshot.bounds[u * size + v] != Zone.INF
              || snapshot.bounds[v * size + u] != Zone.INF)) {
        return true;
      }
    }
    return false;
  }

  private BitSet repeats(ContentState state, Frame.View view, Snapshot sofar) {
    BitSet repeats = new BitSet();
    Map<Ref, Steps> steps = new HashMap<>();
    for (int i = 0; i < spans.size(); i++) {
      Fragment span = spans.get(i);
      Ref array = view.arrays.get(span.series.array());
      repeats.set(
          i,
          array == null
              || sofar.repeats.get(i)
              || !steps
                  .computeIfAbsent(array, key -> new Steps(state, key))
                  .isInjective(view.own(span.from), view.own(span.to)));
    }
    return repeats;
  }

  private static MultisetEqualities.@Nullable Key own(MultisetEqualities.Key key, Frame.View view) {
    if (key instanceof MultisetEqualities.Prefix prefix) {
      Ref array = view.arrays.get(prefix.array());
      return array == null ? null : new MultisetEqualities.Prefix(array, view.own(prefix.end()));
    }
    return key instanceof MultisetEqualities.Single single
        ? new MultisetEqualities.Single(view.own(single.value()))
        : key;
  }

  /** A state with what a snapshot says, under the frame's names. */
  ContentState restore(Snapshot snapshot) {
    int size = size();
    int count = frame.scalars.size();
    int[] kept =
        IntStream.range(0, size)
            .filter(u -> u < count || (!snapshot.isBottom() && isConstrained(snapshot, u, false)))
            .toArray();
    ContentState state = new ContentState(kept.length + HEADROOM);
    Zone zone = state.zone;
    if (snapshot.isBottom()) {
      zone.constrain(0, 0, -1);
      return state;
    }
    frame.scalars.forEach(zone::index);
    Arrays.stream(kept)
        .skip(count)
        .mapToObj(u -> fragments.get(u - count))
        .forEach(edge -> state.add(edge.series, edge.from, edge.to));
    for (int u = 0; u < kept.length; u++) {
      for (int v = 0; v < kept.length; v++) {
        zone.lower(u, v, snapshot.bounds[kept[u] * size + kept[v]]);
      }
    }
    zone.close();
    state.refresh();
    state.numbers.putAll(frame.numbers);
    state.refs.putAll(frame.refs);
    mark(state);
    state.multisets.assign(bagKeys, snapshot.multisets);
    List<Fragment> distinct =
        IntStream.range(0, spans.size())
            .filter(i -> !snapshot.repeats.get(i))
            .mapToObj(spans::get)
            .toList();
    for (Fragment span : distinct) {
      if (distinct.stream()
              .noneMatch(
                  other ->
                      other.series.equals(span.series)
                          && other.contains(zone, span.from, span.to)
                          && !span.contains(zone, other.from, other.to))
          && span.series.precedes(zone, span.from, span.to)) {
        state.multisets.markDistinct(zone, span.series.array(), span.from, span.to);
      }
    }
    return state;
  }
}
