package instdep.frontend.attribution;

import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Expr;
import instdep.model.Expr.Binary.Op;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Builds the typed trees that several constructs need. */
final class Trees {
  private Trees() {}

  static Tree.Constant integer(long value, Span span) {
    return new Tree.Constant(value, Primitive.INT, span);
  }

  static Tree.Constant truth(boolean value, Span span) {
    return new Tree.Constant(value, Primitive.BOOLEAN, span);
  }

  /** A value that depends on the operands in some way. */
  static Tree unknown(List<Tree> operands, JType type, Span span) {
    return new Tree.Pure(operands, values -> new Expr.Unknown(values, type.erasure()), type, span);
  }

  static Tree apply(String function, List<Tree> operands, JType type, Span span) {
    return new Tree.Pure(
        operands, values -> new Expr.Apply(function, values, type.erasure()), type, span);
  }

  static Tree unary(Expr.Unary.Op op, Tree operand, JType type, Span span) {
    return new Tree.Pure(
        List.of(operand), values -> new Expr.Unary(op, values.get(0), type.erasure()), type, span);
  }

  static Tree binary(Op op, Tree left, Tree right, JType type, Span span) {
    return new Tree.Pure(
        List.of(left, right),
        values -> new Expr.Binary(op, values.get(0), values.get(1), type.erasure(), span),
        type,
        span);
  }

  static Tree cast(Tree operand, JType type, Span span) {
    return new Tree.Pure(
        List.of(operand), values -> new Expr.Cast(values.get(0), type.erasure()), type, span);
  }

  /** The same value under another static type. */
  static Tree retype(Tree operand, JType type, Span span) {
    return new Tree.Pure(List.of(operand), values -> values.get(0), type, span);
  }

  static Tree instanceOf(Tree operand, JType tested, Span span) {
    return new Tree.Pure(
        List.of(operand),
        values -> new Expr.InstanceOf(values.get(0), tested.erasure()),
        Primitive.BOOLEAN,
        span);
  }

  static Tree isNotNull(Tree operand) {
    return binary(Op.NE, operand, new Tree.Null(operand.span()), Primitive.BOOLEAN, operand.span());
  }

  /** Either of two values, of which only one is evaluated. */
  static Tree either(Tree first, Tree second, JType type, Span span) {
    return new Tree.Conditional(
        unknown(List.of(), Primitive.BOOLEAN, span), first, second, type, span);
  }

  /** Adds a step that keeps a value in a temporary, and returns the temporary. */
  static Tree.Use keep(Tree value, List<Step> steps) {
    Local temporary = Local.temporary(value.type());
    steps.add(new Step.Declare(temporary, value, value.span()));
    return new Tree.Use(temporary, value.span());
  }

  /** Evaluates a value once, for an expression that uses it several times. */
  static Tree let(Tree value, Function<Tree, Tree> user) {
    List<Step> steps = new ArrayList<>();
    Tree result = user.apply(keep(value, steps));
    return new Tree.Sequence(steps, result, result.span());
  }

  static Step evaluate(Tree expression) {
    return new Step.Evaluate(expression, expression.span());
  }

  static Tree assign(Tree target, Tree value, Span span) {
    return new Tree.Assign(target, null, value, false, span);
  }

  static Step block(List<Step> steps, Span span) {
    return new Step.Group(steps, true, span);
  }
}
