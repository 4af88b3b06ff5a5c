package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one library method does. */
public interface Effect {
  /**
   * Whether it stands for code that the caller supplies, and so is a foreign call. For the methods
   * of {@code Object}, {@link #expand} then gives that class's own code.
   */
  boolean isCallback();

  /**
   * Whether it holds for any subclass that inherits the method. Otherwise the library's code may
   * call methods that a subclass overrides, as {@code AbstractList.contains} calls {@code get}.
   */
  boolean isInheritable();

  /**
   * Emits the statements of one call.
   *
   * @param operands the receiver unless the method is static (for a constructor, the new object),
   *     then the arguments, converted to the parameters' types and with varargs packed
   * @param result the call's erased static type; {@code void} for a constructor. That of an
   *     immutable class is instead expanded as a static method, which returns the object.
   * @return a value of that type, or null for {@code void}
   */
  @Nullable Expr expand(List<Operand> operands, Type result, Emitter out);
}
