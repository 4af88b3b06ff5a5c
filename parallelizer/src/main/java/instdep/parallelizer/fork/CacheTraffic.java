package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.Operation;
import instdep.frontend.symbols.JType;
import instdep.parallelizer.syntax.Trees;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the nests whose forks move about as much data between the cores' caches as they save in
 * work. Whether those gain depends on how far apart the cores are.
 */
final class CacheTraffic {
  /** Simple operations that outlast the way of a cache line to another core and back. */
  private static final long ROUND_TRIP = 8000;

  /** Cells from which a copy goes through main memory, whichever core makes it. */
  private static final long LARGE_COPY = 1 << 22;

  private CacheTraffic() {}

  /** The most runs of its innermost bodies for which a nest's gain is in doubt, if it ever is. */
  static OptionalLong doubtedUpTo(ParallelRegion region, Statement loop, ReachableCode work) {
    if (Trees.code(loop).stream().noneMatch(CacheTraffic::computes)) {
      return OptionalLong.of(LARGE_COPY);
    }
    long side = ROUND_TRIP / CostModel.weighNest(region, loop, work);
    return isCrossedBetweenRuns(region, loop, work)
        ? OptionalLong.of(side * side)
        : OptionalLong.empty();
  }

  /** Whether a node is a call, or an operator outside subscripts and the headers of loops. */
  private static boolean computes(Node node) {
    if (node instanceof MethodCallExpr) {
      return true;
    }
    if (!(node instanceof BinaryExpr
        || (node instanceof AssignExpr update
            && update.getOperator() != AssignExpr.Operator.ASSIGN))) {
      return false;
    }
    Node at = node;
    while (!(at instanceof Statement || at instanceof ArrayAccessExpr)) {
      at = Trees.parent(at);
    }
    return !(at instanceof ForStmt || at instanceof ArrayAccessExpr);
  }

  /**
   * Whether the loop around the nest also walks down a column of such rows as the nest writes, as a
   * search for a pivot does. Each row then changes cores twice in every step.
   */
  private static boolean isCrossedBetweenRuns(
      ParallelRegion region, Statement loop, ReachableCode work) {
    List<Statement> around = Trees.loopsAround(loop);
    if (around.isEmpty()) {
      return false;
    }
    Set<String> rowTypes =
        work.all().stream()
            .filter(op -> op.kind() == Operation.Kind.WRITE)
            .flatMap(op -> op.container().stream())
            .collect(Collectors.toSet());
    Set<Operation> own = Set.copyOf(region.work(List.of(loop)).all());
    return region.work(List.of(around.get(0))).all().stream()
        .filter(op -> op.kind() == Operation.Kind.LOOP && !own.contains(op))
        .flatMap(op -> region.facts.file(op.range()).at(op.range(), ForStmt.class).stream())
        .anyMatch(other -> walksAColumn(other, rowTypes));
  }

  private static boolean walksAColumn(ForStmt loop, Set<String> rowTypes) {
    String counter = CountedLoop.of(loop).map(CountedLoop::counter).orElse("");
    List<Node> body = Trees.code(loop.getBody());
    return body.stream().noneMatch(Trees::isLoop)
        && body.stream()
            .anyMatch(
                node ->
                    node instanceof ArrayAccessExpr cell
                        && Trees.bare(cell.getName()) instanceof ArrayAccessExpr row
                        && row.getIndex().toString().equals(counter)
                        && Trees.typing(row).of(row).type() instanceof JType.ArrayOf type
                        && Trees.typing(row).spell(type).filter(rowTypes::contains).isPresent());
  }
}
