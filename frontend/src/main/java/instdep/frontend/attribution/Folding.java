package instdep.frontend.attribution;

import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.tree.Tree;
import instdep.model.Expr.Binary.Op;
import org.jspecify.annotations.Nullable;

/** Computes constant expressions. Values are as in {@link FieldSymbol#constant}. */
final class Folding {
  private Folding() {}

  /** A numeric conversion. */
  static Object convert(Object value, Primitive type) {
    if (!(value instanceof Number number)) {
      return value;
    }
    return switch (type) {
      case BYTE -> (Object) (long) (byte) number.intValue();
      case SHORT -> (Object) (long) (short) number.intValue();
      case CHAR -> (Object) (long) (char) number.intValue();
      case INT -> (Object) (long) number.intValue();
      case LONG -> (Object) number.longValue();
      case FLOAT -> (Object) (double) number.floatValue();
      case DOUBLE -> (Object) number.doubleValue();
      case BOOLEAN, VOID -> value;
    };
  }

  /** The text that concatenation makes of a constant. */
  static String text(Tree.Constant constant) {
    if (constant.value() instanceof Number number && constant.type() == Primitive.CHAR) {
      return String.valueOf((char) number.intValue());
    }
    return constant.value() instanceof Number number && constant.type() == Primitive.FLOAT
        ? String.valueOf(number.floatValue())
        : constant.value().toString();
  }

  /** The result of an operation on values of the given type, or null if it has none. */
  static @Nullable Object binary(Op op, Object left, Object right, Primitive type) {
    Object result = null;
    if (left instanceof Long a && right instanceof Long b) {
      result = integers(op, a, b, type == Primitive.LONG);
    } else if (left instanceof Double a && right instanceof Double b) {
      result = reals(op, a, b);
    } else if (left instanceof Boolean a && right instanceof Boolean b) {
      result =
          switch (op) {
            case AND -> a && b;
            case OR -> a || b;
            case EQ -> a.equals(b);
            default -> !a.equals(b);
          };
    }
    return result == null ? null : convert(result, type);
  }

  private static @Nullable Object integers(Op op, long a, long b, boolean wide) {
    int distance = (int) b & (wide ? 63 : 31);
    return switch (op) {
      case ADD -> a + b;
      case SUB -> a - b;
      case MUL -> a * b;
      case DIV -> b == 0 ? null : (Object) (a / b);
      case REM -> b == 0 ? null : (Object) (a % b);
      case SHL -> a << distance;
      case SHR -> a >> distance;
      case USHR -> (wide ? a : a & 0xFFFF_FFFFL) >>> distance;
      case AND -> a & b;
      case OR -> a | b;
      case XOR -> a ^ b;
      default -> compare(op, a < b, a == b, a > b);
    };
  }

  private static @Nullable Object reals(Op op, double a, double b) {
    return switch (op) {
      case ADD -> a + b;
      case SUB -> a - b;
      case MUL -> a * b;
      case DIV -> a / b;
      case REM -> a % b;
      default -> compare(op, a < b, a == b, a > b);
    };
  }

  private static @Nullable Boolean compare(Op op, boolean less, boolean equal, boolean greater) {
    return switch (op) {
      case EQ -> equal;
      case NE -> !equal;
      case LT -> less;
      case LE -> less || equal;
      case GT -> greater;
      case GE -> greater || equal;
      default -> null;
    };
  }
}
