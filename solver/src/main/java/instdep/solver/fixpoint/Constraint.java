package instdep.solver.fixpoint;

import java.util.List;
import java.util.function.Function;

/** {@code target = rightSide} or {@code target ⊒ rightSide}. */
public final class Constraint<V> {
  final int index;
  final Unknown<V> target;
  final boolean equality;
  final List<Unknown<?>> inputs;
  final Function<Values, V> rightSide;

  /** Whether the right side is bottom for as long as any input is. */
  final boolean strict;

  Constraint(
      int index,
      Unknown<V> target,
      boolean equality,
      List<Unknown<?>> inputs,
      Function<Values, V> rightSide,
      boolean strict) {
    this.index = index;
    this.target = target;
    this.equality = equality;
    this.inputs = inputs;
    this.rightSide = rightSide;
    this.strict = strict;
  }

  @Override
  public String toString() {
    return target + (equality ? " = f" : " >= f") + inputs;
  }
}
