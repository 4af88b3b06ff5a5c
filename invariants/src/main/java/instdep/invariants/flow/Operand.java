package instdep.invariants.flow;

import java.util.function.Consumer;

/** An expression over the mathematical integers, which cannot fail. */
public sealed interface Operand
    permits Slot, Operand.Constant, Operand.Unset, Operand.Operation, Operand.Wrap {

  /** The values that the types alone allow. */
  Interval range();

  default boolean mayBeUnset() {
    return false;
  }

  default void forEachSlot(Consumer<Slot> action) {}

  /** How deeply operations nest in it. */
  default int depth() {
    return 0;
  }

  /** A number; or, as the whole right side of an assignment, any number of a range. */
  record Constant(Interval range) implements Operand {
    public static final Constant ZERO = new Constant(Interval.ZERO);
    public static final Constant ONE = new Constant(Interval.ONE);

    @Override
    public String toString() {
      return range.isSingle() ? range.low().toString() : range.toString();
    }
  }

  /** No value yet. It is only ever moved. */
  record Unset() implements Operand {
    @Override
    public Interval range() {
      return Interval.EMPTY;
    }

    @Override
    public boolean mayBeUnset() {
      return true;
    }
  }

  /** An operation without overflow. */
  record Operation(Operator operator, Operand left, Operand right) implements Operand {
    @Override
    public Interval range() {
      return operator.apply(left.range(), right.range());
    }

    @Override
    public void forEachSlot(Consumer<Slot> action) {
      left.forEachSlot(action);
      right.forEachSlot(action);
    }

    @Override
    public int depth() {
      return 1 + Math.max(left.depth(), right.depth());
    }

    @Override
    public String toString() {
      return operator.format(left, right);
    }
  }

  /**
   * The operand, reduced modulo the size of the range into the range.
   *
   * @param checked whether checks have made sure that it lies there already
   */
  record Wrap(Operand operand, Interval range, boolean checked) implements Operand {
    @Override
    public void forEachSlot(Consumer<Slot> action) {
      operand.forEachSlot(action);
    }

    @Override
    public int depth() {
      return operand.depth();
    }

    @Override
    public String toString() {
      return operand.toString();
    }
  }
}
