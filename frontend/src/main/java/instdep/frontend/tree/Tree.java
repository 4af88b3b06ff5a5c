package instdep.frontend.tree;

import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.symbols.FieldSymbol;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.MethodSymbol;
import instdep.model.Expr;
import instdep.model.Span;
import instdep.model.Stmt;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A typed expression. Operands are evaluated in the order of the components. */
public sealed interface Tree {
  JType type();

  Span span();

  /** A constant, with a value as in {@link FieldSymbol#constant}. */
  record Constant(Object value, JType type, Span span) implements Tree {}

  /** {@code null}. */
  record Null(Span span) implements Tree {
    @Override
    public JType type() {
      return JType.Special.NULL;
    }
  }

  /** A variable's value. */
  record Use(Local local, JType type, Span span) implements Tree {
    public Use(Local local, Span span) {
      this(local, local.type(), span);
    }
  }

  /** A field; a static one has no object. */
  record Member(@Nullable Tree object, FieldSymbol field, JType type, Span span) implements Tree {}

  /** An array element. */
  record Element(Tree array, Tree index, JType type, Span span) implements Tree {}

  /** An operation without effects; {@code builder} makes it from the operands' values. */
  record Pure(List<Tree> operands, Function<List<Expr>, Expr> builder, JType type, Span span)
      implements Tree {}

  /** {@code !operand}. */
  record Not(Tree operand, Span span) implements Tree {
    @Override
    public JType type() {
      return JType.Primitive.BOOLEAN;
    }
  }

  /** {@code left && right}, or {@code left || right}. */
  record Logical(boolean isAnd, Tree left, Tree right, Span span) implements Tree {
    @Override
    public JType type() {
      return JType.Primitive.BOOLEAN;
    }
  }

  /** {@code condition ? whenTrue : whenFalse}. */
  record Conditional(Tree condition, Tree whenTrue, Tree whenFalse, JType type, Span span)
      implements Tree {}

  /**
   * An assignment to a variable, field, element or opaque target.
   *
   * @param previous for a compound assignment, holds the old value while {@code value} is computed
   * @param postfix whether the result is the old value
   */
  record Assign(Tree target, @Nullable Local previous, Tree value, boolean postfix, Span span)
      implements Tree {
    @Override
    public JType type() {
      return target.type();
    }
  }

  /** Binds a pattern variable, and is true. */
  record Bind(Local local, Tree value, Span span) implements Tree {
    @Override
    public JType type() {
      return JType.Primitive.BOOLEAN;
    }
  }

  /**
   * What a call names.
   *
   * @param dispatch the class whose subclasses may supply the method; null if it is called directly
   * @param name the method's name in the text, or {@code new}
   */
  record Callee(
      MethodSymbol method, @Nullable ClassSymbol dispatch, Stmt.Call.Origin origin, Span name) {}

  /** A method call, with one argument for each parameter. */
  record Invoke(@Nullable Tree receiver, Callee callee, List<Tree> arguments, JType type, Span span)
      implements Tree {}

  /**
   * How an object gets its hidden fields.
   *
   * @param outer the outer object of an inner member class
   * @param sibling an object of the same class from which to copy them, for code in that class
   */
  record Captures(@Nullable Closure closure, @Nullable Tree outer, @Nullable Tree sibling) {
    public static final Captures NONE = new Captures(null, null, null);
  }

  /** {@code new}; or with {@code self}, one constructor's call of another. */
  record Construct(
      @Nullable Tree self,
      Captures captures,
      Callee callee,
      List<Tree> arguments,
      JType type,
      Span span)
      implements Tree {}

  /** A new lambda or anonymous object with its hidden fields; no constructor runs. */
  record Allocate(Closure closure, JType type, Span span) implements Tree {}

  /** A new array with the given lengths, or with the given elements. */
  record NewArray(List<Tree> lengths, List<Tree> elements, JType type, Span span) implements Tree {}

  /** What is not understood, and why. */
  record Opaque(List<Tree> operands, String cause, JType type, Span span) implements Tree {}

  /** Runs some steps, then has a value. */
  record Sequence(List<Step> steps, Tree value, Span span) implements Tree {
    @Override
    public JType type() {
      return value.type();
    }
  }
}
