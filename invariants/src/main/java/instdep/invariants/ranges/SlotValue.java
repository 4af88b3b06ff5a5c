package instdep.invariants.ranges;

import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Operand;

/** What a slot may hold: a number of the range, or with {@code mayBeUnset} also nothing yet. */
record SlotValue(boolean mayBeUnset, Interval range) {
  static SlotValue set(Interval range) {
    return new SlotValue(false, range);
  }

  /** All that the operand's type allows. */
  static SlotValue top(Operand operand) {
    return new SlotValue(operand.mayBeUnset(), operand.range());
  }

  boolean isBottom() {
    return !mayBeUnset && range.isEmpty();
  }

  boolean contains(SlotValue other) {
    return (mayBeUnset || !other.mayBeUnset) && range.contains(other.range);
  }

  SlotValue join(SlotValue other) {
    return contains(other)
        ? this
        : new SlotValue(mayBeUnset || other.mayBeUnset, range.section(other.range));
  }

  SlotValue meet(SlotValue other) {
    return other.contains(this)
        ? this
        : new SlotValue(mayBeUnset && other.mayBeUnset, range.meet(other.range));
  }

  @Override
  public String toString() {
    return !mayBeUnset ? "SET" + range : range.isEmpty() ? "UNSET" : "MAYBE" + range;
  }
}
