package instdep.frontend.attribution;

import com.github.javaparser.ast.expr.BooleanLiteralExpr;
import com.github.javaparser.ast.expr.CharLiteralExpr;
import com.github.javaparser.ast.expr.DoubleLiteralExpr;
import com.github.javaparser.ast.expr.IntegerLiteralExpr;
import com.github.javaparser.ast.expr.LiteralExpr;
import com.github.javaparser.ast.expr.LiteralStringValueExpr;
import com.github.javaparser.ast.expr.LongLiteralExpr;
import com.github.javaparser.ast.expr.TextBlockLiteralExpr;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.symbols.JType.Special;
import instdep.frontend.tree.Tree;
import instdep.model.Span;
import java.util.List;
import java.util.Locale;

/** The values of literals. */
final class Literals {
  private Literals() {}

  static Tree of(LiteralExpr node, ClassTable table, Span span) {
    if (node instanceof BooleanLiteralExpr truth) {
      return Trees.truth(truth.getValue(), span);
    }
    if (!(node instanceof LiteralStringValueExpr literal)) {
      return new Tree.Null(span);
    }
    try {
      return written(literal, table, span);
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return new Tree.Opaque(
          List.of(), "the malformed literal " + span.excerpt(), Special.UNKNOWN, span);
    }
  }

  private static Tree written(LiteralStringValueExpr node, ClassTable table, Span span) {
    String text = node.getValue();
    if (node instanceof IntegerLiteralExpr) {
      return new Tree.Constant(Folding.convert(whole(text), Primitive.INT), Primitive.INT, span);
    } else if (node instanceof LongLiteralExpr) {
      return new Tree.Constant(whole(text.substring(0, text.length() - 1)), Primitive.LONG, span);
    } else if (node instanceof DoubleLiteralExpr) {
      String digits = text.replace("_", "");
      return digits.endsWith("f") || digits.endsWith("F")
          ? new Tree.Constant((double) Float.parseFloat(digits), Primitive.FLOAT, span)
          : new Tree.Constant(Double.parseDouble(digits), Primitive.DOUBLE, span);
    } else if (node instanceof CharLiteralExpr) {
      return new Tree.Constant((long) text.translateEscapes().charAt(0), Primitive.CHAR, span);
    }
    return new Tree.Constant(
        (node instanceof TextBlockLiteralExpr ? text.stripIndent() : text).translateEscapes(),
        table.string(),
        span);
  }

  private static long whole(String text) {
    String digits = text.replace("_", "").toLowerCase(Locale.ROOT);
    if (digits.startsWith("0x") || digits.startsWith("0b")) {
      return Long.parseUnsignedLong(digits.substring(2), digits.charAt(1) == 'x' ? 16 : 2);
    }
    return Long.parseUnsignedLong(digits, digits.startsWith("0") ? 8 : 10);
  }
}
