package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.BodyDeclaration;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.LambdaExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithStatements;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.ReturnStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.stmt.SwitchEntry;
import com.github.javaparser.ast.stmt.YieldStmt;
import instdep.api.CallsSite;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.api.SourceRange;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Calls that are independent in every pair, in the order in which they run.
 *
 * @param pairs the sites of all the pairs
 */
record CallGroup(List<Operation> calls, List<CallsSite> pairs) {
  /** Each once, but for reductions: those of two pairs read alike, and list different calls. */
  List<Need> needs() {
    Set<Need> seen = new HashSet<>();
    return pairs.stream()
        .flatMap(pair -> pair.needs().stream())
        .filter(need -> seen.add(need) || need instanceof Need.Reduction)
        .toList();
  }

  List<Expression> nodes(JavaFile file) {
    return calls.stream()
        .map(
            op ->
                file.at(op.range(), Expression.class)
                    .filter(e -> e.isMethodCallExpr() || e.isObjectCreationExpr())
                    .orElseThrow(
                        () ->
                            new Refusal("`" + op.range().excerpt() + "` is not an ordinary call")))
        .toList();
  }

  /**
   * The statements of one block from the first call to the last, or the one that holds them all.
   */
  List<Statement> statements(JavaFile file) {
    List<Expression> nodes = nodes(file);
    Node common = nodes.get(0);
    while (!(holdsAll(common, nodes)
        && (common instanceof Statement || common instanceof SwitchEntry))) {
      Refusal.unless(!(common instanceof BodyDeclaration<?>), "the calls are not in a method body");
      common = Trees.parent(common);
    }
    if (common instanceof NodeWithStatements<?> block) {
      List<Statement> all = block.getStatements();
      IntSummaryStatistics positions =
          IntStream.range(0, all.size())
              .filter(i -> nodes.stream().anyMatch(all.get(i)::isAncestorOf))
              .summaryStatistics();
      Refusal.unless(positions.getCount() > 1, "the calls are in the guard of a case");
      return List.copyOf(all.subList(positions.getMin(), positions.getMax() + 1));
    }
    Refusal.unless(
        !(Trees.parent(common) instanceof LambdaExpr),
        "the calls are in a lambda that has no block");
    Refusal.unless(
        common instanceof ExpressionStmt
            || common instanceof ReturnStmt
            || common instanceof YieldStmt,
        "the calls are neither in one block nor in one simple statement");
    return List.of(Trees.labelled((Statement) common));
  }

  private static boolean holdsAll(Node outer, List<Expression> nodes) {
    return nodes.stream().allMatch(outer::isAncestorOf);
  }

  /** The code before a call that must wait for an earlier one. */
  List<SourceRange> deferred(Operation call) {
    return pairs.stream()
        .filter(pair -> pair.second().range().equals(call.range()))
        .flatMap(pair -> pair.deferred().stream())
        .toList();
  }
}
