package instdep.invariants.contents;

import instdep.invariants.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Turns a state into facts, leaving out those that follow plainly from others. */
final class Describer {
  /** A slice with no more cells than this is a neighbourhood, of which little is worth saying. */
  private static final int SHORT = 3;

  private final Map<Ref, Steps> steps = new HashMap<>();
  private final Names names;
  private final State state;
  private final Zone zone;
  private final Map<Bound, Point> scalars;

  /** The slices of which something is known, each with its variable in the zone. */
  private final Map<Fragment, Integer> slices = new LinkedHashMap<>();

  /** Slices whose every cell a relation with the index gives exactly. */
  private final List<Fragment> determined = new ArrayList<>();

  private final Set<ContentFact> facts = new LinkedHashSet<>();

  private Describer(Names names) {
    this.names = names;
    state = names.state;
    zone = state.zone;
    scalars = names.independent();
    scalars.values().forEach(point -> zone.index(point.scalar()));
  }

  static List<ContentFact> describe(Names names) {
    Describer describer = new Describer(names);
    List<Ref> arrays = names.arrays().keySet().stream().filter(array -> array.tracked).toList();
    arrays.forEach(array -> describer.build(Series.cells(array)));
    names.state.relations.stream()
        .filter(
            relation ->
                arrays.contains(relation.array())
                    && (relation.other() == null || arrays.contains(relation.other())))
        .forEach(describer::build);
    List<Fragment> all = List.copyOf(describer.slices.keySet());
    all.stream().filter(slice -> slice.series.slope() != 0).forEach(describer::compareWithScalars);
    all.stream().filter(slice -> slice.series.slope() == 0).forEach(describer::compareWithScalars);
    List<Fragment> cells = all.stream().filter(slice -> slice.series.isCells()).toList();
    cells.forEach(left -> cells.forEach(right -> describer.order(left, right)));
    arrays.forEach(describer::distinct);
    arrays.forEach(array -> describer.permutations(array, arrays));
    return List.copyOf(describer.facts);
  }

  private void build(Series series) {
    Diagram diagram = new Diagram(state, series);
    for (Fragment slice : names.slices(series)) {
      Fragment built = diagram.build(slice.from, slice.to, true);
      if (built != null) {
        int index = zone.index(built);
        zone.close(index);
        if (zone.get(index, index) >= 0) {
          slices.put(slice, index);
        }
      }
    }
  }

  private int index(Fragment slice) {
    return Objects.requireNonNull(slices.get(slice));
  }

  private boolean isDetermined(Fragment slice) {
    return determined.stream()
        .anyMatch(
            known ->
                known.series.array().equals(slice.series.array())
                    && (slice.series.other() == null
                        || slice.series.other().equals(slice.series.array()))
                    && slice.series.precedes(zone, known.from, slice.from)
                    && slice.series.precedes(zone, slice.to.plus(slice.series.shift()), known.to));
  }

  private void compareWithScalars(Fragment slice) {
    int u = index(slice);
    if (isDetermined(slice)
        || (!slice.series.isCells()
            && !slice.from.isConstant()
            && zone.difference(slice.to, slice.from) <= SHORT)
        || (!slice.series.isCells() && !names.mayHaveTwoCells(slice))) {
      return;
    }
    scalars.forEach(
        (name, point) -> {
          int v = zone.index(point.scalar());
          Interval values = zone.between(u, v);
          Bound origin = name.plus(-point.offset());
          boolean above = isWorthStating(slice, point, true);
          boolean below = isWorthStating(slice, point, false);
          if ((above || below) && values.isConstant()) {
            state(slice, ContentFact.Relation.EQUAL, origin.plus(values.max()));
            if (slice.series.slope() != 0) {
              determined.add(slice);
            }
          } else if (slice.series.isCells() || (v == 0 && slice.series.slope() == 0)) {
            if (above) {
              state(slice, ContentFact.Relation.AT_MOST, origin.plus(values.max()));
            }
            if (below) {
              state(slice, ContentFact.Relation.AT_LEAST, origin.plus(values.min()));
            }
          }
        });
  }

  /**
   * A slice's bound against a point: on {@code slice - point} if {@code above}, else on the
   * reverse.
   */
  private long bound(Fragment slice, Point point, boolean above) {
    int v = zone.index(point.scalar());
    return above
        ? Zone.sum(zone.get(index(slice), v), -point.offset())
        : Zone.sum(zone.get(v, index(slice)), point.offset());
  }

  private boolean isWorthStating(Fragment slice, Point point, boolean above) {
    long bound = bound(slice, point, above);
    boolean exact = zone.between(index(slice), zone.index(point.scalar())).isConstant();
    if (bound == Zone.INF
        || bound == Zone.NEVER
        || (!exact && bound > Integer.MAX_VALUE / 2)
        || followsFromCells(slice, bound, above)) {
      return false;
    }
    // Beside a constant bound, one like "a[0..n) <= m + 2" is an accident of small cases.
    if (!point.isConstant()
        && !exact
        && bound(slice, Point.ZERO, above) != Zone.INF
        && bound != 0
        && bound != -1) {
      return false;
    }
    for (Point via : scalars.values()) {
      long rest = above ? names.difference(via, point, slice) : names.difference(point, via, slice);
      if (!via.equals(point) && !exact && Zone.sum(bound(slice, via, above), rest) <= bound) {
        return false;
      }
    }
    return !names.isInside(
        slice,
        slices.keySet().stream()
            .filter(
                other ->
                    bound(other, point, above) <= bound
                        || (!exact
                            && bound(other, point, above) != Zone.INF
                            && other.series.isCells()
                            && isStrictlyMonotone(other))));
  }

  private Interval steps(Ref array, Point from, Point to) {
    return steps.computeIfAbsent(array, key -> new Steps(state, key)).within(from, to);
  }

  private boolean isStrictlyMonotone(Fragment slice) {
    Interval step = steps(slice.series.array(), slice.from, slice.to);
    return step.min() > 0 || step.max() < 0;
  }

  /**
   * Whether a bound on the difference of two cells says no more than the values that they may have.
   */
  private boolean followsFromCells(Fragment slice, long bound, boolean above) {
    Ref other = slice.series.other();
    if (other == null) {
      return false;
    }
    long shift = slice.series.shift();
    Diagram left = new Diagram(state, Series.cells(slice.series.array()));
    Diagram right = new Diagram(state, Series.cells(other));
    return scalars.values().stream()
        .anyMatch(
            point -> {
              Interval a = left.range(slice.from, slice.to, point.scalar());
              Interval b =
                  right.range(slice.from.plus(shift), slice.to.plus(shift), point.scalar());
              return (a.isBounded() && b.isBounded() && bound > 0)
                  || Zone.sum(above ? a.max() : b.max(), Interval.negate(above ? b.min() : a.min()))
                      <= bound;
            });
  }

  /** Whether there is a bound on {@code u - v} that does not follow through a named scalar. */
  private boolean isNews(int u, int v) {
    long bound = zone.get(u, v);
    return bound != Zone.INF
        && bound != Zone.NEVER
        && scalars.values().stream()
            .map(point -> zone.index(point.scalar()))
            .noneMatch(w -> Zone.sum(zone.get(u, w), zone.get(w, v)) <= bound);
  }

  private void state(Fragment slice, ContentFact.Relation relation, Bound value) {
    Series series = slice.series;
    facts.add(
        series.isCells()
            ? new ContentFact.Range(names.spell(slice), relation, value)
            : new ContentFact.Aligned(
                names.spell(slice),
                relation,
                series.other() == null ? null : names.arrays().get(series.other()),
                series.shift(),
                series.slope(),
                value));
  }

  private void order(Fragment left, Fragment right) {
    int u = index(left);
    int v = index(right);
    long bound = zone.get(u, v);
    if (bound > 0
        || u == v
        || !isNews(u, v)
        || isDetermined(left)
        || isDetermined(right)
        || !areComparable(left, right)
        || followsFromSteps(left, right)) {
      return;
    }
    if (!names.isInside(
            left,
            slices.keySet().stream()
                .filter(other -> zone.get(index(other), v) <= bound && areComparable(other, right)))
        && !names.isInside(
            right,
            slices.keySet().stream()
                .filter(
                    other -> zone.get(u, index(other)) <= bound && areComparable(left, other)))) {
      facts.add(new ContentFact.Order(names.spell(left), names.spell(right), bound));
    }
  }

  /** Slices are compared if they lie apart, or if one is a cell somewhere within the other. */
  private boolean areComparable(Fragment left, Fragment right) {
    if (!isInOrder(left) || !isInOrder(right)) {
      return false;
    }
    if (!left.series.equals(right.series)) {
      return !left.isSingle(zone) || !right.isSingle(zone);
    }
    return left.isDisjoint(zone, right.from, right.to)
        || isInterior(left, right)
        || isInterior(right, left);
  }

  private boolean isInOrder(Fragment slice) {
    return slice.series.precedes(zone, slice.from, slice.to);
  }

  private boolean isInterior(Fragment cell, Fragment slice) {
    return zone.difference(slice.to, slice.from) > SHORT
        && cell.isSingle(zone)
        && !cell.from.isConstant()
        && zone.difference(slice.to, cell.to) > SHORT
        && zone.difference(cell.from, slice.from) > SHORT;
  }

  private boolean followsFromSteps(Fragment left, Fragment right) {
    Ref array = left.series.array();
    return left.series.equals(right.series)
        && left.isDisjoint(zone, right.from, right.to)
        && (left.series.precedes(zone, left.to, right.from)
            ? steps(array, left.from, right.to).min() >= 0
            : steps(array, right.from, left.to).max() <= 0);
  }

  private void distinct(Ref array) {
    Steps known = new Steps(state, array);
    List<Fragment> found =
        names.slices(Series.cells(array)).stream()
            .filter(
                slice -> names.mayHaveTwoCells(slice) && known.isInjective(slice.from, slice.to))
            .toList();
    for (Fragment slice : found) {
      if (!isStrictlyMonotone(slice)
          && zone.difference(slice.to, slice.from) > SHORT
          && !names.isInside(slice, found.stream())) {
        facts.add(new ContentFact.Distinct(names.spell(slice)));
      }
    }
  }

  private void permutations(Ref array, List<Ref> arrays) {
    Term whole = state.bags.find(zone, new Bags.Prefix(array, array.end()));
    if (whole != null
        && whole.equals(state.bags.find(zone, new Bags.Initial(array)))
        && state.relations.contains(Series.sloped(array, 1))) {
      facts.add(new ContentFact.Permuted(Objects.requireNonNull(names.arrays().get(array))));
    }
    Map<Term, Fragment> parts = new LinkedHashMap<>();
    arrays.stream()
        .filter(other -> !other.equals(array))
        .forEach(other -> parts.putAll(prefixes(other)));
    Map<Fragment, List<Fragment>> found = new LinkedHashMap<>();
    prefixes(array)
        .forEach(
            (bag, prefix) ->
                parts.forEach(
                    (partBag, part) -> {
                      Fragment rest = parts.get(bag.minus(partBag));
                      if (bag.equals(partBag)
                          && part.series.array().length.compareTo(array.length) < 0
                          && !state.relations.contains(
                              Series.between(array, part.series.array(), 0))) {
                        found.putIfAbsent(prefix, List.of(part));
                      } else if (rest != null && !rest.series.equals(part.series)) {
                        found.putIfAbsent(prefix, List.of(part, rest));
                      }
                    }));
    found.forEach(
        (prefix, equal) -> {
          if (!names.isInside(prefix, found.keySet().stream())) {
            facts.add(
                new ContentFact.SameValues(
                    names.spell(prefix), equal.stream().map(names::spell).toList()));
          }
        });
  }

  /** The prefixes of an array by their multisets. */
  private Map<Term, Fragment> prefixes(Ref array) {
    Map<Term, Fragment> prefixes = new LinkedHashMap<>();
    for (Fragment slice : names.slices(Series.cells(array))) {
      Term bag =
          slice.from.equals(Point.ZERO)
              ? state.bags.find(zone, new Bags.Prefix(array, slice.to))
              : null;
      if (bag != null && !bag.isConstant()) {
        prefixes.putIfAbsent(bag, slice);
      }
    }
    return prefixes;
  }
}
