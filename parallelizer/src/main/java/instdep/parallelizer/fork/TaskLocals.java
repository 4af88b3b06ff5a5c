package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.SimpleName;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.IfStmt;
import instdep.parallelizer.syntax.LocalVariable;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the locals that a call's task assigns its own, where nobody needs what it leaves there. */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class TaskLocals {
  private TaskLocals() {}

  /** The declarations that start the task. */
  static List<String> declare(
      ParallelRegion region, CallSchedule schedule, CallTask task, CapturedLocals captures) {
    List<String> declarations = new ArrayList<>();
    for (String name : captures.assignedIn(task.nodes())) {
      String refusal = name + " is assigned beside a call, and may be read afterwards";
      List<Node> owning =
          schedule.tasks.stream()
              .filter(other -> other == task || overwrites(other, name))
              .flatMap(other -> Stream.concat(other.prelude().stream(), Stream.of(other.core())))
              .toList();
      Refusal.unless(
          schedule
              .usesFrom(name, region.file.start(task.nodes().get(0)))
              .allMatch(use -> owning.stream().anyMatch(node -> node.isAncestorOf(use))),
          refusal);
      for (Node outer = region.first(); outer != Trees.member(outer); outer = Trees.parent(outer)) {
        Refusal.unless(
            !(Trees.isLoop(Trees.parent(outer)) && LocalVariable.inScope(outer).containsKey(name)),
            refusal);
      }
      boolean overwrites = overwrites(task, name);
      Refusal.unless(overwrites || assignment(first(task, name)) == null, refusal);
      String type = captures.typeOf(name);
      declarations.add(
          type
              + " "
              + captures.own(name)
              + " = "
              + (overwrites ? Primitives.zero(type) : captures.read(name))
              + ";");
    }
    return declarations;
  }

  private static @Nullable SimpleName first(CallTask task, String name) {
    return task.nodes().stream()
        .flatMap(node -> Trees.uses(node).stream())
        .filter(use -> use.getIdentifier().equals(name))
        .findFirst()
        .orElse(null);
  }

  /** The plain assignment whose target a name is, unless its value uses the name too. */
  private static @Nullable AssignExpr assignment(@Nullable SimpleName use) {
    return use != null
            && Trees.parent(Trees.parent(use)) instanceof AssignExpr a
            && a.getOperator() == AssignExpr.Operator.ASSIGN
            && a.getTarget() == Trees.parent(use)
            && !Snippets.names(a.getValue()).contains(use.getIdentifier())
        ? a
        : null;
  }

  /** Whether the task surely assigns the local before it reads it. */
  private static boolean overwrites(CallTask task, String name) {
    Node at = assignment(first(task, name));
    while (at != null && !Trees.has(task.nodes(), at)) {
      Node parent = Trees.parent(at);
      boolean always =
          parent instanceof EnclosedExpr
              || parent instanceof ExpressionStmt
              || parent instanceof MethodCallExpr
              || (parent instanceof BinaryExpr binary && at == binary.getLeft())
              || (parent instanceof IfStmt choice && at == choice.getCondition());
      at = always ? parent : null;
    }
    return at != null;
  }
}
