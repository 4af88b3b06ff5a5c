package instdep.invariants.ranges;

import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Machine;
import instdep.model.Type;
import instdep.solver.fixpoint.Lattice;
import java.math.BigInteger;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** The lattice of intervals. Widening sends a bound that moved outward to the next threshold. */
final class Intervals implements Lattice<Interval> {
  private final NavigableSet<BigInteger> thresholds = new TreeSet<>();

  /**
   * The thresholds are the machine's limits. With {@code refined} they include the numbers next to
   * those, where a counter can still step without wrapping around, and -1 and 0.
   */
  Intervals(Machine machine, boolean refined) {
    for (Interval limits :
        List.of(
            Interval.ALL, machine.range(Type.Primitive.INT), machine.range(Type.Primitive.LONG))) {
      thresholds.addAll(List.of(limits.low(), limits.high()));
      if (refined) {
        thresholds.addAll(
            List.of(
                limits.low().add(BigInteger.ONE),
                limits.high().subtract(BigInteger.ONE),
                BigInteger.ZERO,
                BigInteger.ONE.negate()));
      }
    }
  }

  @Override
  public Interval bottom() {
    return Interval.EMPTY;
  }

  @Override
  public boolean lessOrEqual(Interval a, Interval b) {
    return b.contains(a);
  }

  @Override
  public Interval join(Interval a, Interval b) {
    return a.section(b);
  }

  @Override
  public Interval widen(Interval previous, Interval next) {
    if (previous.isEmpty() || previous.contains(next)) {
      return next;
    }
    return new Interval(
        next.low().equals(previous.low()) ? next.low() : thresholds.floor(next.low()),
        next.high().equals(previous.high()) ? next.high() : thresholds.ceiling(next.high()));
  }

  @Override
  public Interval narrow(Interval previous, Interval next) {
    return narrow(previous, next, Interval.ALL);
  }

  /**
   * Takes the new value for a bound that is a threshold, or at which the limits cut a widening
   * short.
   */
  Interval narrow(Interval previous, Interval next, Interval limits) {
    if (next.isEmpty()) {
      return next;
    }
    boolean low = thresholds.contains(previous.low()) || previous.low().equals(limits.low());
    boolean high = thresholds.contains(previous.high()) || previous.high().equals(limits.high());
    return new Interval(low ? next.low() : previous.low(), high ? next.high() : previous.high());
  }
}
