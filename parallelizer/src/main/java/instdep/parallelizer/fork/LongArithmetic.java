package instdep.parallelizer.fork;

import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.CastExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.IntegerLiteralExpr;
import com.github.javaparser.ast.expr.LongLiteralExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import com.github.javaparser.ast.type.PrimitiveType;
import instdep.frontend.attribution.Typing;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.Types;

/**
 * Makes Java compute a term of the analysis in {@code long}. Terms are over the integers, and have
 * lost the casts and suffixes of the source, so {@code 1000000 * seconds} must not wrap around.
 */
final class LongArithmetic {
  private final Typing typing;

  LongArithmetic(Typing typing) {
    this.typing = typing;
  }

  /**
   * A copy whose sums, products and left shifts are long. Subscripts and casts stay as they are.
   */
  Expression widen(Expression e) {
    if (e instanceof IntegerLiteralExpr literal && literal.getValue().matches("\\d{10,}")) {
      return new LongLiteralExpr(literal.getValue() + "L");
    } else if (e instanceof EnclosedExpr enclosed) {
      return new EnclosedExpr(widen(enclosed.getInner()));
    } else if (e instanceof UnaryExpr unary) {
      return new UnaryExpr(widen(unary.getExpression()), unary.getOperator());
    } else if (e instanceof MethodCallExpr call && !call.getNameAsString().equals("get")) {
      MethodCallExpr copy = call.clone();
      copy.getArguments().replaceAll(this::widen);
      return copy;
    } else if (e instanceof BinaryExpr binary
        && binary.getOperator() != BinaryExpr.Operator.UNSIGNED_RIGHT_SHIFT) {
      String operator = binary.getOperator().asString();
      Expression left = widen(binary.getLeft());
      Expression right = widen(binary.getRight());
      if (operator.matches("[-+*]|<<")
          && isNarrow(left)
          && (operator.equals("<<") || isNarrow(right))) {
        if (right instanceof IntegerLiteralExpr && !operator.equals("<<")) {
          right = asLong(right);
        } else {
          left = asLong(left);
        }
      }
      return new BinaryExpr(left, right, binary.getOperator());
    }
    return e.clone();
  }

  private boolean isNarrow(Expression e) {
    JType.Primitive type = Types.unboxed(typing.of(e).type());
    return type != null && type.widensTo(JType.Primitive.INT);
  }

  private static Expression asLong(Expression e) {
    return e instanceof IntegerLiteralExpr literal
        ? new LongLiteralExpr(literal.getValue() + "L")
        : new CastExpr(PrimitiveType.longType(), e.isBinaryExpr() ? new EnclosedExpr(e) : e);
  }
}
