package instdep.frontend.effects;

import instdep.model.Expr;
import instdep.model.Type;
import java.util.List;

/**
 * A receiver or an argument.
 *
 * @param contents the erased static types of what it holds: the type arguments of a generic class,
 *     or the types of the arguments packed into a varargs array. Empty if they are not known.
 */
public record Operand(Expr value, List<Type> contents) {
  /** An operand of whose contents nothing is known. */
  public static Operand of(Expr value) {
    return new Operand(value, List.of());
  }
}
