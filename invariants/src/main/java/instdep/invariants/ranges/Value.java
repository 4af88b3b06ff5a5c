package instdep.invariants.ranges;

import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Operand;

/** What a slot may hold: a number of the range, or with {@code mayBeUnset} also nothing yet. */
record Value(boolean mayBeUnset, Interval range) {
  static Value set(Interval range) {
    return new Value(false, range);
  }

  /** All that the operand's type allows. */
  static Value top(Operand operand) {
    return new Value(operand.mayBeUnset(), operand.range());
  }

  boolean isBottom() {
    return !mayBeUnset && range.isEmpty();
  }

  boolean contains(Value other) {
    return (mayBeUnset || !other.mayBeUnset) && range.contains(other.range);
  }

  Value join(Value other) {
    return contains(other)
        ? this
        : new Value(mayBeUnset || other.mayBeUnset, range.hull(other.range));
  }

  Value meet(Value other) {
    return other.contains(this)
        ? this
        : new Value(mayBeUnset && other.mayBeUnset, range.meet(other.range));
  }

  @Override
  public String toString() {
    return !mayBeUnset ? "SET" + range : range.isEmpty() ? "UNSET" : "MAYBE" + range;
  }
}
