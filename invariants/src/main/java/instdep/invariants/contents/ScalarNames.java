package instdep.invariants.contents;

import instdep.model.Expr;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Spells the scalars and arrays of a state with the variables of the program. */
final class ScalarNames {
  final ContentState state;
  private final Map<Ref, Var> arrays = new LinkedHashMap<>();

  private final Map<Series, List<Fragment>> slices = new HashMap<>();

  /** Zero, then the variables, then the lengths. */
  private final Map<Bound, OffsetScalar> points = new LinkedHashMap<>();

  ScalarNames(ContentState state, Predicate<Var> usable) {
    this.state = state;
    points.put(new Bound(null, 0), OffsetScalar.ZERO);
    for (Var variable : variables(state.numbers.keySet(), usable)) {
      if (variable.type().isIntegral()) {
        points.put(
            new Bound(variable, 0),
            state.point(Objects.requireNonNull(state.numbers.get(variable))));
      }
    }
    for (Var variable : variables(state.refs.keySet(), usable)) {
      Ref ref = Objects.requireNonNull(state.refs.get(variable));
      if (ref.type instanceof Type.Array && arrays.putIfAbsent(ref, variable) == null) {
        points.put(new Bound(new Expr.Length(variable, variable.span()), 0), state.length(ref));
      }
    }
  }

  private static List<Var> variables(Set<Object> keys, Predicate<Var> usable) {
    return keys.stream()
        .filter(Var.class::isInstance)
        .map(Var.class::cast)
        .filter(usable)
        .sorted(Comparator.comparingInt(Var::id))
        .toList();
  }

  Map<Ref, Var> arrays() {
    return arrays;
  }

  /** The named values, but for those at a constant distance from an earlier one. */
  Map<Bound, OffsetScalar> independent() {
    Map<Bound, OffsetScalar> kept = new LinkedHashMap<>();
    points.forEach(
        (name, point) -> {
          if (kept.values().stream().noneMatch(earlier -> distance(point, earlier).isConstant())) {
            kept.put(name, point);
          }
        });
    return kept;
  }

  private Interval distance(OffsetScalar a, OffsetScalar b) {
    return Interval.of(state.zone.difference(a, b), state.zone.difference(b, a));
  }

  /** The spelling with the least offset, if the point has one. */
  @Nullable Bound spell(OffsetScalar point) {
    Bound best = null;
    for (Map.Entry<Bound, OffsetScalar> named : points.entrySet()) {
      Interval distance = distance(point, named.getValue());
      if (distance.isConstant()
          && (best == null
              || (Math.abs(distance.min()) < Math.abs(best.offset())
                  && (best.base() != null || distance.min() == 0)))) {
        best = named.getKey().plus(distance.min());
      }
    }
    return best;
  }

  /** The slices of a series between those of its bounds and marks that can be spelled. */
  List<Fragment> slices(Series series) {
    return slices.computeIfAbsent(series, this::findSlices);
  }

  private List<Fragment> findSlices(Series series) {
    if (series.isCells()
        ? !state.arrays().contains(series.array())
        : state.fragments(series).isEmpty()) {
      return List.of();
    }
    Zone zone = state.zone;
    List<OffsetScalar> candidates =
        new ArrayList<>(
            List.of(
                series.first(),
                series
                    .array()
                    .end()
                    .plus(series.array().equals(series.other()) ? -series.shift() : 0)));
    state.fragments(series).forEach(edge -> candidates.addAll(List.of(edge.from, edge.to)));
    state.marks.stream()
        .filter(mark -> mark.array().equals(series.array()))
        .forEach(mark -> candidates.add(mark.point()));
    List<OffsetScalar> bounds = new ArrayList<>();
    for (OffsetScalar candidate : candidates) {
      if ((bounds.size() < 2 || spell(candidate) != null)
          && bounds.stream().noneMatch(known -> series.coincide(zone, known, candidate))) {
        bounds.add(candidate);
      }
    }
    return bounds.stream()
        .flatMap(
            from ->
                bounds.stream()
                    .filter(to -> !series.isEmpty(zone, from, to))
                    .map(to -> new Fragment(series, from, to)))
        .filter(slice -> slice.isSingle(zone) || mayHaveTwoCells(slice))
        .toList();
  }

  boolean mayHaveTwoCells(Fragment slice) {
    return Stream.of(slice.from, OffsetScalar.ZERO)
        .allMatch(
            from ->
                Stream.of(slice.to, slice.series.array().end())
                    .allMatch(to -> state.zone.difference(to, from) > 1));
  }

  /** An upper bound of {@code a - b} for when a slice is not empty. */
  long difference(OffsetScalar a, OffsetScalar b, Fragment slice) {
    Zone zone = state.zone;
    long best = zone.difference(a, b);
    for (OffsetScalar from : List.of(slice.from, OffsetScalar.ZERO)) {
      for (OffsetScalar to : List.of(slice.to, slice.series.array().end())) {
        best = Math.min(best, Zone.sum(zone.difference(a, from.plus(1)), zone.difference(to, b)));
      }
    }
    return best;
  }

  /** Spells the end of one of the slices, as the array's length if it is that. */
  Bound spellEnd(Fragment slice) {
    Var array = arrays.get(slice.series.array());
    if (slice.series.precedes(state.zone, slice.series.array().end(), slice.to)) {
      return array == null
          ? new Bound(null, Integer.MAX_VALUE)
          : new Bound(new Expr.Length(array, array.span()), 0);
    }
    return Objects.requireNonNull(spell(slice.to));
  }

  /** Spells one of the slices of a named array. */
  ContentFact.Slice spell(Fragment slice) {
    return new ContentFact.Slice(
        Objects.requireNonNull(arrays.get(slice.series.array())),
        Objects.requireNonNull(spell(slice.from)),
        Objects.requireNonNull(spell(slice.to)));
  }

  /** Whether a slice lies within another that may be larger. */
  boolean isInside(Fragment slice, Fragment other) {
    return other.series.equals(slice.series)
        && other.contains(state.zone, slice.from, slice.to)
        && !slice.contains(state.zone, other.from, other.to);
  }
}
