package instdep.tracer.instrument;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.BreakTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ContinueTree;
import com.sun.source.tree.DoWhileLoopTree;
import com.sun.source.tree.EnhancedForLoopTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.ForLoopTree;
import com.sun.source.tree.LabeledStatementTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.SwitchTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.WhileLoopTree;
import com.sun.source.tree.YieldTree;
import com.sun.source.util.TreePath;
import instdep.model.Span;
import instdep.tracer.run.ProbePoint;
import java.util.List;
import javax.lang.model.element.Name;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** The probes of loops, and of the jumps and exceptions that leave them. */
final class LoopProbes {
  private static final String PROBE = Unit.PROBE;

  private final Unit unit;
  private final LocalScopes locals;

  LoopProbes(Unit unit, LocalScopes locals) {
    this.unit = unit;
    this.locals = locals;
  }

  /** Instruments a statement, if it is a loop with or without labels. */
  void instrument(TreePath outermost) {
    TreePath path = outermost;
    while (path.getLeaf() instanceof LabeledStatementTree labelled) {
      path = new TreePath(path, labelled.getStatement());
    }
    Tree tree = path.getLeaf();
    if (!LocalScopes.isLoop(tree)
        || outermost.getParentPath().getLeaf() instanceof LabeledStatementTree) {
      return;
    }
    int id = unit.point(ProbePoint.Kind.LOOP, tree);
    String mark = "$loop" + id;
    String holder =
        tree instanceof EnhancedForLoopTree ? "java.lang.Object[] $over" + id + " = {null}; " : "";
    String abandon =
        isGuarded(path)
            ? " catch (java.lang.Throwable $e"
                + id
                + ") { "
                + PROBE
                + "abandon("
                + mark
                + "); throw $e"
                + id
                + "; }"
            : "";
    unit.wrap(
        outermost.getLeaf(),
        "{ " + holder + "java.lang.Object " + mark + " = " + PROBE + "loop(" + id + "); try { ",
        " }" + abandon + " finally { " + PROBE + "unwind(" + mark + "); } }");
    String operands = id + ", " + mark;
    if (tree instanceof ForLoopTree loop) {
      for (StatementTree initializer : loop.getInitializer()) {
        locals.reportFromInitializer(new TreePath(path, initializer));
      }
      tested(path, loop.getCondition(), loop.getStatement(), operands);
    } else if (tree instanceof WhileLoopTree loop) {
      tested(path, loop.getCondition(), loop.getStatement(), operands);
    } else if (tree instanceof DoWhileLoopTree loop) {
      tested(path, null, loop.getStatement(), operands);
    } else {
      forEach(path, (EnhancedForLoopTree) tree, operands, "$over" + id);
    }
  }

  /** An iteration starts with its test. A constant test must stay one, for reachability. */
  private void tested(
      TreePath loop, @Nullable ExpressionTree test, StatementTree body, String operands) {
    if (test == null || isConstant(new TreePath(loop, test))) {
      unit.wrap(body, "{ " + PROBE + "iterate(" + operands + "); ", " }");
    } else {
      unit.wrap(
          Unit.withoutParentheses(new TreePath(loop, test)).getLeaf(),
          PROBE + "iterate(" + operands + ") && (",
          ")");
    }
    unit.wrap(body, "{ " + PROBE + "body(); ", " }");
  }

  private boolean isConstant(TreePath path) {
    Tree tree = path.getLeaf();
    List<ExpressionTree> parts;
    if (tree instanceof ParenthesizedTree inner) {
      parts = List.of(inner.getExpression());
    } else if (tree instanceof UnaryTree unary) {
      parts = List.of(unary.getExpression());
    } else if (tree instanceof BinaryTree binary) {
      parts = List.of(binary.getLeftOperand(), binary.getRightOperand());
    } else {
      return tree instanceof LiteralTree
          || (unit.trees.getElement(path) instanceof VariableElement variable
              && variable.getConstantValue() != null);
    }
    return parts.stream().allMatch(part -> isConstant(new TreePath(path, part)));
  }

  private void forEach(TreePath path, EnhancedForLoopTree loop, String operands, String holder) {
    String report = locals.report(new TreePath(path, loop.getVariable()));
    ExpressionTree source = loop.getExpression();
    Span span = unit.span(unit.start(loop.getVariable()), unit.end(source));
    int header =
        unit.point(ProbePoint.Kind.LIBRARY_CALL, span, "iterator", "java.lang.Iterable", span);
    if (unit.hasType(new TreePath(path, source), TypeKind.ARRAY)) {
      unit.wrap(source, PROBE + "hold(" + holder + ", ", ")");
      report = PROBE + "iterate(" + operands + ", " + header + ", " + holder + "); " + report;
    } else {
      unit.wrap(source, PROBE + "over(" + operands + ", " + header + ", ", ")");
    }
    unit.wrap(loop.getStatement(), "{ " + report + PROBE + "body(); ", " }");
  }

  private static boolean isRoutine(Tree tree) {
    return tree instanceof MethodTree
        || tree instanceof LambdaExpressionTree
        || tree instanceof ClassTree;
  }

  /** Whether a handler of the same routine encloses the loop. */
  private static boolean isGuarded(TreePath loop) {
    for (TreePath path = loop; !isRoutine(path.getLeaf()); path = path.getParentPath()) {
      if (path.getParentPath().getLeaf() instanceof TryTree attempt
          && path.getLeaf().equals(attempt.getBlock())
          && !attempt.getCatches().isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Instruments a statement, if it is a jump that ends at least one loop. */
  void jump(TreePath path) {
    Tree jump = path.getLeaf();
    if (!(jump instanceof BreakTree
        || jump instanceof ContinueTree
        || jump instanceof ReturnTree
        || jump instanceof YieldTree)) {
      return;
    }
    int loops = 0;
    for (Tree outer : path) {
      loops += LocalScopes.isLoop(outer) ? 1 : 0;
      if (isRoutine(outer) || isTarget(outer, jump)) {
        break;
      }
    }
    loops -= jump instanceof ContinueTree ? 1 : 0;
    if (loops > 0) {
      unit.wrap(
          jump,
          "{ " + PROBE + "jump(" + unit.point(ProbePoint.Kind.JUMP, jump) + ", " + loops + "); ",
          " }");
    }
  }

  private static boolean isTarget(Tree outer, Tree jump) {
    Name label =
        jump instanceof BreakTree exit
            ? exit.getLabel()
            : jump instanceof ContinueTree next ? next.getLabel() : null;
    if (label != null) {
      return outer instanceof LabeledStatementTree labelled
          && labelled.getLabel().contentEquals(label);
    }
    return switch (jump.getKind()) {
      case BREAK -> LocalScopes.isLoop(outer) || outer instanceof SwitchTree;
      case CONTINUE -> LocalScopes.isLoop(outer);
      case YIELD -> outer instanceof SwitchExpressionTree;
      default -> false;
    };
  }
}
