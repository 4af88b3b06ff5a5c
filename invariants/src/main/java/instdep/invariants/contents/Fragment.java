package instdep.invariants.contents;

/**
 * The values of a series from one bound up to another: an edge of a slice diagram, and the variable
 * that summarizes it in a zone. Compared by identity.
 */
final class Fragment {
  final Series series;
  final OffsetScalar from;
  final OffsetScalar to;

  Fragment(Series series, OffsetScalar from, OffsetScalar to) {
    this.series = series;
    this.from = from;
    this.to = to;
  }

  boolean isEmpty(Zone zone) {
    return series.isEmpty(zone, from, to);
  }

  /** Whether it is the one index {@code from}, if that exists. */
  boolean isSingle(Zone zone) {
    return zone.same(to, from.plus(1));
  }

  boolean isDisjoint(Zone zone, OffsetScalar start, OffsetScalar end) {
    return series.precedes(zone, to, start) || series.precedes(zone, end, from);
  }

  boolean contains(Zone zone, OffsetScalar start, OffsetScalar end) {
    return series.precedes(zone, from, start) && series.precedes(zone, end, to);
  }

  boolean spans(Zone zone, OffsetScalar start, OffsetScalar end) {
    return series.coincide(zone, from, start) && series.coincide(zone, to, end);
  }

  @Override
  public String toString() {
    return "[" + from + ".." + to + ")";
  }
}
