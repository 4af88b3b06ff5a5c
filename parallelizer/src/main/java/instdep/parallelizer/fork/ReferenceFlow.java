package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.stmt.ForEachStmt;
import instdep.api.Field;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.api.SourceRange;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Follows an array or object from one variable through the arguments of calls. A task's own version
 * can stand in for it only if all the accesses in question are reached this way.
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class ReferenceFlow {
  private final ParallelRegion region;
  private final ReachableCode work;
  private final String name;
  private final @Nullable Field field;
  private final Map<Method, Set<Integer>> parameters = new HashMap<>();
  private final Set<Node> occurrences = Collections.newSetFromMap(new IdentityHashMap<>());
  private final List<Node> accesses = new ArrayList<>();

  /** Starts from the field if there is one, else from the local of that name. */
  ReferenceFlow(ParallelRegion region, ReachableCode work, String name, @Nullable Field field) {
    this.region = region;
    this.work = work;
    this.name = name;
    this.field = field;
  }

  /** Refuses unless all the listed accesses go through the variable. */
  void check(List<? extends Node> taskCode, List<SourceRange> listed) {
    if (field == null) {
      taskCode.forEach(node -> followName(region.method, node, name));
    } else {
      followField(region.method, work.own());
      work.methods().forEach(method -> followField(method, region.facts.operations(method)));
    }
    for (Operation op : work.all()) {
      for (Method target : op.targets()) {
        for (int position : parameters.getOrDefault(target, Set.of())) {
          require(
              region
                  .facts
                  .directCall(op)
                  .filter(call -> occurrences.contains(call.getArgument(position)))
                  .isPresent());
        }
      }
    }
    BiPredicate<Node, SourceRange> same =
        (node, range) ->
            node.findRootNode() == region.facts.file(range).parsed().unit()
                && (region.facts.file(range).matches(node, range)
                    || (node instanceof ForEachStmt loop && isHeader(loop, range)));
    require(
        listed.stream()
            .allMatch(range -> accesses.stream().anyMatch(node -> same.test(node, range))));
  }

  private boolean isHeader(ForEachStmt loop, SourceRange range) {
    JavaFile file = region.facts.file(range);
    return file.start(loop) <= range.start() && range.end() <= file.start(loop.getBody());
  }

  private void followField(Method method, List<Operation> operations) {
    for (Operation op : operations) {
      if (op.field().equals(Optional.ofNullable(field))) {
        Optional<Expression> access =
            region.facts.file(op.range()).at(op.range(), Expression.class);
        require(access.isPresent());
        follow(method, access.orElseThrow());
      }
    }
  }

  private void followName(Method method, Node scope, String variable) {
    List<NameExpr> all = scope.findAll(NameExpr.class, e -> e.getNameAsString().equals(variable));
    // A lambda or class that captures the variable is not followed.
    require(
        all.size()
            == Trees.uses(scope).stream()
                .filter(use -> use.getIdentifier().equals(variable))
                .count());
    all.forEach(use -> follow(method, use));
  }

  private void follow(Method method, Expression use) {
    Node parent = Trees.parent(use);
    if (!occurrences.add(use)) {
      return;
    }
    require(
        parent instanceof ArrayAccessExpr
            || parent instanceof FieldAccessExpr
            || parent instanceof ForEachStmt
            || parent instanceof MethodCallExpr);
    JavaFile file = region.facts.file(method.range());
    Operation op =
        region.facts.operations(method).stream()
            .filter(o -> o.kind() == Operation.Kind.CALL && file.matches(parent, o.range()))
            .findFirst()
            .orElse(null);
    if (op == null) {
      accesses.add(parent);
      return;
    }
    require(
        region
            .facts
            .directCall(op)
            .filter(call -> Trees.has(call.getArguments(), use))
            .isPresent());
    Method target = op.targets().get(0);
    MethodDeclaration callee = region.facts.declaration(target).orElseThrow();
    require(!callee.isVariableArityMethod());
    int position =
        (int)
            ((MethodCallExpr) parent)
                .getArguments().stream().takeWhile(argument -> argument != use).count();
    if (parameters.computeIfAbsent(target, key -> new HashSet<>()).add(position)) {
      followName(target, callee, callee.getParameter(position).getNameAsString());
    }
  }

  private void require(boolean condition) {
    Refusal.unless(condition, "the work may reach " + name + " under another name");
  }
}
