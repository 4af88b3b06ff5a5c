package instdep.dependence.update;

import instdep.model.Expr;
import instdep.model.Type;
import instdep.model.Type.Primitive;

/** Which conversions keep a number's value. */
final class Widths {
  private Widths() {}

  /** Whether each value of the first type is one of the second. */
  static boolean fits(Type narrow, Type wide) {
    if (narrow.equals(wide)) {
      return true;
    }
    if (!(narrow instanceof Primitive from && wide instanceof Primitive to)) {
      return false;
    }
    if (from.isIntegral()) {
      return to.isIntegral()
          ? to.min() <= from.min() && from.max() <= to.max()
          : to.isFloating() && from.bits() <= (to == Primitive.DOUBLE ? 32 : 16);
    }
    return from == Primitive.FLOAT && to == Primitive.DOUBLE;
  }

  /** Whether the type can hold the value of the expression. */
  static boolean holds(Type type, Expr value) {
    Expr plain = withoutWidening(value);
    if (plain instanceof Expr.Int constant && type instanceof Primitive to && to.isIntegral()) {
      return to.min() <= constant.value() && constant.value() <= to.max();
    }
    return fits(plain.type(), type);
  }

  static Expr withoutWidening(Expr value) {
    return value instanceof Expr.Cast cast && fits(cast.operand().type(), cast.type())
        ? withoutWidening(cast.operand())
        : value;
  }
}
