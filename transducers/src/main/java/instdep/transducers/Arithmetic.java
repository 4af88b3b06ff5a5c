package instdep.transducers;

import instdep.model.Expr;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.IndexVariables;
import instdep.model.derived.OverflowPremise;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Java's integer operations on linear values. Code that may lean on wrap-around, by a narrowing
 * cast or a large constant, gives an indeterminate value.
 */
final class Arithmetic {
  private Arithmetic() {}

  /** The value of an expression, given those of its variables. */
  static Value evaluate(Expr expr, Function<Var, Value> variables) {
    if (expr instanceof Var variable) {
      return variables.apply(variable);
    }
    if (expr instanceof Expr.Int constant) {
      return limited(Linear.of(constant.value()));
    }
    if (expr instanceof Expr.Null) {
      return HeapPath.NULL;
    }
    if (expr instanceof Expr.Cast cast) {
      return keepsValue(cast.operand().type(), cast.type())
          ? widened(cast.operand(), cast.type(), variables)
          : new Indeterminate("a conversion to " + cast.type());
    }
    if (expr instanceof Expr.Length length) {
      return Indeterminate.at(length.span().excerpt(), length.span());
    }
    if (expr instanceof Expr.Unary unary
        && unary.type().isIntegral()
        && unary.op() != Expr.Unary.Op.ABS) {
      return Linear.of(unary.op() == Expr.Unary.Op.COMPLEMENT ? -1 : 0)
          .plus(-1, evaluate(unary.operand(), variables));
    }
    if (expr instanceof Expr.Binary binary) {
      Value result =
          binary.type().isIntegral()
              ? apply(
                  binary.op(),
                  widened(binary.left(), binary.type(), variables),
                  widened(binary.right(), binary.type(), variables))
              : null;
      return result != null
          ? limited(result)
          : Indeterminate.at(binary.span().excerpt(), binary.span());
    }
    return new Indeterminate(
        expr instanceof Expr.Select
            ? "a conditional expression"
            : "a value that is computed otherwise");
  }

  private static @Nullable Value apply(Expr.Binary.Op op, Value left, Value right) {
    if (!(left instanceof Linear a) || !(right instanceof Linear b)) {
      return null;
    }
    return switch (op) {
      case ADD -> a.plus(1, b);
      case SUB -> a.plus(-1, b);
      case MUL ->
          a.isConstant()
              ? Linear.ZERO.plus(a.constant(), b)
              : b.isConstant() ? Linear.ZERO.plus(b.constant(), a) : null;
      case SHL ->
          b.isConstant() && b.constant() >= 0 && b.constant() < OverflowPremise.BITS
              ? Linear.ZERO.plus(1L << b.constant(), a)
              : null;
      case OR, XOR -> fillsClearBits(a, b) || fillsClearBits(b, a) ? a.plus(1, b) : null;
      default -> null;
    };
  }

  /**
   * Whether the second is a constant in low bits that the first has clear, as in {@code 2*i | 1}.
   */
  private static boolean fillsClearBits(Linear high, Linear low) {
    long bits = high.constant();
    for (long coefficient : high.terms().values()) {
      bits |= coefficient;
    }
    return low.isConstant() && low.constant() >= 0 && low.constant() < Long.lowestOneBit(bits);
  }

  /** A {@code long} is no subscript, so the premise does not cover an int product that it gets. */
  private static Value widened(Expr operand, Type type, Function<Var, Value> variables) {
    Value value = evaluate(operand, variables);
    return type == Type.Primitive.LONG
            && operand.type() == Type.Primitive.INT
            && value instanceof Linear linear
            && linear.terms().values().stream()
                .anyMatch(factor -> Math.abs(factor) > IndexVariables.SMALL)
        ? new Indeterminate("an int product that may overflow before it is widened")
        : value;
  }

  private static boolean keepsValue(Type from, Type to) {
    if (from instanceof Type.Primitive a && to instanceof Type.Primitive b) {
      return a.isIntegral() && b.isIntegral() && b.min() <= a.min() && a.max() <= b.max();
    }
    return from.isReference() && to.isReference();
  }

  /** The value, unless it holds a number that suggests wrap-around. */
  static Value limited(Value value) {
    if (value instanceof Linear linear) {
      boolean large = OverflowPremise.isLarge(linear.constant());
      for (long coefficient : linear.terms().values()) {
        large |= OverflowPremise.isLarge(coefficient);
      }
      if (large) {
        return new Indeterminate("a constant that may overflow");
      }
    }
    return value;
  }
}
