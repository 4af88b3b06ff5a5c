package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.SimpleName;
import com.github.javaparser.ast.expr.TypePatternExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithSimpleName;
import com.github.javaparser.ast.stmt.LocalClassDeclarationStmt;
import com.github.javaparser.ast.stmt.LocalRecordDeclarationStmt;
import com.github.javaparser.ast.stmt.Statement;
import com.github.javaparser.ast.type.ClassOrInterfaceType;
import instdep.api.Operation;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Sorts the statements of a group of calls into three parts that run one after the other: what is
 * evaluated ahead, the tasks, and the rest, which runs after the join with each call replaced by
 * its result. The verdicts cover only the code between two calls, so whatever else changes its
 * order with a call must only read, and read nothing that the tasks write.
 */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class CallSchedule {
  /** Declarations between the calls that can neither fail nor be affected, and so go first. */
  final List<Statement> hoisted = new ArrayList<>();

  final PinnedOperands pinned;

  /** What leads to all the calls alike, and is tested before the fork. */
  final List<CallTask.Condition> shared = new ArrayList<>();

  final List<CallTask> tasks = new ArrayList<>();

  private final ParallelRegion region;
  private final CallGroup group;
  private final List<Operation> order;
  private ReachableCode work;

  CallSchedule(ParallelRegion region, CallGroup group) {
    this.region = region;
    this.group = group;
    order = region.operations(region.statements);
    for (Statement statement : region.statements) {
      Node last = Trees.unlabelled(region.last());
      Trees.code(statement).stream()
          .filter(
              node ->
                  node instanceof LocalClassDeclarationStmt
                      || node instanceof LocalRecordDeclarationStmt)
          .findFirst()
          .or(() -> Trees.escape(statement))
          .filter(node -> node != last)
          .ifPresent(
              node -> {
                throw new Refusal("`" + region.file.excerpt(node) + "` stands among the calls");
              });
    }
    List<Expression> nodes = group.nodes(region.file);
    for (int i = 0; i < nodes.size(); i++) {
      tasks.add(CallTask.of(region, group.calls().get(i), nodes.get(i), nodes));
    }
    shareConditions();
    work = region.work(taskCode());
    sortStatements();
    work = region.work(taskCode());
    pinned = new PinnedOperands(region, tasks.get(0), this::isStable);
    order.forEach(this::checkOrder);
    checkLocals();
  }

  /** All that the tasks evaluate. */
  List<Node> taskCode() {
    return tasks.stream().flatMap(task -> task.nodes().stream()).toList();
  }

  ReachableCode work() {
    return work;
  }

  private CallTask last() {
    return tasks.get(tasks.size() - 1);
  }

  private void shareConditions() {
    for (CallTask.Condition condition : List.copyOf(tasks.get(0).conditions())) {
      boolean isShared =
          tasks.stream()
              .allMatch(
                  t ->
                      !t.conditions().isEmpty()
                          && t.conditions().get(0).test() == condition.test());
      if (isShared && region.isQuietPrimitive(condition.test())) {
        shared.add(condition);
        tasks.replaceAll(
            t ->
                new CallTask(
                    t.call(),
                    t.node(),
                    t.prelude(),
                    t.conditions().subList(1, t.conditions().size()),
                    t.core()));
      }
    }
    tasks.forEach(
        task ->
            task.conditions()
                .forEach(
                    c ->
                        Refusal.unless(
                            region.isRepeatable(c.test()),
                            "the guard `"
                                + region.file.excerpt(c.test())
                                + "` does more than read")));
  }

  private void sortStatements() {
    Set<String> changed = new HashSet<>();
    int previous = region.file.end(tasks.get(tasks.size() - 2).core());
    for (int i = 0; i < region.statements.size(); i++) {
      Statement statement = region.statements.get(i);
      List<Operation> own = region.operations(List.of(statement));
      boolean isBetween = tasks.stream().noneMatch(task -> statement.isAncestorOf(task.node()));
      boolean isFree =
          isBetween
              && Collections.disjoint(Snippets.names(statement), changed)
              && own.stream().noneMatch(op -> mayWait(op, last()));
      List<VariableDeclarator> declared = Trees.declared(statement);
      if (isFree
          && !declared.isEmpty()
          && declared.stream().allMatch(this::isQuiet)
          && own.stream().allMatch(this::isStable)) {
        hoisted.add(statement);
      } else if (isFree
          && region.file.start(statement) > previous
          && last().conditions().isEmpty()
          && (!own.stream().allMatch(this::isStable) || feedsLast(statement))) {
        CallTask task = last();
        tasks.set(
            tasks.size() - 1,
            new CallTask(
                task.call(),
                task.node(),
                region.statements.subList(i, region.statements.size() - 1),
                task.conditions(),
                task.core()));
        return;
      } else {
        changed.addAll(Trees.defined(statement));
      }
    }
  }

  private boolean isQuiet(VariableDeclarator variable) {
    return variable
        .getInitializer()
        .map(
            e ->
                variable.getType().isPrimitiveType()
                    ? region.isQuietPrimitive(e)
                    : region.isQuiet(e))
        .orElse(true);
  }

  private boolean feedsLast(Statement statement) {
    return !Collections.disjoint(Trees.defined(statement), Snippets.names(region.last()));
  }

  private boolean isStable(Operation op) {
    return op.kind() == Operation.Kind.LOOP
        || region.facts.work(region.method, List.of(op)).isStableBeside(work);
  }

  /** Refuses unless an operation keeps its order with all that it might conflict with. */
  private void checkOrder(Operation op) {
    if (group.calls().contains(op) || covers(pinned.expressions, op) || covers(hoisted, op)) {
      return;
    }
    boolean precedesLast = order.indexOf(op) < order.indexOf(last().call());
    CallTask task = tasks.stream().filter(t -> covers(t.nodes(), op)).findFirst().orElse(null);
    boolean safe;
    if (task == null) {
      safe =
          !precedesLast
              || isStable(op)
              || tasks.stream()
                  .filter(t -> order.indexOf(t.call()) > order.indexOf(op))
                  .allMatch(t -> surelyWaits(op, t));
    } else {
      boolean isRepeated =
          task.conditions().stream().anyMatch(c -> region.file.covers(c.test(), op.range()));
      safe =
          !mayWait(op, task) && (isStable(op) || (task == last() && precedesLast && !isRepeated));
    }
    // A lambda cannot assign a final field, and what the prelude throws must come first.
    safe &=
        task == null
            ? !precedesLast
                || last().prelude().isEmpty()
                || !region.file.covers(region.last(), op.range())
            : op.kind() != Operation.Kind.WRITE
                || op.field().filter(f -> f.isFinal() && !f.isHidden()).isEmpty();
    Refusal.unless(
        safe,
        "`"
            + op.range().excerpt()
            + "` at line "
            + op.range().line()
            + " must keep its place among the calls");
  }

  private boolean mayWait(Operation op, CallTask later) {
    return group.deferred(later.call()).stream().anyMatch(range -> range.contains(op.range()));
  }

  /** A range that waits says so of one operation, or of the read and write of one variable. */
  private boolean surelyWaits(Operation op, CallTask later) {
    boolean isAlone =
        order.stream()
            .noneMatch(
                o ->
                    o != op
                        && o.range().equals(op.range())
                        && o.kind() != Operation.Kind.INITIALIZE);
    boolean isUpdate =
        region
            .file
            .at(op.range(), Expression.class)
            .filter(e -> Trees.target(Trees.parent(e)).filter(target -> target == e).isPresent())
            .isPresent();
    return (isAlone || isUpdate) && group.deferred(later.call()).contains(op.range());
  }

  private boolean covers(List<? extends Node> nodes, Operation op) {
    return nodes.stream().anyMatch(node -> region.file.covers(node, op.range()));
  }

  /** Refuses if a task uses a local that the code after the join defines, or the reverse. */
  private void checkLocals() {
    List<Node> elsewhere = new ArrayList<>(hoisted);
    elsewhere.addAll(taskCode());
    for (Node node : region.statements.stream().flatMap(s -> Trees.code(s).stream()).toList()) {
      String name =
          node instanceof VariableDeclarator || node instanceof TypePatternExpr
              ? ((NodeWithSimpleName<?>) node).getNameAsString()
              : Trees.target(node).filter(Expression::isNameExpr).map(Node::toString).orElse(null);
      if (name == null) {
        continue;
      }
      boolean isAfterJoin = elsewhere.stream().noneMatch(outer -> Trees.within(node, outer));
      List<Node> early = new ArrayList<>(elsewhere);
      shared.forEach(condition -> early.add(condition.test()));
      early.addAll(pinned.expressions);
      Refusal.unless(
          !isAfterJoin
              || early.stream()
                  .noneMatch(
                      use ->
                          region.file.start(use) >= region.file.end(node)
                              && Snippets.names(use).contains(name)),
          "a call uses " + name + ", which is set after the first one starts");
      boolean outlives =
          node instanceof TypePatternExpr
              ? isUsedAfter(name, region.last())
              : node instanceof VariableDeclarator
                  && last().prelude().stream().anyMatch(s -> Trees.has(Trees.declared(s), node))
                  && isUsedOutsideLast(name);
      Refusal.unless(!outlives, name + " is declared among the calls and used after them");
    }
  }

  private boolean isUsedOutsideLast(String name) {
    return usesFrom(name, region.file.start(last().prelude().get(0)))
        .anyMatch(
            use ->
                last().prelude().stream().noneMatch(s -> s.isAncestorOf(use))
                    && !last().core().isAncestorOf(use));
  }

  /** Whether a name occurs after a node in the same member, be it in a lambda. */
  boolean isUsedAfter(String name, Node node) {
    return usesFrom(name, region.file.end(node)).findAny().isPresent();
  }

  Stream<SimpleName> usesFrom(String name, int offset) {
    return Trees.member(region.first()).findAll(SimpleName.class).stream()
        .filter(
            use ->
                use.getIdentifier().equals(name)
                    && (Trees.parent(use) instanceof NameExpr
                        || Trees.parent(use) instanceof ClassOrInterfaceType)
                    && region.file.start(use) >= offset);
  }
}
