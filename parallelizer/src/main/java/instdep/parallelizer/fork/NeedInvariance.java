package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.ThisExpr;
import com.github.javaparser.ast.stmt.ForEachStmt;
import instdep.api.Field;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.LocalVariable;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells whether some work, or a recursion, leaves a need as it found it. */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class NeedInvariance {
  private NeedInvariance() {}

  /** The names in a need's operands, and those of its links. */
  static Set<String> fields(Need need) {
    Set<String> fields = new HashSet<>();
    RuntimeGuard.expressions(need).forEach(e -> fields.addAll(FreshNames.in(e)));
    if (need instanceof Need.Tree tree) {
      tree.links().forEach(link -> fields.add(link.name()));
    } else if (need instanceof Need.Separate separate) {
      Stream.of(
              separate.links(),
              separate.otherPath().orElse(List.of()),
              separate.next().stream().toList())
          .flatMap(List::stream)
          .forEach(link -> fields.add(link.name()));
    }
    return fields;
  }

  /** Whether the work may change what the test of a need reads. */
  static boolean isDisturbed(Need need, ReachableCode work) {
    List<Expression> operands = RuntimeGuard.expressions(need);
    Set<String> fields = fields(need);
    boolean calls = operands.stream().anyMatch(e -> e.findFirst(MethodCallExpr.class).isPresent());
    boolean indexes =
        operands.stream().anyMatch(e -> e.findFirst(ArrayAccessExpr.class).isPresent());
    boolean references = need.kind() == Need.Kind.TREE || need instanceof Need.DistinctElements;
    return work.writes(
        op ->
            calls
                || op.field().filter(f -> fields.contains(f.name())).isPresent()
                || (indexes && op.container().isPresent())
                || (references && ReachableCode.mayHold(op, ""))
                || (need instanceof Need.IndexArray && ReachableCode.mayHold(op, "int")));
  }

  /** Whether the region is recursive, and every way back into its method keeps the need. */
  static boolean holds(ParallelRegion region, Need need, ReachableCode work) {
    MethodDeclaration method = region.facts.declaration(region.method).orElse(null);
    if (method == null
        || !work.methods().contains(region.method)
        || isDisturbed(need, work)
        || method.isVariableArityMethod()) {
      return false;
    }
    for (Operation op : work.all()) {
      if (op.targets().contains(region.method)) {
        MethodCallExpr call = region.facts.directCall(op).orElse(null);
        if (call == null
            || !region.method.range().contains(op.range())
            || !keeps(region, need, method, call)) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean keeps(
      ParallelRegion region, Need need, MethodDeclaration method, MethodCallExpr call) {
    Set<String> assigned = Trees.assigned(method);
    Map<String, Expression> passed = new HashMap<>();
    for (int i = 0; i < method.getParameters().size(); i++) {
      passed.put(method.getParameter(i).getNameAsString(), call.getArgument(i));
    }
    passed.put(
        "this", call.getScope().filter(scope -> !method.isStatic()).orElseGet(ThisExpr::new));
    passed.keySet().removeAll(assigned);
    List<Expression> operands = RuntimeGuard.expressions(need);
    if (need instanceof Need.Tree tree) {
      List<List<String>> roots =
          operands.stream().map(e -> path(region, e, region.first())).toList();
      Set<String> steps = tree.links().stream().map(Field::name).collect(Collectors.toSet());
      for (List<String> root : roots) {
        Expression argument = root.isEmpty() ? null : passed.get(root.get(0));
        List<String> path = argument == null ? List.of() : path(region, argument, call);
        // The callee's root must lie in this call's tree, below a root with the same start.
        List<String> next = Stream.concat(path.stream(), root.stream().skip(1)).toList();
        if (path.isEmpty()
            || !path.get(0).equals(root.get(0))
            || roots.stream().noneMatch(above -> descends(next, above, steps))) {
          return false;
        }
      }
      return true;
    }
    List<String> before = operands.stream().map(Expression::toString).toList();
    List<String> after = new ArrayList<>();
    for (Expression operand : operands) {
      for (String name : Snippets.names(operand)) {
        if (region.locals.containsKey(name) && !passed.containsKey(name)) {
          return false;
        }
      }
      after.add(
          Snippets.substitute(
              operand, name -> passed.containsKey(name) ? passed.get(name).toString() : name));
    }
    boolean permuted =
        need instanceof Need.Distinct && after.equals(List.of(before.get(1), before.get(0)));
    return (method.isStatic() || Trees.isThis(call.getScope()))
        && (permuted || after.equals(before));
  }

  private static boolean descends(List<String> path, List<String> root, Set<String> links) {
    return !root.isEmpty()
        && path.size() >= root.size()
        && path.subList(0, root.size()).equals(root)
        && path.stream()
            .skip(root.size())
            .allMatch(step -> step.equals("[]") || links.contains(step));
  }

  /** A local or this, then fields and elements; empty if the expression is anything else. */
  private static List<String> path(ParallelRegion region, Expression expression, Node at) {
    Expression e = Trees.bare(expression);
    if (e instanceof FieldAccessExpr access) {
      return extend(path(region, access.getScope(), at), access.getNameAsString());
    } else if (e instanceof ArrayAccessExpr access && at != region.first()) {
      return extend(path(region, access.getName(), at), "[]");
    } else if (e instanceof NameExpr name) {
      return path(region, name.getNameAsString(), at);
    }
    return Trees.isThis(Optional.of(e)) ? List.of("this") : List.of();
  }

  private static List<String> path(ParallelRegion region, String name, Node at) {
    LocalVariable local = LocalVariable.inScope(at).get(name);
    if (local == null) {
      boolean isOwn =
          region.facts.operations(region.method).stream()
              .flatMap(op -> op.field().stream())
              .anyMatch(
                  f ->
                      f.name().equals(name)
                          && !f.isStatic()
                          && f.owner().equals(region.method.owner()));
      return isOwn ? List.of("this", name) : List.of();
    }
    for (Node outer = at;
        !local.isAssigned() && outer != Trees.member(at);
        outer = Trees.parent(outer)) {
      if (Trees.parent(outer) instanceof ForEachStmt loop
          && outer == loop.getBody()
          && loop.getVariableDeclarator().getNameAsString().equals(name)) {
        return at == region.first()
            ? List.of()
            : extend(path(region, loop.getIterable(), loop.getIterable()), "[]");
      }
    }
    return local.isAssigned() ? List.of() : List.of(name);
  }

  private static List<String> extend(List<String> path, String step) {
    return path.isEmpty() ? path : Stream.concat(path.stream(), Stream.of(step)).toList();
  }
}
