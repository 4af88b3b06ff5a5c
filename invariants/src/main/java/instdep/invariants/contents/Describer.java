package instdep.invariants.contents;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a state into facts, leaving out those that follow plainly from others. */
final class Describer {
  /** A slice with no more cells than this is a neighbourhood, of which little is worth saying. */
  static final int SHORT = 3;

  private final ScalarNames names;
  private final ContentState state;
  private final Zone zone;
  private final List<Bound> scalarNames;

  /** The named values, zero first. */
  private final List<OffsetScalar> scalars;

  private final Map<Series, SliceDiagram> diagrams = new HashMap<>();
  private final Map<Ref, Steps> steps = new HashMap<>();

  /** Slices whose every cell a relation with the index gives exactly. */
  private final List<Fragment> determined = new ArrayList<>();

  private final Set<ContentFact> facts = new LinkedHashSet<>();

  /** A slice, with the values of its members less each named value. */
  private record Row(Fragment slice, List<Interval> values, boolean strictlyMonotone) {
    /** The bound on {@code slice - scalar} if {@code above}, else on the reverse. */
    long bound(int scalar, boolean above) {
      return above ? values.get(scalar).max() : Interval.negate(values.get(scalar).min());
    }
  }

  private Describer(ScalarNames names) {
    this.names = names;
    state = names.state;
    zone = state.zone;
    Map<Bound, OffsetScalar> independent = names.independent();
    scalarNames = List.copyOf(independent.keySet());
    scalars = List.copyOf(independent.values());
  }

  static List<ContentFact> describe(ScalarNames names) {
    Describer describer = new Describer(names);
    List<Ref> arrays = names.arrays().keySet().stream().filter(array -> array.tracked).toList();
    List<Series> relations =
        names.state.relations.stream()
            .filter(
                relation ->
                    arrays.contains(relation.array())
                        && (relation.other() == null || arrays.contains(relation.other())))
            .toList();
    Stream.of(
            relations.stream().filter(relation -> relation.slope() != 0),
            arrays.stream().map(Series::cells),
            relations.stream().filter(relation -> relation.slope() == 0))
        .flatMap(Function.identity())
        .forEach(describer::compareWithScalars);
    arrays.forEach(describer::distinct);
    describer.facts.addAll(
        new Orders(names, describer::steps, describer::isDetermined).find(arrays));
    arrays.forEach(array -> describer.facts.addAll(Permutations.find(names, array, arrays)));
    return List.copyOf(describer.facts);
  }

  private SliceDiagram diagram(Series series) {
    return diagrams.computeIfAbsent(series, key -> new SliceDiagram(state, key));
  }

  private Steps steps(Ref array) {
    return steps.computeIfAbsent(array, key -> new Steps(state, key));
  }

  private boolean isStrictlyMonotone(Fragment slice) {
    return slice.series.isCells()
        && !slice.isSingle(zone)
        && steps(slice.series.array()).within(slice.from, slice.to).excludesZero();
  }

  private boolean isDetermined(Fragment slice) {
    Series series = slice.series;
    return (series.other() == null || series.array().equals(series.other()))
        && determined.stream()
            .anyMatch(
                known ->
                    known.series.array().equals(series.array())
                        && series.precedes(zone, known.from, slice.from)
                        && series.precedes(zone, slice.to.plus(series.shift()), known.to));
  }

  private void compareWithScalars(Series series) {
    List<Row> rows = new ArrayList<>();
    for (Fragment slice : names.slices(series)) {
      if (series.isCells()
          || (names.mayHaveTwoCells(slice)
              && (slice.from.isConstant() || zone.difference(slice.to, slice.from) > SHORT))) {
        List<Interval> values = diagram(series).ranges(slice.from, slice.to, scalars);
        if (values.stream().noneMatch(Interval::isEmpty)
            && !values.stream().allMatch(Interval.ALL::equals)) {
          rows.add(new Row(slice, values, isStrictlyMonotone(slice)));
        }
      }
    }
    for (Row row : rows) {
      List<Row> wider =
          rows.stream().filter(other -> names.isInside(row.slice, other.slice)).toList();
      for (int v = 0; v < scalars.size() && !isDetermined(row.slice); v++) {
        compare(row, v, wider);
      }
    }
  }

  private void compare(Row row, int scalar, List<Row> wider) {
    Series series = row.slice.series;
    Interval values = row.values.get(scalar);
    if (!values.isConstant() && !series.isCells() && (scalar != 0 || series.slope() != 0)) {
      return;
    }
    boolean above = isWorthStating(row, scalar, true, wider);
    boolean below = isWorthStating(row, scalar, false, wider);
    Bound name = scalarNames.get(scalar);
    if ((above || below) && values.isConstant()) {
      state(row.slice, ContentFact.Relation.EQUAL, name.plus(values.max()));
      if (series.slope() != 0) {
        determined.add(row.slice);
      }
      return;
    }
    if (above) {
      state(row.slice, ContentFact.Relation.AT_MOST, name.plus(values.max()));
    }
    if (below) {
      state(row.slice, ContentFact.Relation.AT_LEAST, name.plus(values.min()));
    }
  }

  private boolean isWorthStating(Row row, int scalar, boolean above, List<Row> wider) {
    long bound = row.bound(scalar, above);
    boolean exact = row.values.get(scalar).isConstant();
    if (bound == Zone.INF
        || wider.stream()
            .anyMatch(
                other ->
                    other.bound(scalar, above) <= bound
                        || (!exact
                            && other.strictlyMonotone
                            && other.bound(scalar, above) != Zone.INF))) {
      return false;
    }
    // Beside a constant bound, one like "a[0..n) <= m + 2" is an accident of small cases.
    if (!exact
        && (bound > Integer.MAX_VALUE / 2
            || (scalar != 0 && row.bound(0, above) != Zone.INF && bound != 0 && bound != -1))) {
      return false;
    }
    for (int via = 0; via < scalars.size(); via++) {
      long rest =
          names.difference(
              scalars.get(above ? via : scalar), scalars.get(above ? scalar : via), row.slice);
      if (via != scalar
          && (!exact || (via < scalar && row.values.get(via).isConstant()))
          && Zone.sum(row.bound(via, above), rest) <= bound) {
        return false;
      }
    }
    return !followsFromCells(row.slice, bound, above);
  }

  /**
   * Whether a bound on the difference of two cells says little beyond the values that they may
   * have.
   */
  private boolean followsFromCells(Fragment slice, long bound, boolean above) {
    Ref other = slice.series.other();
    if (other == null) {
      return false;
    }
    long shift = slice.series.shift();
    List<Interval> left =
        diagram(Series.cells(slice.series.array())).ranges(slice.from, slice.to, scalars);
    List<Interval> right =
        diagram(Series.cells(other)).ranges(slice.from.plus(shift), slice.to.plus(shift), scalars);
    return IntStream.range(0, scalars.size())
        .anyMatch(
            v -> {
              Interval high = (above ? left : right).get(v);
              Interval low = (above ? right : left).get(v);
              return (high.isBounded() && low.isBounded() && bound > 0)
                  || Zone.sum(high.max(), Interval.negate(low.min())) <= bound;
            });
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

  private void distinct(Ref array) {
    List<Fragment> found =
        names.slices(Series.cells(array)).stream()
            .filter(
                slice ->
                    zone.difference(slice.to, slice.from) > SHORT
                        && steps(array).isInjective(slice.from, slice.to))
            .toList();
    for (Fragment slice : found) {
      if (found.stream().noneMatch(other -> names.isInside(slice, other))
          && !isStrictlyMonotone(slice)) {
        facts.add(new ContentFact.Distinct(names.spell(slice)));
      }
    }
  }
}
