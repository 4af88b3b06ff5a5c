package instdep.invariants.ranges;

import instdep.solver.fixpoint.Lattice;
import java.math.BigInteger;
import java.util.stream.Stream;

/** The lattice of the states below a limit, which no widening passes. */
record RangeLattice(Intervals intervals, RangeState limit) implements Lattice<RangeState> {
  @Override
  public RangeState bottom() {
    return RangeState.BOTTOM;
  }

  @Override
  public boolean lessOrEqual(RangeState a, RangeState b) {
    return a.lessOrEqual(b);
  }

  @Override
  public RangeState join(RangeState a, RangeState b) {
    return a.join(b);
  }

  @Override
  public RangeState widen(RangeState previous, RangeState next) {
    return next.mapValues(
            (slot, value) ->
                new SlotValue(
                    value.mayBeUnset(),
                    intervals.widen(previous.range(slot), value.range()).meet(slot.range())))
        .with(
            Differences.NONE.with(
                next.differences().entries().stream()
                    .flatMap(entry -> widen(previous, entry))
                    .toList()))
        .meet(limit);
  }

  /**
   * A difference that grew goes to 0, then to 1, which is where loop tests leave a counter, and
   * then goes.
   */
  private static Stream<Differences.Entry> widen(RangeState previous, Differences.Entry entry) {
    if (previous.bound(entry.x(), entry.y()).compareTo(BigInteger.valueOf(entry.bound())) >= 0) {
      return Stream.of(entry);
    }
    return entry.bound() > 1
        ? Stream.empty()
        : Stream.of(new Differences.Entry(entry.x(), entry.y(), Math.max(entry.bound(), 0)));
  }

  @Override
  public RangeState narrow(RangeState previous, RangeState next) {
    return next.mapValues(
            (slot, value) ->
                new SlotValue(
                    value.mayBeUnset(),
                    intervals.narrow(previous.range(slot), value.range(), limit.range(slot))))
        .with(
            previous
                .differences()
                .with(
                    next.differences()
                        .filter(entry -> !previous.differences().bounds(entry.x(), entry.y()))
                        .entries()));
  }
}
