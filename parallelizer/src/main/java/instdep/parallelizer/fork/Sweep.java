package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.ArrayAccessExpr;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.ConditionalExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.LambdaExpr;
import com.github.javaparser.ast.expr.SwitchExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithBody;
import com.github.javaparser.ast.nodeTypes.NodeWithCondition;
import com.github.javaparser.ast.stmt.BlockStmt;
import com.github.javaparser.ast.stmt.ForStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.SourceRange;
import instdep.parallelizer.syntax.FreshNames;
import instdep.parallelizer.syntax.LocalVariable;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * An inner loop of a task that updates a field of each element of an array, as in {@code
 * bodies[j].force -= f}. Its shares can be found by index, since a look-up would slow the whole
 * loop.
 *
 * @param loop with its labels
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
record Sweep(Statement loop, Expression array, String index) {
  /**
   * The sweep that an access belongs to, if the tasks change neither the array nor its elements.
   */
  static Optional<Sweep> of(TaskState state, SourceRange range) {
    ParallelRegion region = state.region;
    FieldAccessExpr access = region.facts.file(range).at(range, FieldAccessExpr.class).orElse(null);
    List<Statement> loops = access == null ? List.of() : Trees.loopsAround(access);
    if (access == null || loops.isEmpty()) {
      return Optional.empty();
    }
    Statement loop = loops.get(0);
    if (!(((NodeWithBody<?>) loop).getBody() instanceof BlockStmt body)
        || !(Trees.parent(Trees.labelled(loop)) instanceof BlockStmt)
        || Trees.within(region.first(), Trees.labelled(loop))) {
      return Optional.empty();
    }
    List<Statement> earlier =
        body.getStatements().stream().takeWhile(s -> !Trees.within(access, s)).toList();
    if (!Trees.within(access, body)
        || !isWholeUpdate(access)
        || !(element(access.getScope(), earlier, body) instanceof ArrayAccessExpr element)
        || earlier.stream().noneMatch(s -> dereferences(s, access.getScope()))) {
      return Optional.empty();
    }
    Expression array = element.getName();
    Set<String> names = FreshNames.in(array);
    boolean isFixed =
        isName(array, region)
            && Collections.disjoint(Snippets.names(array), Trees.defined(loop))
            && Collections.disjoint(Snippets.names(array), Trees.assigned(Trees.member(loop)))
            && !state.work.writes(
                op ->
                    ReachableCode.mayHold(op, "")
                        || op.field().filter(f -> names.contains(f.name())).isPresent());
    String index = element.getIndex().toString();
    return isFixed
            && isCounter(index, loop)
            && isOwn(index, body, region)
            && keepsValue(index, body, access)
        ? Optional.of(new Sweep(Trees.labelled(loop), array, index))
        : Optional.empty();
  }

  /** Whether the loop tests the variable and changes it. */
  private static boolean isCounter(String index, Statement loop) {
    Optional<Expression> test =
        loop instanceof ForStmt counted
            ? counted.getCompare()
            : loop instanceof NodeWithCondition<?> plain
                ? Optional.of(plain.getCondition())
                : Optional.empty();
    return test.filter(e -> Snippets.names(e).contains(index)).isPresent()
        && Trees.assigned(loop).contains(index);
  }

  /** Whether the body steps the counter only before its first subscript, or after the access. */
  private static boolean keepsValue(String index, BlockStmt body, FieldAccessExpr access) {
    boolean isUsed = false;
    for (Statement statement : body.getStatements()) {
      isUsed |= statement.findFirst(ArrayAccessExpr.class).isPresent();
      if (isUsed && Trees.assigned(statement).contains(index)) {
        return false;
      } else if (Trees.within(access, statement)) {
        break;
      }
    }
    return true;
  }

  /** Whether one expression both loads and stores, so that the two find the same share. */
  private static boolean isWholeUpdate(FieldAccessExpr access) {
    for (Node at = Trees.parent(access); at instanceof Expression; at = Trees.parent(at)) {
      if (Trees.target(at).filter(access::equals).isPresent()) {
        return !(at instanceof AssignExpr plain
                && plain.getOperator() == AssignExpr.Operator.ASSIGN)
            || plain.getValue().findFirst(FieldAccessExpr.class, access::equals).isPresent();
      }
    }
    return false;
  }

  /** What a local that the body declares and never assigns stands for, or else the expression. */
  private static Expression element(Expression holder, List<Statement> earlier, BlockStmt body) {
    return earlier.stream()
        .flatMap(s -> Trees.declared(s).stream())
        .filter(
            v ->
                v.getNameAsExpression().equals(holder)
                    && !Trees.assigned(body).contains(v.getNameAsString()))
        .findFirst()
        .flatMap(VariableDeclarator::getInitializer)
        .orElse(holder);
  }

  /** Whether the statement surely fails if the holder is null, so that the update need not. */
  private static boolean dereferences(Statement statement, Expression holder) {
    return statement.isExpressionStmt()
        && statement.stream().noneMatch(Sweep::branches)
        && statement
            .findFirst(FieldAccessExpr.class, read -> read.getScope().equals(holder))
            .isPresent();
  }

  private static boolean branches(Node node) {
    return node instanceof ConditionalExpr
        || node instanceof LambdaExpr
        || node instanceof SwitchExpr
        || (node instanceof BinaryExpr b && b.getOperator().asString().matches("&&|\\|\\|"));
  }

  /** Whether reading the array early can neither throw nor initialize a class. */
  private static boolean isName(Expression array, ParallelRegion region) {
    return array.isNameExpr()
        || (array instanceof FieldAccessExpr field
            && (field.getScope().isThisExpr()
                || (!Trees.typing(field).of(field.getScope()).isValue()
                    && Trees.typing(field)
                        .spell(region.method.owner())
                        .filter(field.getScope().toString()::equals)
                        .isPresent())));
  }

  /** Whether the counter is a local that keeps its name in the task. */
  private static boolean isOwn(String index, BlockStmt body, ParallelRegion region) {
    return LocalVariable.inScope(body).containsKey(index)
        && !(Trees.within(body, region.first()) && region.locals.containsKey(index));
  }
}
