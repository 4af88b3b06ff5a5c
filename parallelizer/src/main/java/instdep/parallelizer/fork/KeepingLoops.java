package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.Field;
import instdep.api.Method;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.frontend.attribution.Typing;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The loops that change nothing which the test of a need reads, so that one success is enough for
 * all their rounds. A flag remembers it within the region's method. A loop of a caller tells the
 * site, which then remembers the operands that passed.
 */
final class KeepingLoops {
  /** A method with more callers is a utility, and the patch would spread too far. */
  private static final int MAX_CALLERS = 4;

  private static final int MAX_DEPTH = 3;

  private KeepingLoops() {}

  /** Whether the test of a need takes time in the size of the data. */
  static boolean walksMemory(Need need) {
    return need.kind() == Need.Kind.TREE
        || need instanceof Need.DistinctElements
        || need instanceof Need.IndexArray;
  }

  /** The outermost loop around the region that keeps a need, operands included. */
  static Optional<Statement> around(ParallelRegion region, Need need) {
    return outermost(
        region.first(),
        loop ->
            keeps(region, region.work(List.of(loop)), List.of(need))
                && RuntimeGuard.expressions(need).stream()
                    .allMatch(e -> Collections.disjoint(Snippets.names(e), Trees.defined(loop))));
  }

  /**
   * The outermost loops that lead to the region from other methods of its package, and keep the
   * needs.
   */
  static List<Bracket> ofCallers(ParallelRegion region, Collection<Need> needs) {
    return above(region, region.method, needs, MAX_DEPTH);
  }

  private static List<Bracket> above(
      ParallelRegion region, Method method, Collection<Need> needs, int depth) {
    MethodFacts facts = region.facts;
    List<CallerIndex.Call> calls =
        facts.callers().of(method).stream().filter(call -> !call.caller().equals(method)).toList();
    List<Bracket> found = new ArrayList<>();
    for (CallerIndex.Call call :
        depth > 0 && calls.size() <= MAX_CALLERS ? calls : List.<CallerIndex.Call>of()) {
      List<Bracket> higher = above(region, call.caller(), needs, depth - 1);
      found.addAll(higher);
      JavaFile file = facts.file(call.range());
      Expression node = file.at(call.range(), Expression.class).orElse(null);
      if (higher.isEmpty()
          && node != null
          && SupportHost.place(node, file).equals(SupportHost.place(region.first(), region.file))) {
        outermost(
                node,
                loop ->
                    keeps(
                        region,
                        facts.work(call.caller(), facts.operations(call.caller(), List.of(loop))),
                        needs))
            .ifPresent(loop -> found.add(new Bracket(file, loop, Bracket.Kind.KEEPS_TESTS)));
      }
    }
    return found;
  }

  private static Optional<Statement> outermost(Node start, Predicate<Statement> keeps) {
    Statement found = null;
    for (Statement loop : Trees.loopsAround(start)) {
      if (!keeps.test(loop)) {
        break;
      }
      Statement labelled = Trees.labelled(loop);
      found = Trees.parent(labelled) instanceof BlockStmt ? labelled : found;
    }
    return Optional.ofNullable(found);
  }

  private static boolean keeps(
      ParallelRegion region, ReachableCode rounds, Collection<Need> needs) {
    return needs.stream().noneMatch(need -> NeedInvariance.isDisturbed(need, rounds))
        && rounds.all().stream()
            .noneMatch(op -> op.callback().isPresent() || synchronizes(region, op));
  }

  /** Whether another thread's writes may come into view through the operation. */
  private static boolean synchronizes(ParallelRegion region, Operation op) {
    Field field = op.field().orElse(null);
    if (field == null) {
      return op.kind() == Operation.Kind.LOCK;
    } else if (!field.isHidden()) {
      return region
          .typing()
          .find(field.owner())
          .map(type -> type.fields().get(field.name()))
          .filter(symbol -> Modifier.isVolatile(symbol.modifiers()))
          .isPresent();
    }
    return region
        .facts
        .file(op.range())
        .at(op.range(), MethodCallExpr.class)
        .flatMap(call -> Typing.at(call).map(typing -> typing.of(call).method()))
        .filter(method -> method.owner().name().startsWith("java.util.concurrent."))
        .isPresent();
  }
}
