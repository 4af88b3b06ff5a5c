package instdep.frontend.attribution;

import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.symbols.Types;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Tree;
import instdep.model.Expr;
import instdep.model.Expr.Binary.Op;
import instdep.model.Span;
import instdep.model.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Types unary, binary and assignment operators. */
record Operators(Body body) {
  Tree unary(UnaryExpr node) {
    Span span = body.span(node);
    Tree operand = body.expressions.of(node.getExpression());
    return switch (node.getOperator()) {
      case PREFIX_INCREMENT, POSTFIX_INCREMENT ->
          update(operand, Op.ADD, Trees.integer(1, span), node.isPostfix(), span);
      case PREFIX_DECREMENT, POSTFIX_DECREMENT ->
          update(operand, Op.SUB, Trees.integer(1, span), node.isPostfix(), span);
      case LOGICAL_COMPLEMENT ->
          operand instanceof Tree.Constant constant
              ? Trees.truth(constant.value().equals(false), span)
              : new Tree.Not(convert(operand, Primitive.BOOLEAN), span);
      case PLUS, MINUS, BITWISE_COMPLEMENT -> sign(node.getOperator(), operand, span);
    };
  }

  private Tree sign(UnaryExpr.Operator operator, Tree operand, Span span) {
    Primitive own = Types.unboxed(operand.type());
    if (own == null || !own.isNumeric()) {
      return Trees.unknown(List.of(operand), Special.UNKNOWN, span);
    }
    Primitive type = own.promote(own);
    Tree value = convert(operand, type);
    boolean negate = operator == UnaryExpr.Operator.MINUS;
    if (operator == UnaryExpr.Operator.PLUS) {
      return body.conversions.cast(value, type, span);
    } else if (value instanceof Tree.Constant constant && constant.value() instanceof Long whole) {
      return new Tree.Constant(Folding.convert(negate ? -whole : ~whole, type), type, span);
    } else if (value instanceof Tree.Constant constant && constant.value() instanceof Double real) {
      return new Tree.Constant(-real, type, span);
    }
    return Trees.unary(negate ? Expr.Unary.Op.NEGATE : Expr.Unary.Op.COMPLEMENT, value, type, span);
  }

  Tree assignment(AssignExpr node) {
    Span span = body.span(node);
    Tree target = body.expressions.of(node.getTarget());
    BinaryExpr.Operator operator = node.getOperator().toBinaryOperator().orElse(null);
    if (operator != null) {
      return update(target, op(operator), body.expressions.of(node.getValue()), false, span);
    }
    return store(target, body.expressions.assigned(node.getValue(), target.type()), span);
  }

  /** A plain assignment of a value that has the target's type. */
  Tree store(Tree target, Tree value, Span span) {
    return store(target, null, value, false, span);
  }

  private Tree update(Tree target, Op op, Tree operand, boolean postfix, Span span) {
    Local previous = Local.temporary(target.type());
    Tree value = binary(op, new Tree.Use(previous, target.span()), operand, span);
    return store(target, previous, convert(value, target.type()), postfix, span);
  }

  private Tree store(
      Tree target, @Nullable Local previous, Tree value, boolean postfix, Span span) {
    if (target instanceof Tree.Sequence prefixed) {
      return new Tree.Sequence(
          prefixed.steps(), store(prefixed.value(), previous, value, postfix, span), span);
    }
    if (target instanceof Tree.Use use) {
      body.assign(use.local());
    } else if (target instanceof Tree.Member member) {
      body.file.store(member.field(), value);
    } else if (target instanceof Tree.Opaque) {
      body.file.unresolvedStore();
    }
    return new Tree.Assign(target, previous, value, postfix, span);
  }

  Tree binary(BinaryExpr node) {
    Span span = body.span(node);
    Op op = op(node.getOperator());
    if (op != Op.AND_THEN && op != Op.OR_ELSE) {
      return binary(
          op, body.expressions.of(node.getLeft()), body.expressions.of(node.getRight()), span);
    }
    boolean isAnd = op == Op.AND_THEN;
    Tree left = body.expressions.condition(node.getLeft());
    Tree right =
        body.scoped(
            Patterns.bindings(left, isAnd), () -> body.expressions.condition(node.getRight()));
    if (left instanceof Tree.Constant a && right instanceof Tree.Constant b) {
      return Trees.truth((a.value().equals(isAnd) ? b : a).value().equals(true), span);
    }
    return new Tree.Logical(isAnd, left, right, span);
  }

  Tree binary(Op op, Tree left, Tree right, Span span) {
    if (op == Op.ADD && (Types.isString(left.type()) || Types.isString(right.type()))) {
      return concatenate(left, right, span);
    }
    boolean equality = op == Op.EQ || op == Op.NE;
    boolean comparison = equality || op == Op.LT || op == Op.LE || op == Op.GT || op == Op.GE;
    boolean shift = op == Op.SHL || op == Op.SHR || op == Op.USHR;
    Primitive a = Types.unboxed(left.type());
    Primitive b = Types.unboxed(right.type());
    boolean resolved = left.type() != Special.UNKNOWN && right.type() != Special.UNKNOWN;
    if (equality
        && !(left.type() instanceof Primitive)
        && !(right.type() instanceof Primitive)
        && (resolved || left.type() == Special.NULL || right.type() == Special.NULL)) {
      return left instanceof Tree.Constant x && right instanceof Tree.Constant y
          ? Trees.truth(x.value().equals(y.value()) == (op == Op.EQ), span)
          : Trees.binary(op, left, right, Primitive.BOOLEAN, span);
    }
    if (a == null || b == null || a.isNumeric() != b.isNumeric()) {
      // A sum may be a concatenation, which calls toString.
      List<Tree> operands =
          List.of(convert(left, Special.UNKNOWN), convert(right, Special.UNKNOWN));
      return op == Op.ADD
          ? new Tree.Opaque(
              operands, "a + on a value whose type is unresolved", Special.UNKNOWN, span)
          : Trees.unknown(operands, comparison ? Primitive.BOOLEAN : Special.UNKNOWN, span);
    }
    Primitive type = a.isNumeric() ? a.promote(shift ? a : b) : a;
    Tree first = convert(left, type);
    Tree second = convert(right, shift ? b.promote(b) : type);
    JType result = comparison ? Primitive.BOOLEAN : type;
    Object folded =
        first instanceof Tree.Constant x && second instanceof Tree.Constant y
            ? Folding.binary(op, x.value(), y.value(), type)
            : null;
    return folded != null
        ? new Tree.Constant(folded, result, span)
        : Trees.binary(op, first, second, result, span);
  }

  private Tree concatenate(Tree left, Tree right, Span span) {
    if (left instanceof Tree.Constant a && right instanceof Tree.Constant b) {
      return new Tree.Constant(Folding.text(a) + Folding.text(b), body.table.string(), span);
    }
    return Trees.apply("concat", List.of(text(left), text(right)), body.table.string(), span);
  }

  /** What concatenation reads of an operand. */
  Tree text(Tree operand) {
    return callUnlessNull(operand, "toString", List.of(), body.table.string());
  }

  /** The result of one of Object's methods, or the operand itself where that can have no effect. */
  Tree callUnlessNull(Tree operand, String method, List<Tree> arguments, JType result) {
    Type type = operand.type().erasure();
    Span span = operand.span();
    if (type == Type.Special.NULL
        || type instanceof Type.Array
        || body.file.effects().isImmutable(type)) {
      return operand;
    }
    return Trees.let(
        operand,
        value ->
            new Tree.Conditional(
                Trees.isNotNull(value),
                body.calls.hidden(value, method, arguments, span),
                Trees.apply("null." + method, List.of(), result, span),
                result,
                span));
  }

  private Tree convert(Tree value, JType type) {
    return body.conversions.convert(value, type);
  }

  private static Op op(BinaryExpr.Operator operator) {
    return switch (operator) {
      case OR -> Op.OR_ELSE;
      case AND -> Op.AND_THEN;
      case BINARY_OR -> Op.OR;
      case BINARY_AND -> Op.AND;
      case XOR -> Op.XOR;
      case EQUALS -> Op.EQ;
      case NOT_EQUALS -> Op.NE;
      case LESS -> Op.LT;
      case GREATER -> Op.GT;
      case LESS_EQUALS -> Op.LE;
      case GREATER_EQUALS -> Op.GE;
      case LEFT_SHIFT -> Op.SHL;
      case SIGNED_RIGHT_SHIFT -> Op.SHR;
      case UNSIGNED_RIGHT_SHIFT -> Op.USHR;
      case PLUS -> Op.ADD;
      case MINUS -> Op.SUB;
      case MULTIPLY -> Op.MUL;
      case DIVIDE -> Op.DIV;
      case REMAINDER -> Op.REM;
    };
  }
}
