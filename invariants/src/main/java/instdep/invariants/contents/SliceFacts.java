package instdep.invariants.contents;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;

/**
 * States what is known of one index array, for each slice of which more is known than of a larger.
 */
final class SliceFacts {
  private SliceFacts() {}

  /** What is known of a slice, with its values relative to one scalar. */
  private record Entry(Fragment slice, Interval values, Interval steps, boolean injective) {
    boolean implies(Entry other) {
      // Within a strictly monotone slice, the parts have tighter ranges that add little.
      boolean monotone = steps.min() > 0 || steps.max() < 0;
      return (monotone && values.isBounded() == other.values.isBounded())
          || (values.meet(other.values).equals(values)
              && steps.meet(other.steps).equals(steps)
              && (injective || !other.injective));
    }
  }

  static List<SliceFact> of(Names names, Ref array) {
    State state = names.state;
    Diagram cells = new Diagram(state, Series.cells(array));
    Steps steps = new Steps(state, array);
    List<Fragment> slices = names.slices(Series.cells(array));
    List<SliceFact> facts = new ArrayList<>();
    names
        .independent()
        .forEach(
            (name, base) -> {
              Interval baseValues = state.range(base.term());
              List<Entry> entries = new ArrayList<>();
              for (Fragment slice : slices) {
                Interval values = cells.range(slice.from, slice.to, base.scalar());
                if (base.isConstant()) {
                  boolean single = state.zone.atMost(slice.to, slice.from.plus(1));
                  entries.add(
                      new Entry(
                          slice,
                          values,
                          single ? Interval.ALL : steps.within(slice.from, slice.to),
                          !single && steps.isInjective(slice.from, slice.to)));
                } else {
                  entries.add(
                      new Entry(
                          slice,
                          beyond(
                              values,
                              cells.range(slice.from, slice.to, Scalar.ZERO),
                              baseValues,
                              base),
                          Interval.ALL,
                          false));
                }
              }
              for (Entry entry : entries) {
                boolean trivial =
                    new Entry(entry.slice, Interval.ALL, Interval.ALL, false).implies(entry);
                if (!trivial
                    && !entry.values.isEmpty()
                    && !names.isInside(
                        entry.slice,
                        entries.stream().filter(other -> other.implies(entry)).map(Entry::slice))) {
                  Bound origin = name.plus(-base.offset());
                  Interval known = entry.steps.isEmpty() ? Interval.ALL : entry.steps;
                  facts.add(
                      new SliceFact(
                          Objects.requireNonNull(names.spell(entry.slice.from)),
                          names.spellEnd(entry.slice),
                          entry.values.min() == Zone.NEVER ? null : origin.plus(entry.values.min()),
                          entry.values.max() == Zone.INF ? null : origin.plus(entry.values.max()),
                          known.min() == Zone.NEVER
                              ? OptionalLong.empty()
                              : OptionalLong.of(known.min()),
                          known.max() == Zone.INF
                              ? OptionalLong.empty()
                              : OptionalLong.of(known.max()),
                          entry.injective));
                }
              }
            });
    return facts;
  }

  /** Those bounds relative to a scalar that do not follow from constant ones. */
  private static Interval beyond(
      Interval relative, Interval absolute, Interval baseValues, Point base) {
    long above =
        Zone.sum(Zone.sum(absolute.max(), Interval.negate(baseValues.min())), base.offset());
    long below =
        Zone.sum(Zone.sum(Interval.negate(absolute.min()), baseValues.max()), -base.offset());
    return Interval.of(
        relative.max() < above ? relative.max() : Zone.INF,
        Interval.negate(relative.min()) < below ? Interval.negate(relative.min()) : Zone.INF);
  }
}
