package instdep.tracer.instrument;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.CatchTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.tree.WhileLoopTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import instdep.model.Span;
import instdep.tracer.run.ProbePoint;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** The local variables of one file: their scopes, and which of them a loop can carry. */
final class LocalScopes extends TreePathScanner<@Nullable Void, @Nullable Void> {
  private final Unit unit;
  private final Map<Element, Span> extents = new HashMap<>();
  private final Set<Element> carried = new HashSet<>();

  LocalScopes(Unit unit) {
    this.unit = unit;
  }

  /** The variable that an expression names, with or without parentheses. */
  static @Nullable Tree targetOf(Tree tree) {
    if (tree instanceof AssignmentTree assignment) {
      return assignment.getVariable();
    }
    if (tree instanceof CompoundAssignmentTree assignment) {
      return assignment.getVariable();
    }
    return switch (tree.getKind()) {
      case PREFIX_INCREMENT, PREFIX_DECREMENT, POSTFIX_INCREMENT, POSTFIX_DECREMENT ->
          ((UnaryTree) tree).getExpression();
      default -> null;
    };
  }

  static boolean isLoop(Tree tree) {
    return tree instanceof ForLoopTree
        || tree instanceof EnhancedForLoopTree
        || tree instanceof WhileLoopTree
        || tree instanceof DoWhileLoopTree;
  }

  boolean isLocal(@Nullable Element element) {
    return element != null && extents.containsKey(element);
  }

  /** Whether a loop assigns the local outside the scope of its declaration's iteration. */
  boolean isCarried(@Nullable Element element) {
    return element != null && carried.contains(element);
  }

  /** Registers a point for a use of the local. */
  int point(ProbePoint.Kind kind, Tree tree, Element local) {
    return unit.point(
        kind,
        unit.span(tree),
        local.getSimpleName().toString(),
        "",
        Objects.requireNonNull(extents.get(local)));
  }

  /** A statement that reports the value which a declaration has given; empty for {@code _}. */
  String report(TreePath declaration) {
    Element local = unit.trees.getElement(declaration);
    if (local == null || !isLocal(local)) {
      return "";
    }
    return Unit.PROBE
        + "set("
        + point(ProbePoint.Kind.WRITE, declaration.getLeaf(), local)
        + ", "
        + local.getSimpleName()
        + "); ";
  }

  /** Makes a declaration that no statement can follow report from its initializer, if that can. */
  void reportFromInitializer(TreePath path) {
    if (!(path.getLeaf() instanceof VariableTree variable)
        || variable.getInitializer() == null
        || !(unit.trees.getElement(path) instanceof VariableElement local)
        || !isLocal(local)
        || local.getConstantValue() != null) {
      return;
    }
    ExpressionTree value = variable.getInitializer();
    TypeKind kind = local.asType().getKind();
    TypeMirror given = unit.typeOf(new TreePath(path, value));
    String set = Unit.PROBE + "set(" + point(ProbePoint.Kind.WRITE, variable, local) + ", ";
    if (kind.isPrimitive()) {
      String cast = "(" + kind.name().toLowerCase(Locale.ROOT) + ") ";
      unit.wrap(value, cast + set + cast + "(", "))");
    } else if (value.getKind() == Tree.Kind.NULL_LITERAL
        || (Unit.isWrappable(value) && given != null && !given.getKind().isPrimitive())) {
      unit.wrap(value, set, ")");
    }
  }

  @Override
  public @Nullable Void visitVariable(VariableTree tree, @Nullable Void unused) {
    TreePath path = getCurrentPath();
    Element element = unit.trees.getElement(path);
    if (element != null
        && !element.getKind().isField()
        && !tree.getName().isEmpty()
        && unit.isWritten(tree)) {
      TreePath scope = path.getParentPath();
      while (scope.getLeaf() instanceof CaseTree
          || !(scope.getLeaf() instanceof StatementTree
              || scope.getLeaf() instanceof MethodTree
              || scope.getLeaf() instanceof LambdaExpressionTree
              || scope.getLeaf() instanceof CatchTree
              || scope.getLeaf() instanceof SwitchExpressionTree)) {
        scope = scope.getParentPath();
      }
      extents.put(
          element,
          unit.span(unit.start(tree), Math.max(unit.end(tree), unit.end(scope.getLeaf()))));
    }
    return super.visitVariable(tree, null);
  }

  @Override
  public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
    Tree target = tree == null ? null : targetOf(tree);
    if (tree != null && target != null) {
      TreePath path = new TreePath(getCurrentPath(), tree);
      Element element = unit.trees.getElement(Unit.withoutParentheses(new TreePath(path, target)));
      Span extent = extents.get(element);
      for (Tree outer : path) {
        if (extent != null && isLoop(outer) && unit.end(outer) <= extent.end()) {
          carried.add(element);
        }
      }
    }
    return super.scan(tree, null);
  }
}
