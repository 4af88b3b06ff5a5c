package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.ClassOrInterfaceDeclaration;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.LambdaExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.expr.ThisExpr;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.ExpressionStmt;
import com.github.javaparser.ast.stmt.ForEachStmt;
import com.github.javaparser.ast.stmt.ReturnStmt;
import instdep.api.Field;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.api.SourceRange;
import instdep.parallelizer.syntax.JavaFile;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Follows an array or object from one variable through locals, arguments, receivers and results. A
 * task's own version can stand in for it only if it is never stored, nor compared with another.
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class ReferenceFlow {
  /** In place of a number of levels of rows, for what is no array. */
  static final int OBJECT = -1;

  private static final Set<String> HARMLESS =
      Set.of(
          "arraycopy",
          "binarySearch",
          "clone",
          "copyOf",
          "copyOfRange",
          "equals",
          "fill",
          "hashCode",
          "mismatch",
          "sort",
          "toString");

  private final ParallelRegion region;
  private final ReachableCode work;
  private final String name;
  private final @Nullable Field field;
  private final int depth;
  private final Map<Method, Set<Integer>> parameters = new HashMap<>();
  private final Set<Method> receivers = new HashSet<>();
  private final IdentityHashMap<Node, Integer> occurrences = new IdentityHashMap<>();
  private final List<Node> accesses = new ArrayList<>();
  private final Set<Field> written = new LinkedHashSet<>();
  private boolean isReturned;

  /** Starts from the field if there is one, else from the local of that name. */
  ReferenceFlow(
      ParallelRegion region, ReachableCode work, String name, @Nullable Field field, int depth) {
    this.region = region;
    this.work = work;
    this.name = name;
    this.field = field;
    this.depth = depth;
  }

  /**
   * Refuses if the reference can get away. Where the work may have a second name for it, the listed
   * accesses must also go through the variable and no other way.
   */
  void check(List<? extends Node> taskCode, @Nullable List<SourceRange> listed) {
    if (field == null) {
      taskCode.forEach(node -> followName(region.method, node, name, depth));
    } else {
      forEachOperation(this::followField);
    }
    if (listed == null) {
      return;
    }
    require(!isReturned);
    for (Operation op : work.all()) {
      for (Method target : op.targets()) {
        for (int position : parameters.getOrDefault(target, Set.of())) {
          require(
              region
                  .facts
                  .directCall(op)
                  .filter(call -> occurrences.containsKey(call.getArgument(position)))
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

  /** The fields that may be written in the object. */
  Set<Field> written() {
    return written;
  }

  private void forEachOperation(BiConsumer<Method, Operation> action) {
    work.own().forEach(op -> action.accept(region.method, op));
    for (Method method : work.methods()) {
      region.facts.operations(method).forEach(op -> action.accept(method, op));
    }
  }

  private boolean isHeader(ForEachStmt loop, SourceRange range) {
    JavaFile file = region.facts.file(range);
    return file.start(loop) <= range.start() && range.end() <= file.start(loop.getBody());
  }

  private Expression expression(Operation op) {
    Optional<Expression> found = region.facts.file(op.range()).at(op.range(), Expression.class);
    require(found.isPresent());
    return Trees.bare(found.orElseThrow());
  }

  private void followField(Method method, Operation op) {
    if (op.field().equals(Optional.ofNullable(field))) {
      follow(method, expression(op), depth);
    }
  }

  private void followName(Method method, Node scope, String variable, int levels) {
    List<NameExpr> all = scope.findAll(NameExpr.class, e -> e.getNameAsString().equals(variable));
    // A lambda or class that captures the variable is not followed.
    require(
        all.size()
            == Trees.uses(scope).stream()
                .filter(use -> use.getIdentifier().equals(variable))
                .count());
    all.forEach(use -> follow(method, use, levels));
  }

  /** Follows an expression that may be the copy, or a part of it with so many levels of rows. */
  private void follow(Method method, Expression use, int levels) {
    Integer known = occurrences.put(use, levels);
    Node parent = Trees.parent(use);
    if (known != null) {
      require(known == levels);
    } else if (parent instanceof Expression outer && outer.isEnclosedExpr()) {
      follow(method, outer, levels);
    } else if (parent instanceof ArrayAccessExpr row && levels > 0) {
      follow(method, row, levels - 1);
    } else if (parent instanceof ForEachStmt loop && levels > 0) {
      followName(
          method, loop.getBody(), loop.getVariableDeclarator().getNameAsString(), levels - 1);
    } else if (parent instanceof ArrayAccessExpr || parent instanceof ForEachStmt) {
      require(levels != OBJECT);
      accesses.add(parent);
    } else if (parent instanceof FieldAccessExpr) {
      operations(method, parent).forEach(this::noteWrite);
    } else if (parent instanceof VariableDeclarator local) {
      Node statement = Trees.parent(Trees.parent(local));
      require(statement instanceof ExpressionStmt && Trees.parent(statement) instanceof BlockStmt);
      followName(method, Trees.parent(statement), local.getNameAsString(), levels);
    } else if (parent instanceof MethodCallExpr call) {
      followCall(method, call, use, levels);
    } else if (parent instanceof ReturnStmt) {
      isReturned = true;
      forEachOperation(
          (caller, op) -> {
            if (op.targets().contains(method)) {
              require(op.kind() == Operation.Kind.CALL);
              follow(caller, expression(op), levels);
            }
          });
    } else {
      require(
          (parent instanceof ExpressionStmt && Trees.parent(parent) instanceof BlockStmt)
              || (parent instanceof BinaryExpr test
                  && test.getOperator() != BinaryExpr.Operator.PLUS
                  && (test.getLeft().isNullLiteralExpr() || test.getRight().isNullLiteralExpr())));
    }
  }

  private List<Operation> operations(Method method, Node node) {
    JavaFile file = region.facts.file(method.range());
    return region.facts.operations(method).stream()
        .filter(op -> op.range().start() <= file.start(node) && file.end(node) <= op.range().end())
        .filter(
            op ->
                file.at(op.range(), Expression.class)
                    .filter(e -> Trees.bare(e) == node)
                    .isPresent())
        .toList();
  }

  private void noteWrite(Operation op) {
    if (op.kind() == Operation.Kind.WRITE) {
      op.field().filter(each -> !each.isStatic()).ifPresent(written::add);
    }
  }

  private void followCall(Method method, MethodCallExpr call, Expression use, int levels) {
    List<Operation> calls =
        operations(method, call).stream().filter(op -> op.kind() == Operation.Kind.CALL).toList();
    if (calls.isEmpty()) {
      require(levels == 0 && HARMLESS.contains(call.getNameAsString()));
      accesses.add(call);
    }
    int position =
        (int) call.getArguments().stream().takeWhile(argument -> argument != use).count();
    for (Operation op : calls) {
      require(op.callback().isEmpty() && !op.targets().isEmpty());
      for (Method target : op.targets()) {
        MethodDeclaration callee = declaration(target);
        if (position == call.getArguments().size()) {
          followReceiver(target);
        } else if (parameters.computeIfAbsent(target, key -> new HashSet<>()).add(position)) {
          require(!callee.isVariableArityMethod());
          followName(target, callee, callee.getParameter(position).getNameAsString(), levels);
        }
      }
    }
  }

  private MethodDeclaration declaration(Method method) {
    Optional<MethodDeclaration> found = region.facts.declaration(method);
    require(found.isPresent());
    return found.orElseThrow();
  }

  /** Follows {@code this} through a method, also where it is not written out. */
  private void followReceiver(Method method) {
    MethodDeclaration code = declaration(method);
    if (method.isStatic() || !receivers.add(method)) {
      return;
    }
    // These may capture it.
    require(
        code.findFirst(LambdaExpr.class).isEmpty()
            && code.stream()
                .noneMatch(
                    node ->
                        node instanceof Expression e
                            && (e.isSuperExpr() || e.isMethodReferenceExpr()))
            && code.findFirst(ObjectCreationExpr.class, e -> e.getAnonymousClassBody().isPresent())
                .isEmpty()
            && Trees.parent(code)
                .findFirst(
                    ClassOrInterfaceDeclaration.class,
                    type -> type != Trees.parent(code) && !type.isStatic() && !type.isInterface())
                .isEmpty());
    code.findAll(ThisExpr.class).forEach(self -> follow(method, self, OBJECT));
    code.findAll(NameExpr.class).forEach(use -> operations(method, use).forEach(this::noteWrite));
    for (MethodCallExpr call : code.findAll(MethodCallExpr.class, e -> e.getScope().isEmpty())) {
      List<Operation> calls =
          operations(method, call).stream().filter(op -> op.kind() == Operation.Kind.CALL).toList();
      require(
          !calls.isEmpty()
              || Optional.ofNullable(Trees.typing(call).of(call).method())
                  .filter(m -> m.isStatic())
                  .isPresent());
      calls.forEach(op -> op.targets().forEach(this::followReceiver));
    }
  }

  private void require(boolean condition) {
    Refusal.unless(condition, "the work may reach " + name + " under another name");
  }
}
