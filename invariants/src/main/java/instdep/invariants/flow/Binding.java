package instdep.invariants.flow;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The slots or constants that hold a Java value.
 *
 * @param value null for a floating-point number
 * @param length null unless the type is an array's
 */
public record Binding(@Nullable Operand value, @Nullable Operand length) {
  static final Binding NONE = new Binding(null, null);

  static Binding of(Operand value) {
    return new Binding(value, null);
  }

  /** The value and the length, as far as it has them. */
  public List<Operand> parts() {
    return Stream.of(value, length).filter(Objects::nonNull).toList();
  }

  Operand tracked() {
    return Objects.requireNonNull(value);
  }

  boolean mayBeUnset() {
    return value != null && value.mayBeUnset();
  }
}
