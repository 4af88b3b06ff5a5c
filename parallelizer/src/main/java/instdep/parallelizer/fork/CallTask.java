package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.ConditionalExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.LambdaExpr;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.IfStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.SwitchEntry;
import instdep.api.Operation;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.List;

/**
 * The code that moves into the lambda of one call.
 *
 * @param prelude statements between the last two calls that go with the last
 * @param conditions what decides whether a call with a result runs; the statements test it again
 * @param core the call if its result is used, else its whole statement
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
record CallTask(
    Operation call,
    Expression node,
    List<Statement> prelude,
    List<Condition> conditions,
    Node core) {
  /** A test, and the outcome that leads to a call. */
  record Condition(Expression test, boolean outcome) {
    String text(String written) {
      return outcome
          ? (Trees.bare(test).isConditionalExpr() || written.contains("||")
              ? "(" + written + ")"
              : written)
          : Trees.bare(test) instanceof BinaryExpr b
                  && b.getOperator() == BinaryExpr.Operator.EQUALS
                  && written.matches("\\w+ == \\w+")
              ? written.replace("==", "!=")
              : "!" + Trees.operand(written);
    }
  }

  static CallTask of(
      ParallelRegion region, Operation call, Expression node, List<Expression> group) {
    Statement top =
        region.statements.stream().filter(s -> s.isAncestorOf(node)).findFirst().orElseThrow();
    List<Condition> conditions = guards(region, node, top);
    boolean isDropped = Trees.parent(node) instanceof ExpressionStmt && !region.yields();
    Node core = isDropped ? top : node;
    Refusal.unless(
        group.stream()
            .noneMatch(
                other ->
                    other != node
                        && (core.isAncestorOf(other)
                            || conditions.stream().anyMatch(c -> Trees.within(other, c.test)))),
        "one of the calls is inside the statement or guard of another");
    return new CallTask(call, node, List.of(), isDropped ? List.of() : conditions, core);
  }

  /** The tests within a statement that lead to a call, outermost first. */
  static List<Condition> guards(ParallelRegion region, Expression node, Statement top) {
    List<Condition> conditions = new ArrayList<>();
    for (Node at = node; at != top; at = Trees.parent(at)) {
      Node parent = Trees.parent(at);
      if (parent instanceof IfStmt choice && at != choice.getCondition()) {
        conditions.add(0, new Condition(choice.getCondition(), at == choice.getThenStmt()));
      } else if (parent instanceof ConditionalExpr choice && at != choice.getCondition()) {
        conditions.add(0, new Condition(choice.getCondition(), at == choice.getThenExpr()));
      } else if (parent instanceof BinaryExpr binary
          && at == binary.getRight()
          && binary.getOperator().asString().matches("&&|\\|\\|")) {
        conditions.add(
            0, new Condition(binary.getLeft(), binary.getOperator() == BinaryExpr.Operator.AND));
      }
      boolean isStraight =
          parent instanceof Statement s
              ? s.isExpressionStmt()
                  || s.isReturnStmt()
                  || s.isYieldStmt()
                  || s.isIfStmt()
                  || s.isBlockStmt()
                  || s.isLabeledStmt()
              : !(parent instanceof SwitchEntry || parent instanceof LambdaExpr);
      Refusal.unless(
          isStraight, "`" + region.file.excerpt(node) + "` is in a loop, switch or try of its own");
    }
    return conditions;
  }

  boolean hasResult() {
    return core == node;
  }

  /** All that the lambda evaluates, in order. */
  List<Node> nodes() {
    List<Node> nodes = new ArrayList<>(prelude);
    conditions.forEach(condition -> nodes.add(condition.test));
    nodes.add(core);
    return nodes;
  }
}
