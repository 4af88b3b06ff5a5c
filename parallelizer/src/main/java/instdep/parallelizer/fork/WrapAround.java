package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.UnaryExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithBody;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * A local that one iteration hands to the next, as in {@code previous = i}. A slice gets its value
 * by evaluating the assignment again for the iteration before its first; the verdict has shown that
 * this reads nothing that the loop writes.
 */
final class WrapAround {
  private final ParallelRegion region;
  private final Statement body;
  private final String name;
  private final Set<String> changing = new HashSet<>();

  /** The locals that the iteration has assigned by then, and those that it has only declared. */
  private final Set<String> assigned = new HashSet<>();

  private final Map<String, Expression> declared = new HashMap<>();
  private final Expression value;

  WrapAround(ParallelRegion region, Statement loop, String name) {
    this.region = region;
    this.name = name;
    body = ((NodeWithBody<?>) loop).getBody();
    List<Node> steps =
        new ArrayList<>(body instanceof BlockStmt block ? block.getStatements() : List.of(body));
    steps.addAll(loop instanceof ForStmt f ? f.getUpdate() : List.of());
    steps.forEach(step -> changing.addAll(Trees.defined(step)));
    List<Node> own = steps.stream().filter(step -> Trees.assigned(step).contains(name)).toList();
    Node only = own.size() == 1 ? own.get(0) : loop;
    if (!((only instanceof ExpressionStmt s ? s.getExpression() : only)
            instanceof AssignExpr assignment)
        || assignment.getOperator() != AssignExpr.Operator.ASSIGN
        || !assignment.getTarget().toString().equals(name)) {
      throw refusal();
    }
    for (Node step : steps.stream().takeWhile(other -> !Trees.within(other, only)).toList()) {
      assigned.addAll(Trees.assigned(step));
      for (VariableDeclarator variable : Trees.declared(step)) {
        variable.getInitializer().ifPresent(e -> declared.put(variable.getNameAsString(), e));
      }
    }
    Expression right = Trees.bare(assignment.getValue());
    value = right instanceof UnaryExpr step && step.isPostfix() ? step.getExpression() : right;
  }

  private Refusal refusal() {
    return new Refusal("the value of " + name + " cannot be computed ahead for a later iteration");
  }

  /**
   * Java for the value that one iteration leaves.
   *
   * @param starts the value with which that iteration starts, for each local that the loop changes
   *     and that has such a one
   * @param fixed spells any other name
   */
  String after(Map<String, String> starts, UnaryOperator<String> fixed) {
    return spell(value, starts, fixed);
  }

  private String spell(Expression e, Map<String, String> starts, UnaryOperator<String> fixed) {
    if (!Trees.defined(e).isEmpty()) {
      throw refusal();
    }
    return Snippets.substitute(
        e,
        used -> {
          Expression initializer = declared.get(used);
          if (assigned.contains(used)
              || (changing.contains(used) && initializer == null && !starts.containsKey(used))) {
            throw refusal();
          }
          if (initializer == null) {
            return starts.containsKey(used) ? starts.get(used) : fixed.apply(used);
          }
          String type = region.typeOf(new NameExpr(used), Trees.parent(value));
          String text = spell(initializer, starts, fixed);
          return type.equals(region.typeOf(initializer, body))
              ? text
              : "(" + type + ") " + Trees.operand(text);
        });
  }
}
