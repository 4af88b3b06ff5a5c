package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithSimpleName;
import instdep.api.Need;
import instdep.api.SourceRange;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The variables that each task has to itself: its shares of {@link Accumulators}, and its {@link
 * PrivateCopies}. One that stands for memory reaches the methods that use it as a new parameter of
 * their copies.
 */
final class TaskState {
  /** The statements that come before the tasks, start each, and follow the join. */
  final List<String> setup = new ArrayList<>();

  final List<String> prologue = new ArrayList<>();
  final List<String> merges = new ArrayList<>();

  /** The locals that are renamed to the task's own version. */
  final Set<String> owned = new HashSet<>();

  /** Those that are in the first of two calls alone. */
  final Set<String> ownedByFirst = new HashSet<>();

  /** The copies of methods that these tasks have needed, if any. */
  final @Nullable TaskCopies copies;

  /** What the planners of single needs work with. */
  final ParallelRegion region;

  final Collection<Need> needs;
  final CapturedLocals captures;
  final RuntimeGuard guard;
  final List<? extends Node> taskCode;
  final ReachableCode work;
  final Edits edits;
  final List<Redirect> redirects = new ArrayList<>();

  /** The statements of callees that must wait for their turn. */
  final List<OrderedOutput.Wait> waits = new ArrayList<>();

  /** The statements that end a task, each given the task's rank. */
  final List<UnaryOperator<String>> endings = new ArrayList<>();

  /** Java for the sizes of the arrays that each task makes for itself. */
  final List<String> cells = new ArrayList<>();

  private @Nullable String lastFlag;

  /** Plans the state of tasks that run the nodes, and adds the nodes' changes to the edits. */
  TaskState(
      ParallelRegion region,
      CapturedLocals captures,
      RuntimeGuard guard,
      Collection<Need> needs,
      List<? extends Node> taskCode,
      Edits edits) {
    this.region = region;
    this.needs = needs;
    this.captures = captures;
    this.guard = guard;
    this.taskCode = taskCode;
    this.edits = edits;
    work = region.work(taskCode);
    for (Need need : needs) {
      if (need instanceof Need.Reduction reduction) {
        new Accumulators(this, reduction).plan();
      } else if (need instanceof Need.Privatize privatize) {
        new PrivateCopies(this, privatize).plan();
      } else if (need instanceof Need.InTurn turn) {
        waits.addAll(OrderedOutput.plan(this, turn));
      }
    }
    TaskCopies around = region.within;
    copies =
        redirects.isEmpty() || around != null
            ? null
            : new TaskCopies(region, work, redirects, needs);
    TaskCopies called = around != null ? around : copies;
    if (called != null) {
      called.enter(redirects, edits);
    }
  }

  /** Whether the tasks are slices of a loop, and not calls. */
  boolean isLoop() {
    return region.statements.size() == 1 && Trees.isLoop(Trees.unlabelled(region.first()));
  }

  /** The name of a flag that tells a slice whether it is the last. */
  String isLast() {
    if (lastFlag == null) {
      lastFlag = region.names.fresh("isLast");
    }
    return lastFlag;
  }

  /** That flag, if it is used and so must be declared. */
  Optional<String> lastFlag() {
    return Optional.ofNullable(lastFlag);
  }

  /** The statements that end a task, given its rank among the others. */
  List<String> epilogue(String rank) {
    return endings.stream().map(ending -> ending.apply(rank)).toList();
  }

  /** Refuses a reduction whose updates cannot all go to a task's share. Atomics need not. */
  static void requireExclusive(Need need) {
    if (need instanceof Need.Reduction reduction
        && !reduction.isExclusive()
        && !reduction.type().startsWith(Accumulators.ATOMICS)) {
      throw new Refusal(
          "the code that updates " + reduction.variable() + " also updates something else");
    }
  }

  /** Java for the most slices that a loop should make, if each has arrays of its own. */
  Optional<String> maxSlices() {
    return cells.isEmpty()
        ? Optional.empty()
        : Optional.of(region.forks + ".slicesFor(" + String.join(" + ", cells) + ")");
  }

  /** A need's variable, spelled for the start of the region. */
  Expression variable(String text) {
    Expression variable = Snippets.parse(text);
    return variable instanceof NameExpr && captures.isLocal(text) ? variable : guard.bind(variable);
  }

  /** Refuses if the region's own statements make one of the accesses outside the tasks. */
  void requireInTasks(String variable, List<SourceRange> accesses) {
    for (SourceRange access : accesses) {
      Refusal.unless(
          !isIn(region.statements, access) || isIn(taskCode, access),
          variable + " is also used around the tasks, at line " + access.line());
    }
  }

  boolean isIn(List<? extends Node> nodes, SourceRange range) {
    return region.facts.file(range) == region.file
        && nodes.stream().anyMatch(node -> region.file.covers(node, range));
  }

  /** The name in an expression that says best what it is. */
  static String stem(Expression variable) {
    return variable.isArrayAccessExpr()
        ? stem(variable.asArrayAccessExpr().getName())
        : variable instanceof NodeWithSimpleName<?> named ? named.getNameAsString() : "total";
  }

  /** A name that the sources do not use, since it becomes a parameter of copies of methods. */
  static String unusedName(ParallelRegion region, String prefix, String stem) {
    String name = region.names.fresh(prefix, stem);
    return region.facts.isMentioned(name) ? unusedName(region, prefix, stem) : name;
  }
}
