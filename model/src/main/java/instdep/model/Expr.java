package instdep.model;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A value that reads and writes no mutable memory. Every numeric conversion is an explicit {@link
 * Cast}, but for the exact ones from a smaller integral type to a larger.
 */
public sealed interface Expr
    permits Var,
        Expr.Int,
        Expr.Bool,
        Expr.Null,
        Expr.Unset,
        Expr.Unary,
        Expr.Binary,
        Expr.Select,
        Expr.Cast,
        Expr.Length,
        Expr.InstanceOf,
        Expr.Apply,
        Expr.Unknown {
  Type type();

  /** The direct subexpressions. */
  default List<Expr> operands() {
    return List.of();
  }

  /** Visits every occurrence of a variable. */
  default void forEachVar(Consumer<Var> action) {
    if (this instanceof Var variable) {
      action.accept(variable);
    } else {
      List<Expr> operands = operands();
      for (int i = 0, count = operands.size(); i < count; i++) {
        operands.get(i).forEachVar(action);
      }
    }
  }

  /** An integral constant. Constant expressions, named constants among them, are folded. */
  record Int(long value, Type.Primitive type) implements Expr {
    public static Int of(int value) {
      return new Int(value, Type.Primitive.INT);
    }
  }

  /** A boolean constant. */
  record Bool(boolean value) implements Expr {
    @Override
    public Type type() {
      return Type.Primitive.BOOLEAN;
    }
  }

  /** The null reference. */
  record Null() implements Expr {
    @Override
    public Type type() {
      return Type.Special.NULL;
    }
  }

  /** What a local holds before its first assignment. Passed along merges, never used. */
  record Unset(Type type) implements Expr {}

  /** An operation on one value. */
  record Unary(Unary.Op op, Expr operand, Type type) implements Expr {
    /** {@code -x}, {@code !x}, {@code ~x} and {@code Math.abs}. */
    public enum Op {
      NEGATE,
      NOT,
      COMPLEMENT,
      ABS
    }

    @Override
    public List<Expr> operands() {
      return List.of(operand);
    }
  }

  /** An operation on two values, with Java's meaning. {@code span} is the operation's source. */
  record Binary(Binary.Op op, Expr left, Expr right, Type type, Span span) implements Expr {
    /**
     * {@code AND}, {@code OR} and {@code XOR} take integers or booleans. {@code AND_THEN} and
     * {@code OR_ELSE} evaluate their right side only on need. {@code EQ} and {@code NE} take
     * references too.
     */
    public enum Op {
      ADD,
      SUB,
      MUL,
      DIV,
      REM,
      SHL,
      SHR,
      USHR,
      AND,
      OR,
      XOR,
      MIN,
      MAX,
      EQ,
      NE,
      LT,
      LE,
      GT,
      GE,
      AND_THEN,
      OR_ELSE
    }

    @Override
    public List<Expr> operands() {
      return List.of(left, right);
    }
  }

  /** {@code condition ? whenTrue : whenFalse}. */
  record Select(Expr condition, Expr whenTrue, Expr whenFalse, Type type) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(condition, whenTrue, whenFalse);
    }
  }

  /** A numeric conversion, boxing, unboxing, or a reference cast, which keeps the object. */
  record Cast(Expr operand, Type type) implements Expr {
    @Override
    public List<Expr> operands() {
      return List.of(operand);
    }
  }

  /** The length of an array. */
  record Length(Expr array, Span span) implements Expr {
    @Override
    public Type type() {
      return Type.Primitive.INT;
    }

    @Override
    public List<Expr> operands() {
      return List.of(array);
    }
  }

  /** A type test. */
  record InstanceOf(Expr operand, Type tested) implements Expr {
    @Override
    public Type type() {
      return Type.Primitive.BOOLEAN;
    }

    @Override
    public List<Expr> operands() {
      return List.of(operand);
    }
  }

  /**
   * An uninterpreted function of its operands alone: {@code Math.sin}, a method of an immutable
   * class, or with no operands a floating-point, string or class literal, named by its text. A
   * reference that it returns is to an immutable object.
   */
  record Apply(String function, List<Expr> operands, Type type) implements Expr {}

  /**
   * A value computed from the operands in some way, which may differ at each evaluation. A
   * reference may be to any object that the operands or code outside the sources can reach.
   *
   * @param source which value of a library's entry it is, if it is one. Only runs look at that.
   */
  record Unknown(List<Expr> operands, Type type, @Nullable Source source) implements Expr {
    /** The values that an entry leaves open are numbered in the order of its steps. */
    public record Source(String owner, String method, int number) {}

    public Unknown(List<Expr> operands, Type type) {
      this(operands, type, null);
    }

    /** Whether the class of a call's receiver has the method from the sources. */
    public static final Unknown DISPATCH =
        new Unknown(
            List.of(new Apply("dispatch", List.of(), Type.Primitive.BOOLEAN)),
            Type.Primitive.BOOLEAN);
  }
}
