package instdep.transducers;

import instdep.model.Var;
import java.util.List;
import java.util.function.Function;

/** An integer or a reference, in terms of variables. */
public sealed interface Value permits Linear, HeapPath, Indeterminate {
  /** A value as a simpler one times a constant of the monoid. */
  record Product(Value variable, Address increment) {}

  /** The value that is just the variable. */
  static Value of(Var variable) {
    if (variable.type().isIntegral()) {
      return Linear.of(variable);
    }
    return variable.type().isReference()
        ? new HeapPath(variable, List.of())
        : Indeterminate.of(variable);
  }

  /** The variables that it mentions. */
  List<Var> variables();

  /** Replaces all the variables at once. */
  Value substitute(Function<Var, Value> replacement);

  /** Takes off the largest constant on the right, so that {@link #times} puts it back. */
  Product split();

  Value times(Address increment);
}
