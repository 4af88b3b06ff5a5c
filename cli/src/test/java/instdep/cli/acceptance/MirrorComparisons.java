package instdep.cli.acceptance;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.Tree;
import java.util.Map;

/** Spells {@code a < b} as {@code b > a}, where the order of evaluation does not matter. */
final class MirrorComparisons extends Rewrite {
  private static final Map<Tree.Kind, String> MIRRORED =
      Map.of(
          Tree.Kind.LESS_THAN,
          ">",
          Tree.Kind.LESS_THAN_EQUAL,
          ">=",
          Tree.Kind.GREATER_THAN,
          "<",
          Tree.Kind.GREATER_THAN_EQUAL,
          "<=",
          Tree.Kind.EQUAL_TO,
          "==",
          Tree.Kind.NOT_EQUAL_TO,
          "!=");

  MirrorComparisons(Javac source) {
    super(source);
  }

  @Override
  public Void visitBinary(BinaryTree tree, Void unused) {
    String operator = MIRRORED.get(tree.getKind());
    boolean constantSide = tree.getRightOperand() instanceof com.sun.source.tree.LiteralTree;
    if (operator == null
        || !isOnOneLine(source.start(tree), source.end(tree))
        || (!constantSide
            && contains(
                tree, node -> assigns(node) || node.getKind() == Tree.Kind.METHOD_INVOCATION))) {
      return super.visitBinary(tree, null);
    }
    replace(
        tree,
        source.text(tree.getRightOperand())
            + " "
            + operator
            + " "
            + source.text(tree.getLeftOperand()));
    return null;
  }
}
