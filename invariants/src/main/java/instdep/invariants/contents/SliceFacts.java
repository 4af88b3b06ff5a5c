package instdep.invariants.contents;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;

/**
 * States what is known of one index array, for each slice of which more is known than of a larger.
 */
final class SliceFacts {
  private SliceFacts() {}

  /** What is known of a slice, with its values relative to one named value. */
  private record Entry(Fragment slice, Interval values, Interval steps, boolean injective) {
    boolean isTrivial() {
      return values.isEmpty()
          || (values.equals(Interval.ALL) && steps.equals(Interval.ALL) && !injective);
    }

    boolean implies(Entry other) {
      // Within a strictly monotone slice, the parts have tighter ranges that add little.
      return (steps.excludesZero()
              && values.isBounded() == other.values.isBounded()
              && (other.steps.equals(steps) || other.steps.equals(Interval.ALL)))
          || (values.meet(other.values).equals(values)
              && steps.meet(other.steps).equals(steps)
              && (injective || !other.injective));
    }
  }

  static List<SliceFact> of(ScalarNames names, Ref array) {
    ContentState state = names.state;
    SliceDiagram cells = new SliceDiagram(state, Series.cells(array));
    Steps steps = new Steps(state, array);
    Map<Bound, OffsetScalar> named = names.independent();
    List<OffsetScalar> bases = List.copyOf(named.values());
    List<Fragment> slices = names.slices(Series.cells(array));
    List<List<Interval>> values =
        slices.stream().map(slice -> cells.ranges(slice.from, slice.to, bases)).toList();
    List<SliceFact> facts = new ArrayList<>();
    int base = 0;
    for (Bound name : named.keySet()) {
      List<Entry> entries = new ArrayList<>();
      for (int i = 0; i < slices.size(); i++) {
        Fragment slice = slices.get(i);
        Interval absolute = values.get(i).get(0);
        if (base > 0 || slice.isSingle(state.zone)) {
          entries.add(
              new Entry(
                  slice,
                  base == 0
                      ? absolute
                      : beyond(
                          values.get(i).get(base), absolute, state.range(bases.get(base).term())),
                  Interval.ALL,
                  false));
        } else {
          Interval step = steps.within(slice.from, slice.to);
          entries.add(
              new Entry(
                  slice,
                  absolute,
                  step.isEmpty() ? Interval.ALL : step,
                  steps.isInjective(slice.from, slice.to)));
        }
      }
      entries.stream()
          .filter(
              entry ->
                  !entry.isTrivial()
                      && entries.stream()
                          .noneMatch(
                              other ->
                                  other.implies(entry) && names.isInside(entry.slice, other.slice)))
          .forEach(entry -> facts.add(fact(entry, name, names)));
      base++;
    }
    return facts;
  }

  private static SliceFact fact(Entry entry, Bound base, ScalarNames names) {
    return new SliceFact(
        Objects.requireNonNull(names.spell(entry.slice.from)),
        names.spellEnd(entry.slice),
        entry.values.min() == Zone.NEVER ? null : base.plus(entry.values.min()),
        entry.values.max() == Zone.INF ? null : base.plus(entry.values.max()),
        entry.steps.min() == Zone.NEVER ? OptionalLong.empty() : OptionalLong.of(entry.steps.min()),
        entry.steps.max() == Zone.INF ? OptionalLong.empty() : OptionalLong.of(entry.steps.max()),
        entry.injective);
  }

  /** Those bounds relative to a value that do not follow from constant ones. */
  private static Interval beyond(Interval relative, Interval absolute, Interval base) {
    if (relative.isEmpty()) {
      return relative;
    }
    long above = Zone.sum(absolute.max(), Interval.negate(base.min()));
    long below = Zone.sum(Interval.negate(absolute.min()), base.max());
    return Interval.of(
        relative.max() < above ? relative.max() : Zone.INF,
        Interval.negate(relative.min()) < below ? Interval.negate(relative.min()) : Zone.INF);
  }
}
