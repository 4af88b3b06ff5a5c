package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.ConditionalExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.nodeTypes.NodeWithBody;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.IfStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.LoopSite;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.api.SourceRange;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The uses of a hand-written iterator in a loop, which move from the iterations to the inspector.
 * The verdict lets them pass the other iterations; this sees to it that they pass nothing in their
 * own.
 */
final class IteratorCalls {
  private final ParallelRegion region;
  private final Statement body;
  private final List<Expression> updates;
  private final @Nullable Expression element;

  /** Finds the uses of the given fields, or refuses. */
  IteratorCalls(
      ParallelRegion region, LoopSite site, Statement loop, List<LoopSite.Induction> fields) {
    this.region = region;
    body = ((NodeWithBody<?>) loop).getBody();
    List<SourceRange> uses =
        fields.stream().flatMap(field -> field.uses().stream()).distinct().toList();
    updates =
        (loop instanceof ForStmt f ? f.getUpdate() : List.<Expression>of())
            .stream()
                .filter(update -> uses.stream().anyMatch(use -> region.file.covers(update, use)))
                .toList();
    List<SourceRange> inBody = uses.stream().filter(use -> region.file.covers(body, use)).toList();
    Refusal.unless(inBody.size() <= 1, "an iteration uses its iterator more than once");
    element =
        inBody.isEmpty()
            ? null
            : region
                .file
                .at(inBody.get(0), Expression.class)
                .filter(this::startsIteration)
                .orElseThrow(
                    () -> new Refusal("an iteration does not start by taking its element"));
    Set<String> changing = Trees.defined(body);
    (loop instanceof ForStmt f ? f.getUpdate() : List.<Expression>of())
        .forEach(update -> changing.addAll(Trees.assigned(update)));
    Refusal.unless(
        (element == null || Collections.disjoint(Snippets.names(element), changing))
            && updates.stream().allMatch(e -> Collections.disjoint(Snippets.names(e), changing)),
        "the use of the iterator depends on what an iteration computes");

    ReachableCode rest = work(body, op -> !isInElement(op));
    ReachableCode steps = region.work(updates);
    Refusal.unless(
        updates.isEmpty() || !(rest.mayRead(steps) || steps.mayRead(rest)),
        "the step of the iterator and the loop's body may share memory");
    Set<SourceRange> moved =
        work(loop, op -> isInElement(op) || !region.file.covers(body, op.range())).all().stream()
            .map(Operation::range)
            .collect(Collectors.toSet());
    Refusal.unless(
        fields.isEmpty()
            || site.needs().stream().allMatch(need -> Collections.disjoint(accesses(need), moved)),
        "the iterator takes part in a reduction or a private copy");
  }

  /** The loop's updates that move the iterator. */
  List<Expression> updates() {
    return updates;
  }

  /** The one use in the body. */
  Optional<Expression> element() {
    return Optional.ofNullable(element);
  }

  private static List<SourceRange> accesses(Need need) {
    if (need instanceof Need.Reduction reduction) {
      return reduction.accesses();
    }
    return need instanceof Need.Privatize copy ? copy.accesses() : List.of();
  }

  private boolean isInElement(Operation op) {
    return element != null && region.file.covers(element, op.range());
  }

  private ReachableCode work(Node node, Predicate<Operation> test) {
    return region.facts.work(
        region.method, region.operations(List.of(node)).stream().filter(test).toList());
  }

  /**
   * Whether every iteration uses the expression's value, after nothing but reads that it leaves
   * alone.
   */
  private boolean startsIteration(Expression use) {
    Node inner = use;
    for (; !(inner instanceof Statement); inner = Trees.parent(inner)) {
      Node outer = Trees.parent(inner);
      boolean isOptional =
          (outer instanceof ConditionalExpr choice && !Trees.within(inner, choice.getCondition()))
              || (outer instanceof BinaryExpr binary
                  && binary.getOperator().asString().matches("&&|\\|\\|")
                  && !Trees.within(inner, binary.getLeft()));
      if (isOptional) {
        return false;
      }
    }
    Node statement = inner;
    List<Statement> top = body instanceof BlockStmt block ? block.getStatements() : List.of(body);
    boolean isCertain =
        (statement instanceof IfStmt || ((Statement) statement).isExpressionStmt())
            && top.stream()
                .dropWhile(other -> other.isExpressionStmt() && !Trees.within(statement, other))
                .findFirst()
                .filter(other -> Trees.within(other, statement))
                .isPresent();
    // A store or a call around the use comes after it, wherever its text starts.
    ReachableCode before =
        work(
            body,
            op ->
                op.range().end() <= region.file.start(use)
                    && !(op.kind() == Operation.Kind.WRITE && isStoredAfter(op, use)));
    return isCertain
        && !(Trees.parent(use) instanceof Statement parent && parent.isExpressionStmt())
        && (before.all().isEmpty() || before.isStableBeside(region.work(List.of(use))));
  }

  private boolean isStoredAfter(Operation store, Expression use) {
    return use.stream(Node.TreeTraversal.PARENTS)
        .flatMap(outer -> Trees.target(outer).stream())
        .anyMatch(target -> region.file.matches(target, store.range()));
  }
}
