package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.VariableDeclarator;
import com.github.javaparser.ast.expr.AssignExpr;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.EnclosedExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.MethodCallExpr;
import com.github.javaparser.ast.expr.VariableDeclarationExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithSimpleName;
import com.github.javaparser.ast.stmt.ReturnStmt;
import com.github.javaparser.ast.stmt.Statement;
import instdep.api.CallsSite;
import instdep.api.Need;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.Lines;
import instdep.parallelizer.syntax.LocalVariable;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;

/** Rewrites a group of calls so that they run side by side. */
@SuppressWarnings("ReferenceEquality") // Node.equals compares structure.
final class CallsFork {
  private static final List<String> ORDINALS = List.of("first", "second", "third", "fourth");

  private final ParallelRegion region;
  private final CallGroup group;
  private final CallSchedule schedule;
  private final CapturedLocals captures;

  /** The changes to the code in the lambdas, and to that after the join. */
  private final Edits inTasks;

  private final Edits afterJoin;

  CallsFork(ParallelRegion region, CallGroup group) {
    this.region = region;
    this.group = group;
    schedule = new CallSchedule(region, group);
    captures = new CapturedLocals(region);
    inTasks = new Edits(region.file);
    afterJoin = new Edits(region.file);
  }

  ForkedRegion write() {
    ReachableCode work = schedule.work();
    CostModel.checkCalls(
        region, schedule.tasks.stream().map(task -> region.work(task.nodes())).toList());
    checkNeedsHoldAtEntry(work);
    RuntimeGuard guard = new RuntimeGuard(region, captures);
    DeadlockHazards.check(region, group.pairs(), work, guard);
    guard.require(group.needs(), work);
    TaskState state =
        new TaskState(region, captures, guard, group.needs(), schedule.taskCode(), inTasks);
    Refusal.unless(
        Collections.disjoint(state.owned, captures.assignedIn(schedule.taskCode())),
        "the calls add to a local");
    Refusal.unless(
        state.ownedByFirst.isEmpty()
            || (schedule.tasks.size() == 2 && schedule.pinned.expressions.isEmpty()),
        "a buffer is refilled among more than two calls, or among their operands");
    Refusal.unless(
        schedule.pinned.expressions.isEmpty()
            || (state.prologue.isEmpty()
                && ((!guard.testsNeeds() && schedule.shared.isEmpty())
                    || region.work(schedule.pinned.expressions).onlyReads())),
        "the first call's operands must be evaluated before the fork, and may change what it needs");
    List<String> before = new ArrayList<>(captures.drain());
    Edits fallback =
        state.copies != null ? new Edits(region.file) : region.rewriter.descend(region);
    Edits declarations = declareAhead(before);
    afterJoin.add(declarations);
    List<String> ahead =
        new ArrayList<>(schedule.hoisted.stream().map(declarations::apply).toList());
    schedule.hoisted.forEach(
        s ->
            captures.widen(
                LocalVariable.inScope(region.statements.get(indexOf(s) + 1)).entrySet().stream()
                    .filter(
                        e ->
                            Trees.declared(s).stream()
                                .anyMatch(v -> v.getNameAsString().equals(e.getKey())))
                    .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue))));
    for (Expression operand : schedule.pinned.expressions) {
      String name =
          region.names.fresh(
              operand instanceof NodeWithSimpleName<?> named
                  ? named.getNameAsString() + "Before"
                  : "operand");
      String value = region.file.text(operand);
      if (!schedule.pinned.guards.isEmpty()) {
        value =
            schedule.pinned.guards.stream()
                    .map(c -> c.text(region.file.text(c.test())))
                    .collect(Collectors.joining(" && "))
                + " ? "
                + value
                + " : null";
      }
      ahead.add("var " + name + " = " + value + ";");
      inTasks.replace(operand, name);
      afterJoin.replace(operand, name);
    }
    List<List<String>> bodies = new ArrayList<>();
    for (int i = 0; i < schedule.tasks.size(); i++) {
      bodies.add(body(i, state));
    }
    List<String> conditions =
        new ArrayList<>(
            schedule.shared.stream().map(c -> c.text(region.file.text(c.test()))).toList());
    List<String> range = CostModel.range(region, group.calls());
    conditions.addAll(
        guard.conditions(
            range.isEmpty() ? "" : range.get(1) + " - " + range.get(0), OptionalLong.empty()));
    region.replace(
        before,
        conditions,
        lines ->
            fork(lines.addAll(ahead).addAll(captures.drain()).addAll(state.setup), bodies, state),
        declarations.add(fallback));
    if (state.copies != null) {
      state.copies.forkAgain(again -> new CallsFork(again, group).write());
    }
    return new ForkedRegion(work, CostModel.ofRange(region, range), 0, guard.brackets(), List.of());
  }

  private int indexOf(Statement statement) {
    return (int) region.statements.stream().takeWhile(s -> s != statement).count();
  }

  /** The needs of later pairs are stated for a later moment than that of their test. */
  private void checkNeedsHoldAtEntry(ReachableCode work) {
    Set<String> assigned = captures.assignedIn(region.statements);
    for (CallsSite pair : group.pairs()) {
      boolean isFirst = pair.first().range().equals(group.calls().get(0).range());
      List<Node> earlier =
          region.statements.stream()
              .flatMap(s -> Trees.code(s).stream())
              .filter(node -> region.file.end(node) <= pair.first().range().end())
              .toList();
      for (Need need : pair.needs().stream().filter(RuntimeGuard::isTested).toList()) {
        Set<String> changed = isFirst ? captures.assignedIn(earlier) : assigned;
        boolean isKept =
            RuntimeGuard.expressions(need).stream()
                .allMatch(e -> Collections.disjoint(Snippets.names(e), changed));
        Refusal.unless(
            isKept
                && (isFirst
                    || !(NeedInvariance.isDisturbed(need, work)
                        || NeedInvariance.isDisturbed(need, region.work(region.statements)))),
            "it cannot be tested before the fork that " + need.text());
      }
    }
  }

  /**
   * Declares before the {@code if} the variables that outlive it, and assigns them in both
   * branches.
   */
  private Edits declareAhead(List<String> before) {
    Edits edits = new Edits(region.file);
    if (region.yields()) {
      edits.replace(region.file.start(region.first()), region.file.start(region.first()), "yield ");
    }
    for (Statement statement : region.statements) {
      List<VariableDeclarator> variables = Trees.declared(statement);
      if (variables.stream()
          .anyMatch(v -> schedule.isUsedAfter(v.getNameAsString(), region.last()))) {
        boolean isFinal =
            ((VariableDeclarationExpr) statement.asExpressionStmt().getExpression()).isFinal();
        Refusal.unless(
            ((VariableDeclarationExpr) statement.asExpressionStmt().getExpression())
                .getAnnotations()
                .isEmpty(),
            "an annotated declaration stands among the calls");
        int done = region.file.start(statement);
        for (VariableDeclarator variable : variables) {
          Expression value =
              variable
                  .getInitializer()
                  .orElseThrow(
                      () -> new Refusal(variable + " is declared among the calls without a value"));
          String type = variable.getType().isVarType() ? typeOf(value) : variable.getTypeAsString();
          Refusal.unless(
              !(isFinal
                  && Trees.isQuiet(value)
                  && Snippets.names(value).stream().noneMatch(captures::isLocal)),
              variable.getName() + " would no longer be a constant");
          before.add((isFinal ? "final " : "") + type + " " + variable.getName() + ";");
          edits.replace(
              done,
              region.file.start(value),
              (done == region.file.start(statement) ? "" : "; ")
                  + variable.getName()
                  + " = "
                  + (value.isArrayInitializerExpr() ? "new " + type + " " : ""));
          done = region.file.end(value);
        }
      }
    }
    return edits;
  }

  /** The type that var stands for. */
  private String typeOf(Expression value) {
    String type = region.typeOf(value, region.first());
    Refusal.unless(!type.isEmpty(), "the type of `" + region.file.excerpt(value) + "` has no name");
    return type;
  }

  /**
   * The type argument, in brackets, that gives a call in a lambda the target type which it had. It
   * is empty if the call has the same type anywhere, or had no target.
   */
  private String targetType(Expression call) {
    Node use = Trees.parent(call);
    while (use instanceof EnclosedExpr) {
      use = Trees.parent(use);
    }
    boolean standsAlone =
        use instanceof BinaryExpr
            || use instanceof FieldAccessExpr
            || (use instanceof VariableDeclarator v && v.getType().isVarType())
            || (use instanceof MethodCallExpr outer
                && outer.getScope().filter(scope -> Trees.within(call, scope)).isPresent());
    if (PinnedOperands.hasOwnType(region, call) || (standsAlone && call.isMethodCallExpr())) {
      return "";
    }
    String target = "";
    if (use instanceof VariableDeclarator variable && !variable.getType().isVarType()) {
      target = variable.getTypeAsString();
    } else if (use instanceof AssignExpr a && a.getOperator() == AssignExpr.Operator.ASSIGN) {
      target = region.typeOf(a.getTarget(), region.first());
    }
    Refusal.unless(
        !target.isEmpty(),
        "the type of `" + region.file.excerpt(call) + "` depends on where it stands");
    return Primitives.is(target) ? "" : "<" + target + ">";
  }

  /** The statements of a task's lambda, or its one expression. */
  private List<String> body(int rank, TaskState state) {
    CallTask task = schedule.tasks.get(rank);
    List<String> body = new ArrayList<>(state.prologue);
    body.addAll(TaskLocals.declare(region, schedule, task, captures));
    Set<String> owned = captures.assignedIn(task.nodes());
    owned.addAll(state.owned);
    owned.addAll(rank == 0 ? state.ownedByFirst : Set.of());
    Edits edits = new Edits(region.file).add(inTasks);
    captures.rename(task.nodes(), owned, edits);
    task.prelude().forEach(statement -> body.add(edits.apply(statement)));
    List<String> epilogue = state.epilogue(String.valueOf(rank));
    boolean isAlone = body.isEmpty() && epilogue.isEmpty();
    if (!task.hasResult()) {
      body.add(
          edits.apply(
              isAlone && Trees.unlabelled((Statement) task.core()) == Trees.parent(task.node())
                  ? task.node()
                  : task.core()));
      body.addAll(epilogue);
      return body;
    }
    String value = edits.apply(task.node());
    if (!task.conditions().isEmpty()) {
      value =
          task.conditions().stream()
                  .map(c -> c.text(edits.apply(c.test())))
                  .collect(Collectors.joining(" && "))
              + " ? "
              + value
              + " : null";
    }
    if (!epilogue.isEmpty()) {
      String result = region.names.fresh("result");
      String target = targetType(task.node());
      body.add(
          (target.isEmpty() ? "var" : target.substring(1, target.length() - 1))
              + " "
              + result
              + " = "
              + value
              + ";");
      body.addAll(epilogue);
      value = result;
    }
    body.add(isAlone ? value : "return " + value + ";");
    return body;
  }

  private void fork(Lines lines, List<List<String>> bodies, TaskState state) {
    List<Node> moved = new ArrayList<>(schedule.hoisted);
    schedule.tasks.forEach(task -> moved.addAll(task.prelude()));
    List<Statement> rest = region.statements.stream().filter(s -> !Trees.has(moved, s)).toList();
    if (rest.size() == bodies.size() && schedule.tasks.stream().noneMatch(CallTask::hasResult)) {
      lines.add(region.policy + ".all(").shift(2);
      for (int i = 0; i < bodies.size(); i++) {
        lambda(lines, "", bodies.get(i), i + 1 < bodies.size() ? "," : ");");
      }
      lines.shift(-2).addAll(state.merges);
      return;
    }
    List<String> names = new ArrayList<>();
    for (int i = 0; i < bodies.size(); i++) {
      CallTask task = schedule.tasks.get(i);
      String name = region.names.fresh(i < ORDINALS.size() ? ORDINALS.get(i) : "task" + (i + 1));
      names.add(name);
      lambda(
          lines,
          "var "
              + name
              + " = "
              + region.forks
              + (task.hasResult() ? "." + targetType(task.node()) + "task(" : ".action("),
          bodies.get(i),
          ");");
      afterJoin.replace(
          task.core(), task.hasResult() ? unboxed(task, name + ".result()") : name + ".result();");
    }
    lines.add(region.policy + ".run(" + String.join(", ", names) + ");").addAll(state.merges);
    rest.forEach(statement -> lines.add(afterJoin.apply(statement)));
  }

  private static void lambda(Lines lines, String head, List<String> body, String tail) {
    if (body.size() == 1 && !body.get(0).endsWith(";") && !body.get(0).endsWith("}")) {
      lines.add(head + "() -> " + body.get(0) + tail);
    } else {
      lines.open(head + "() -> {").addAll(body).close("}" + tail);
    }
  }

  /** A primitive result comes back boxed, which would change what == and overloads mean. */
  private static String unboxed(CallTask task, String result) {
    Node use = Trees.parent(task.node());
    boolean converts =
        use instanceof ReturnStmt
            || (use instanceof VariableDeclarator v && !v.getType().isVarType())
            || (use instanceof AssignExpr a && a.getOperator() == AssignExpr.Operator.ASSIGN)
            || (use instanceof BinaryExpr b && !b.getOperator().asString().matches("[=!]="));
    return converts
        ? result
        : task.call()
            .type()
            .filter(Primitives::is)
            .map(type -> "(" + type + ") " + result)
            .orElse(result);
  }
}
