package instdep.invariants.contents;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Finds the largest pairs of slices of which one lies wholly below the other. */
final class Orders {
  private final ScalarNames names;
  private final ContentState state;
  private final Zone zone;
  private final List<OffsetScalar> scalars;
  private final Function<Ref, Steps> steps;
  private final Predicate<Fragment> isDetermined;

  /** One slice below another. */
  private record Pair(Fragment low, Fragment high, long bound) {}

  Orders(ScalarNames names, Function<Ref, Steps> steps, Predicate<Fragment> isDetermined) {
    this.names = names;
    this.steps = steps;
    this.isDetermined = isDetermined;
    state = names.state;
    zone = state.zone;
    scalars = List.copyOf(names.independent().values());
  }

  List<ContentFact> find(List<Ref> arrays) {
    List<Fragment> edges = state.fragments.stream().filter(edge -> edge.series.isCells()).toList();
    Map<Fragment, Fragment> slices = new LinkedHashMap<>();
    for (Ref array : arrays) {
      Series cells = Series.cells(array);
      if (state.fragments(cells).stream()
          .anyMatch(
              own ->
                  edges.stream()
                      .anyMatch(
                          other ->
                              !own.equals(other) && (isNews(own, other) || isNews(other, own))))) {
        SliceDiagram diagram = new SliceDiagram(state, cells);
        names.slices(cells).stream()
            .filter(
                slice ->
                    (slice.from.isConstant() || cells.precedes(zone, slice.from, slice.to))
                        && !isDetermined.test(slice))
            .forEach(
                slice ->
                    Optional.ofNullable(diagram.build(slice.from, slice.to, true))
                        .ifPresent(built -> slices.put(slice, built)));
      }
    }
    List<Pair> pairs = new ArrayList<>();
    slices.forEach(
        (low, lowSummary) ->
            slices.forEach(
                (high, highSummary) -> {
                  if (!low.equals(high)
                      && isNews(lowSummary, highSummary)
                      && areComparable(low, high)) {
                    pairs.add(
                        new Pair(
                            low, high, zone.get(zone.index(lowSummary), zone.index(highSummary))));
                  }
                }));
    return pairs.stream()
        .filter(
            pair ->
                pairs.stream().noneMatch(other -> subsumes(other, pair)) && !followsFromSteps(pair))
        .<ContentFact>map(
            pair ->
                new ContentFact.Order(names.spell(pair.low), names.spell(pair.high), pair.bound))
        .toList();
  }

  private boolean subsumes(Pair wide, Pair narrow) {
    return wide.bound <= narrow.bound
        && (wide.low.equals(narrow.low)
            ? names.isInside(narrow.high, wide.high)
            : wide.high.equals(narrow.high) && names.isInside(narrow.low, wide.low));
  }

  /** Whether one summary is at most another, and not because a named value lies between them. */
  private boolean isNews(Fragment low, Fragment high) {
    int u = zone.index(low);
    int v = zone.index(high);
    long bound = zone.get(u, v);
    return bound <= 0
        && bound != Zone.NEVER
        && scalars.stream()
            .map(point -> zone.index(point.scalar()))
            .noneMatch(w -> Zone.sum(zone.get(u, w), zone.get(w, v)) <= bound);
  }

  /** Slices are compared if they lie apart, or if one is a cell somewhere within the other. */
  private boolean areComparable(Fragment a, Fragment b) {
    if (!a.series.equals(b.series)) {
      return isLong(a) || isLong(b);
    }
    return (isLong(a) || isLong(b) || zone.same(a.to, b.from) || zone.same(b.to, a.from))
        && (a.isDisjoint(zone, b.from, b.to) || isInterior(a, b) || isInterior(b, a));
  }

  private boolean isLong(Fragment slice) {
    return zone.difference(slice.to, slice.from) > Describer.SHORT;
  }

  private boolean isInterior(Fragment cell, Fragment slice) {
    return cell.isSingle(zone)
        && !cell.from.isConstant()
        && zone.difference(slice.to, cell.to) > Describer.SHORT
        && zone.difference(cell.from, slice.from) > Describer.SHORT;
  }

  private boolean followsFromSteps(Pair pair) {
    Series cells = pair.low.series;
    if (!cells.equals(pair.high.series)
        || !pair.low.isDisjoint(zone, pair.high.from, pair.high.to)
        || !(isLong(pair.low) || isLong(pair.high))) {
      return false;
    }
    Steps known = steps.apply(cells.array());
    return cells.precedes(zone, pair.low.to, pair.high.from)
        ? known.within(pair.low.from, pair.high.to).min() >= 0
        : known.within(pair.high.from, pair.low.to).max() <= 0;
  }
}
