package instdep.parallelizer.fork;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.nodeTypes.NodeWithSimpleName;
import instdep.api.Field;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.api.SourceRange;
import instdep.parallelizer.fork.TaskCopies.Redirect;
import instdep.parallelizer.syntax.Edits;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Carries out reductions and privatization. Each task declares its own version of a variable. A
 * field's version reaches the methods that use it as a new parameter of their copies.
 */
final class TaskState {
  /** The statements that come before the tasks, start each, and follow the join. */
  final List<String> setup = new ArrayList<>();

  final List<String> prologue = new ArrayList<>();
  final List<String> merges = new ArrayList<>();

  /** The locals that are renamed to the task's own version. */
  final Set<String> owned = new HashSet<>();

  /** The copies of methods that these tasks have needed, if any. */
  final @Nullable TaskCopies copies;

  private record Share(String shares, String value) {}

  private final ParallelRegion region;
  private final CapturedLocals captures;
  private final RuntimeGuard guard;
  private final List<? extends Node> taskCode;
  private final ReachableCode work;

  private final List<Share> shares = new ArrayList<>();
  private final List<Redirect> redirects = new ArrayList<>();

  /** Plans the state of tasks that run the nodes, and adds the nodes' changes to the edits. */
  TaskState(
      ParallelRegion region,
      CapturedLocals captures,
      RuntimeGuard guard,
      Collection<Need> needs,
      List<? extends Node> taskCode,
      Edits edits) {
    this.region = region;
    this.captures = captures;
    this.guard = guard;
    this.taskCode = taskCode;

    work = region.work(taskCode);
    for (Need need : needs) {
      if (need instanceof Need.Reduction reduction) {
        reduce(reduction);
      } else if (need instanceof Need.Privatize privatize) {
        privatize(privatize);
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

  /** The statements that end a task, given its rank among the others. */
  List<String> epilogue(String rank) {
    return shares.stream().map(s -> s.shares + ".put(" + rank + ", " + s.value + ");").toList();
  }

  /** Refuses a reduction for which no variable of a task can stand. */
  static void requireOneVariable(Need need) {
    if (need instanceof Need.Reduction reduction
        && !(reduction.companions().isEmpty()
            && (reduction.extent() == Need.Reduction.Extent.LOCAL
                || (reduction.extent() == Need.Reduction.Extent.CELL
                    && reduction.field().isPresent())))) {
      throw new Refusal("no one variable of a task can stand for " + reduction.variable());
    }
  }

  private void reduce(Need.Reduction need) {
    String type = need.type();
    Refusal.unless(Primitives.is(type), need.variable() + " is not of a primitive type");
    Expression variable = variable(need.variable(), need.accesses());
    String identity = region.qualify(new Monoid(need).identity());
    String own = scalar(variable, need.field().orElse(null), type, identity);
    String all = region.names.fresh(stem(variable) + "Shares");
    String share = region.names.fresh("share");
    setup.add(
        "var "
            + all
            + " = "
            + region.forks
            + ".<"
            + region.qualify(Primitives.box(type) + ">")
            + "shares();");
    shares.add(new Share(all, own));
    String line = "\n" + region.file.indentOf(region.first());
    merges.add(
        "for ("
            + type
            + " "
            + share
            + " : "
            + all
            + ".values()) {"
            + line
            + region.file.indentUnit()
            + region.qualify(
                new Monoid(need)
                    .combine(current(need.field().orElse(null), need.variable()), share))
            + line
            + "}");
  }

  private void privatize(Need.Privatize need) {
    Expression variable = variable(need.variable(), need.accesses());
    if (need.isArray()) {
      array(variable, need.accesses());
    } else if (need.field().isPresent()) {
      Refusal.unless(Primitives.is(need.type()), need.variable() + " is not of a primitive type");
      scalar(
          variable,
          need.field().get(),
          need.type(),
          current(need.field().get(), captures.read(variable)));
    }
  }

  /** A variable as the region has it: within a task, that task's version of a field. */
  private String current(@Nullable Field field, String written) {
    TaskCopies around = region.within;
    return field == null || around == null ? written : around.outer(field);
  }

  private Expression variable(String text, List<SourceRange> accesses) {
    Expression variable = Snippets.parse(text);
    if (!(variable instanceof NameExpr && captures.isLocal(text))) {
      guard.validate(variable);
    }
    for (SourceRange access : accesses) {
      boolean isAround =
          region.facts.file(access) == region.file
              && region.statements.stream().anyMatch(s -> region.file.covers(s, access));
      Refusal.unless(
          !isAround || isInTasks(access),
          text + " is also used around the tasks, at line " + access.line());
    }
    return variable;
  }

  private boolean isInTasks(SourceRange range) {
    return region.facts.file(range) == region.file
        && taskCode.stream().anyMatch(node -> region.file.covers(node, range));
  }

  private static String stem(Expression variable) {
    return variable instanceof NodeWithSimpleName<?> named ? named.getNameAsString() : "total";
  }

  /** Declares the task's version of a local or field, and returns the expression for it. */
  private String scalar(Expression variable, @Nullable Field field, String type, String initial) {
    if (field == null) {
      String name = stem(variable);
      Refusal.unless(
          variable.isNameExpr() && captures.isLocal(name) && captures.typeOf(name).equals(type),
          variable + " is not a primitive local");
      owned.add(name);
      prologue.add(type + " " + captures.own(name) + " = " + initial + ";");
      return captures.own(name);
    }
    boolean onThis = isOnThis(variable, field);
    if (!onThis && !field.isStatic()) {
      requireOneHolder(variable, field);
    }
    String own = unusedName(region, "own", field);
    boolean isPassed =
        work.methods().stream().anyMatch(m -> uses(region.facts.operations(m), field));
    prologue.add(
        isPassed
            ? type + "[] " + own + " = {" + initial + "};"
            : type + " " + own + " = " + initial + ";");
    redirects.add(new Redirect(field, onThis, own, type, isPassed));
    return isPassed ? own + "[0]" : own;
  }

  private static boolean isOnThis(Expression variable, Field field) {
    return !field.isStatic()
        && (variable.isNameExpr()
            || (variable instanceof FieldAccessExpr access && access.getScope().isThisExpr()));
  }

  /** Refuses unless the work uses the field of no other object than the variable names. */
  private void requireOneHolder(Expression variable, Field field) {
    Expression holder = variable instanceof FieldAccessExpr access ? access.getScope() : variable;
    Refusal.unless(holder.isNameExpr(), variable + " belongs to an object that has no name");
    Field root = origin(holder);
    Refusal.unless(root == null || root.isStatic(), variable + " belongs to an object in a field");
    List<SourceRange> all =
        work.all().stream().filter(op -> uses(List.of(op), field)).map(Operation::range).toList();
    new ReferenceFlow(region, work, stem(holder), root).check(taskCode, all);
    guard.require(holder + " != null");
  }

  /** The field that a variable is, or null for a local. Refuses if the work assigns it. */
  private @Nullable Field origin(Expression variable) {
    String name = stem(variable);
    String refusal = "the work may assign " + name;
    if (variable.isNameExpr() && captures.isLocal(name)) {
      Refusal.unless(!captures.assignedIn(taskCode).contains(name), refusal);
      return null;
    }
    List<Field> fields =
        work.all().stream()
            .flatMap(op -> op.field().stream())
            .filter(f -> f.name().equals(name))
            .distinct()
            .toList();
    Refusal.unless(
        fields.size() == 1 && !work.writes(op -> uses(List.of(op), fields.get(0))), refusal);
    return fields.get(0);
  }

  /** A name that no method of the file uses, since it becomes a parameter of their copies. */
  static String unusedName(ParallelRegion region, String prefix, Field field) {
    String name = region.names.fresh(prefix, field.name());
    return region.file.identifiers().contains(name) ? unusedName(region, prefix, field) : name;
  }

  /** Declares the task's copy of an array. */
  private void array(Expression variable, List<SourceRange> accesses) {
    String type = region.typeOf(variable, region.first());
    Refusal.unless(Primitives.isArray(type), variable + " is not an array of primitives");
    String name = stem(variable);
    Field field = origin(variable);
    String own = field == null ? captures.own(name) : unusedName(region, "own", field);
    if (field == null) {
      owned.add(name);
    } else {
      Refusal.unless(
          field.isStatic() || isOnThis(variable, field), variable + " belongs to another object");
      redirects.add(new Redirect(field, !field.isStatic(), own, type, false));
    }
    new ReferenceFlow(region, work, name, field).check(taskCode, accesses);
    if (field == null || !field.isFinal()) {
      guard.require(variable + " != null");
    }
    prologue.add(type + " " + own + " = " + current(field, captures.read(variable)) + ".clone();");
  }

  static boolean uses(List<Operation> operations, Field field) {
    return operations.stream().anyMatch(op -> op.field().equals(Optional.of(field)));
  }
}
