package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.ObjectCreationExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithArguments;
import com.github.javaparser.ast.nodeTypes.NodeWithOptionalScope;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.Operation;
import instdep.frontend.attribution.TypedExpression;
import instdep.frontend.symbols.JType;
import instdep.frontend.symbols.MethodSymbol;
import instdep.frontend.symbols.Types;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The operands that precede the first of some calls and must still do so, before the fork. */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class PinnedOperands {
  /** In order. */
  final List<Expression> expressions = new ArrayList<>();

  /** The tests that lead to them. */
  final List<CallTask.Condition> guards = new ArrayList<>();

  private final ParallelRegion region;

  /** {@code isStable} tells the operations that can wait until after the join, or run in a task. */
  PinnedOperands(ParallelRegion region, CallTask first, Predicate<Operation> isStable) {
    this.region = region;
    boolean isGuarded =
        !first.conditions().isEmpty()
            || !(first.hasResult()
                || Trees.unlabelled(region.first()) == Trees.parent(first.node()));
    List<Expression> earlier = new ArrayList<>(operands(first.node()));
    for (Node at = first.node(); Trees.parent(at) instanceof Expression outer; at = outer) {
      Node inner = at;
      earlier.addAll(0, operands(outer).stream().takeWhile(e -> e != inner).toList());
    }
    while (!earlier.isEmpty()
        && region.operations(List.of(earlier.get(earlier.size() - 1))).stream()
            .allMatch(isStable)) {
      earlier.remove(earlier.size() - 1);
    }
    if (isGuarded && !canRepeatGuards(first, earlier)) {
      return;
    }
    for (Expression e : earlier) {
      if (!region.operations(List.of(e)).isEmpty()
          || !(region.isQuiet(e) || e.isSuperExpr() || e.isFieldAccessExpr())) {
        Refusal.unless(
            Trees.assigned(e).isEmpty() && hasOwnType(region, e),
            "`"
                + region.file.excerpt(e)
                + "` must be evaluated before the fork, and cannot be kept in a variable");
        expressions.add(e);
      }
    }
  }

  /**
   * Whether only tests of locals precede the operands, and all of those do, so that each can be
   * evaluated ahead under those tests, and be null otherwise. If so, notes the tests.
   */
  private boolean canRepeatGuards(CallTask first, List<Expression> operands) {
    List<Expression> moved = operands.stream().filter(e -> !isInert(e)).toList();
    if (moved.isEmpty() || !Trees.within(first.node(), region.first())) {
      return false;
    }
    List<CallTask.Condition> guards = CallTask.guards(region, first.node(), region.first());
    int start = region.file.start(moved.get(0));
    boolean can =
        !guards.isEmpty()
            && guards.stream()
                .allMatch(
                    guard ->
                        region.isQuietPrimitive(guard.test())
                            && region.file.end(guard.test()) <= start)
            && Trees.code(region.first()).stream()
                .filter(node -> region.file.end(node) <= start)
                .noneMatch(node -> node instanceof Statement || !Trees.defined(node).isEmpty())
            && region.operations(region.statements).stream()
                .noneMatch(op -> op.range().end() <= start && op.kind() != Operation.Kind.WRITE)
            && moved.stream().noneMatch(e -> region.typed(e, e).type() instanceof JType.Primitive);
    if (can) {
      this.guards.addAll(guards);
    }
    return can;
  }

  private boolean isInert(Expression e) {
    return region.isQuiet(e) && region.operations(List.of(e)).isEmpty();
  }

  /** The operands that an expression always evaluates, in order, before it does anything itself. */
  private static List<Expression> operands(Expression e) {
    List<Expression> operands = new ArrayList<>();
    if (e instanceof NodeWithOptionalScope<?> scoped) {
      scoped.getScope().ifPresent(operands::add);
    }
    if (e instanceof NodeWithArguments<?> call) {
      operands.addAll(call.getArguments());
    }
    if (e instanceof BinaryExpr binary && !binary.getOperator().asString().matches("&&|\\|\\|")) {
      operands.addAll(List.of(binary.getLeft(), binary.getRight()));
    }
    return operands;
  }

  /** Whether an expression has the same type wherever it stands, so that var can hold it. */
  static boolean hasOwnType(ParallelRegion region, Expression e) {
    TypedExpression typed = region.typed(e, e);
    MethodSymbol method = typed.method();
    return !(Trees.bare(e) instanceof ObjectCreationExpr creation
            && creation.getAnonymousClassBody().isPresent())
        && (!typed.dependsOnTarget() || (method != null && isFixedByArguments(method)));
  }

  /**
   * Whether each type variable in the result is an exact type argument of a parameter, or the
   * result is an array like a parameter.
   */
  private static boolean isFixedByArguments(MethodSymbol method) {
    boolean isLikeParameter =
        method.result() instanceof JType.ArrayOf
            && method.parameters().size() > 1
            && method.parameters().get(0).equals(method.result())
            && method.parameters().stream().skip(1).allMatch(JType.Primitive.class::isInstance);
    return isLikeParameter
        || !Types.mentions(
            method.result(),
            variable ->
                method.typeParameters().contains(variable)
                    && method.parameters().stream()
                        .noneMatch(
                            p ->
                                p instanceof JType.ClassType type
                                    && type.arguments().contains(variable)));
  }
}
