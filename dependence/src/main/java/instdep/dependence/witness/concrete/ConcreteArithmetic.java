package instdep.dependence.witness.concrete;

import instdep.model.Expr;
import instdep.model.Type;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Java's operators and conversions on numbers. An operand that is no number gives a lost value. */
final class ConcreteArithmetic {
  private static final Map<String, Type.Primitive> BOXES =
      Map.of(
          "java.lang.Boolean", Type.Primitive.BOOLEAN,
          "java.lang.Byte", Type.Primitive.BYTE,
          "java.lang.Short", Type.Primitive.SHORT,
          "java.lang.Character", Type.Primitive.CHAR,
          "java.lang.Integer", Type.Primitive.INT,
          "java.lang.Long", Type.Primitive.LONG,
          "java.lang.Float", Type.Primitive.FLOAT,
          "java.lang.Double", Type.Primitive.DOUBLE);

  private ConcreteArithmetic() {}

  /** The type if it is primitive, what it boxes if it is a box, and else null. */
  static Type.@Nullable Primitive unboxed(Type type) {
    return type instanceof Type.Primitive primitive
        ? primitive
        : type instanceof Type.Named named ? BOXES.get(named.name()) : null;
  }

  static Datum zero(Type type) {
    return type.isReference()
        ? Datum.NULL
        : type.isFloating() ? new Datum.Real(0, 0) : Datum.Whole.of(0, 0);
  }

  static boolean isNumber(Datum datum) {
    return datum instanceof Datum.Whole || datum instanceof Datum.Real;
  }

  static double real(Datum number) {
    return number instanceof Datum.Whole whole
        ? (double) whole.value()
        : ((Datum.Real) number).value();
  }

  static Datum convert(Datum datum, Type.Primitive type) {
    if (!isNumber(datum)) {
      return new Datum.Lost(datum.taint());
    } else if (type.isFloating()) {
      return datum instanceof Datum.Whole whole && type == Type.Primitive.FLOAT
          ? real((float) whole.value(), type, datum.taint())
          : real(real(datum), type, datum.taint());
    }
    long value =
        datum instanceof Datum.Whole whole
            ? whole.value()
            : type == Type.Primitive.LONG ? (long) real(datum) : (long) (int) real(datum);
    return whole(value, type, datum.taint());
  }

  private static Datum real(double value, Type type, long taint) {
    return new Datum.Real(type == Type.Primitive.FLOAT ? (float) value : value, taint);
  }

  private static Datum whole(long value, Type type, long taint) {
    long wrapped =
        type == Type.Primitive.INT
            ? (int) value
            : type == Type.Primitive.CHAR
                ? (char) value
                : type == Type.Primitive.SHORT
                    ? (short) value
                    : type == Type.Primitive.BYTE ? (byte) value : value;
    return Datum.Whole.of(wrapped, taint);
  }

  static Datum unary(Expr.Unary unary, Datum operand) {
    if (operand instanceof Datum.Whole whole) {
      long value =
          switch (unary.op()) {
            case NOT -> whole.value() ^ 1;
            case NEGATE -> -whole.value();
            case COMPLEMENT -> ~whole.value();
            case ABS -> whole.value() < 0 ? -whole.value() : whole.value();
          };
      return whole(value, unary.type(), operand.taint());
    } else if (operand instanceof Datum.Real real) {
      return new Datum.Real(
          unary.op() == Expr.Unary.Op.ABS ? Math.abs(real.value()) : -real.value(), real.taint());
    }
    return new Datum.Lost(operand.taint());
  }

  /** Any operator but those that skip their right side. */
  static Datum binary(Expr.Binary binary, Datum left, Datum right) {
    long taint = left.taint() | right.taint();
    if (left instanceof Datum.Whole a && right instanceof Datum.Whole b) {
      return whole(integral(binary, a.value(), b.value()), binary.type(), taint);
    } else if (!isNumber(left) || !isNumber(right)) {
      return new Datum.Lost(taint);
    }
    double a = real(left);
    double b = real(right);
    return switch (binary.op()) {
      case ADD -> real(a + b, binary.type(), taint);
      case SUB -> real(a - b, binary.type(), taint);
      case MUL -> real(a * b, binary.type(), taint);
      case DIV -> real(a / b, binary.type(), taint);
      case REM -> real(a % b, binary.type(), taint);
      case MIN -> real(Math.min(a, b), binary.type(), taint);
      case MAX -> real(Math.max(a, b), binary.type(), taint);
      case EQ -> Datum.Whole.of(a == b, taint);
      case NE -> Datum.Whole.of(a != b, taint);
      case LT -> Datum.Whole.of(a < b, taint);
      case LE -> Datum.Whole.of(a <= b, taint);
      case GT -> Datum.Whole.of(a > b, taint);
      case GE -> Datum.Whole.of(a >= b, taint);
      default -> new Datum.Lost(taint);
    };
  }

  private static long integral(Expr.Binary binary, long a, long b) {
    boolean wide = binary.type() == Type.Primitive.LONG;
    int shift = (int) b & (wide ? 63 : 31);
    return switch (binary.op()) {
      case ADD -> a + b;
      case SUB -> a - b;
      case MUL -> a * b;
      case DIV -> a / divisor(b);
      case REM -> a % divisor(b);
      case SHL -> a << shift;
      case SHR -> a >> shift;
      case USHR -> (wide ? a : a & 0xFFFF_FFFFL) >>> shift;
      case AND, AND_THEN -> a & b;
      case OR, OR_ELSE -> a | b;
      case XOR -> a ^ b;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case EQ -> a == b ? 1 : 0;
      case NE -> a != b ? 1 : 0;
      case LT -> a < b ? 1 : 0;
      case LE -> a <= b ? 1 : 0;
      case GT -> a > b ? 1 : 0;
      case GE -> a >= b ? 1 : 0;
    };
  }

  private static long divisor(long value) {
    if (value == 0) {
      throw Thrown.fault("ArithmeticException");
    }
    return value;
  }
}
