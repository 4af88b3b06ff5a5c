package instdep.cli.acceptance;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;

/** Moves each largest piece of arithmetic on {@code int} locals into a new local or a helper. */
final class Extract extends Rewrite {
  private final boolean intoHelper;
  private int count;

  private Extract(Javac source, boolean intoHelper) {
    super(source);
    this.intoHelper = intoHelper;
  }

  static Rewrite local(Javac source) {
    return new Extract(source, false);
  }

  static Rewrite helper(Javac source) {
    return new Extract(source, true);
  }

  @Override
  public Void visitBinary(BinaryTree tree, Void unused) {
    Set<String> locals = new LinkedHashSet<>();
    if (!isArithmetic(getCurrentPath(), locals)
        || locals.isEmpty()
        || !isOnOneLine(source.start(tree), source.end(tree))) {
      return super.visitBinary(tree, null);
    }
    String name = "part" + count++;
    if (intoHelper) {
      TreePath top = getCurrentPath();
      while (top.getParentPath().getParentPath() != null) {
        top = top.getParentPath();
      }
      replace(tree, name + "(" + String.join(", ", locals) + ")");
      insert(
          source.end(top.getLeaf()) - 1,
          "private static int "
              + name
              + "(int "
              + String.join(", int ", locals)
              + ") { return "
              + source.text(tree)
              + "; } ");
    } else {
      simpleStatement()
          .ifPresent(
              statement -> {
                insert(source.start(statement), "int " + name + " = " + source.text(tree) + "; ");
                replace(tree, name);
              });
    }
    return null;
  }

  /** Whether it is an {@code int} expression that cannot throw; collects the locals in it. */
  private boolean isArithmetic(TreePath path, Set<String> locals) {
    Tree tree = path.getLeaf();
    if (source.trees().getTypeMirror(path).getKind() != TypeKind.INT) {
      return false;
    }
    if (tree instanceof BinaryTree binary) {
      boolean divides = tree.getKind() == Tree.Kind.DIVIDE || tree.getKind() == Tree.Kind.REMAINDER;
      return (!divides || binary.getRightOperand() instanceof LiteralTree)
          && isArithmetic(new TreePath(path, binary.getLeftOperand()), locals)
          && isArithmetic(new TreePath(path, binary.getRightOperand()), locals);
    }
    if (tree instanceof IdentifierTree
        && source.trees().getElement(path) instanceof VariableElement variable) {
      locals.add(variable.getSimpleName().toString());
      return variable.getKind() != ElementKind.FIELD && variable.getConstantValue() == null;
    }
    return tree instanceof ParenthesizedTree inner
        ? isArithmetic(new TreePath(path, inner.getExpression()), locals)
        : tree instanceof LiteralTree;
  }

  /**
   * The statement around the current node, if a declaration can go before it to the same effect.
   */
  private Optional<Tree> simpleStatement() {
    TreePath path = getCurrentPath();
    while (!(path.getLeaf() instanceof StatementTree)) {
      path = path.getParentPath();
    }
    Tree statement = path.getLeaf();
    boolean simple =
        statement instanceof ExpressionStatementTree
            || statement instanceof ReturnTree
            || statement instanceof VariableTree;
    if (!simple
        || !(path.getParentPath().getLeaf() instanceof BlockTree block)
        || source.text(statement).matches("(?s)(this|super)\\(.*")) {
      return Optional.empty();
    }
    boolean alone =
        block.getStatements().stream()
                .filter(other -> source.start(other) == source.start(statement))
                .count()
            == 1;
    Tree top =
        statement instanceof ExpressionStatementTree whole
                && (whole.getExpression() instanceof AssignmentTree
                    || whole.getExpression() instanceof CompoundAssignmentTree)
            ? whole.getExpression()
            : statement;
    boolean changesLocals =
        contains(
            statement,
            node ->
                (node != top && assigns(node)) || node.getKind() == Tree.Kind.LAMBDA_EXPRESSION);
    return alone && !changesLocals ? Optional.of(statement) : Optional.empty();
  }
}
