package instdep.parallelizer.fork;

import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import instdep.api.Field;
import instdep.api.Need;
import instdep.api.Operation;
import instdep.api.SourceRange;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Trees;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Carries out one {@code privatize} need: each task clones the array, or copies the field. */
final class PrivateCopies {
  private final TaskState state;
  private final ParallelRegion region;
  private final CapturedLocals captures;
  private final ReachableCode work;
  private final Need.Privatize need;

  PrivateCopies(TaskState state, Need.Privatize need) {
    this.state = state;
    this.need = need;
    region = state.region;
    captures = state.captures;
    work = state.work;
  }

  void plan() {
    Expression variable = state.variable(need.variable());
    state.requireInTasks(need.variable(), need.accesses());
    if (need.isArray()) {
      array(variable);
    } else if (need.field().isPresent()) {
      scalar(variable, need.field().get());
    }
  }

  /** What a task copies: within another task, that one's version of a field. */
  private String source(Expression variable, @Nullable Field field, String suffix) {
    TaskCopies around = region.within;
    return field == null || around == null ? captures.read(variable) : around.outer(need) + suffix;
  }

  private void scalar(Expression variable, Field field) {
    String type = need.type();
    Refusal.unless(Primitives.is(type), need.variable() + " is not of a primitive type");
    boolean onThis = isOnThis(variable, field);
    if (!onThis && !field.isStatic()) {
      requireOneHolder(variable, field);
    }
    String own = TaskState.unusedName(region, "own", field.name());
    // A callee can assign the value only if it is kept in an array of one.
    boolean isPassed =
        work.methods().stream().anyMatch(m -> uses(region.facts.operations(m), field));
    String initial = source(variable, field, isPassed ? "[0]" : "");
    state.prologue.add(
        isPassed
            ? type + "[] " + own + " = {" + initial + "};"
            : type + " " + own + " = " + initial + ";");
    redirect(field, onThis, own, isPassed ? type + "[]" : type, isPassed ? "[0]" : "");
  }

  private void redirect(Field field, boolean onThis, String own, String type, String suffix) {
    state.redirects.add(
        new Redirect(
            need,
            field.name(),
            own,
            type,
            onThis,
            op -> true,
            op -> uses(List.of(op), field),
            (name, op, file, edits) -> {
              Expression access =
                  file.at(op.range(), Expression.class).map(Trees::bare).orElse(null);
              Redirect.require(
                  access != null
                      && (access.isNameExpr()
                          || (access instanceof FieldAccessExpr a
                              && (onThis ? a.getScope().isThisExpr() : a.getScope().isNameExpr()))),
                  op);
              edits.replace(op.range().start(), op.range().end(), name + suffix);
            }));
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
    new ReferenceFlow(region, work, TaskState.stem(holder), root).check(state.taskCode, all);
    state.guard.require(holder + " != null");
  }

  /** The field that a variable is, or null for a local. Refuses if the work assigns it. */
  private @Nullable Field origin(Expression variable) {
    String name = TaskState.stem(variable);
    String refusal = "the work may assign " + name;
    if (variable.isNameExpr() && captures.isLocal(name)) {
      Refusal.unless(!captures.assignedIn(state.taskCode).contains(name), refusal);
      return null;
    }
    Refusal.unless(!variable.isArrayAccessExpr(), variable + " is an element of another array");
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

  private void array(Expression variable) {
    String type = region.typeOf(variable, region.first());
    Refusal.unless(Primitives.isArray(type), variable + " is not an array of primitives");
    String name = TaskState.stem(variable);
    Field field = origin(variable);
    String own = field == null ? captures.own(name) : TaskState.unusedName(region, "own", name);
    if (field == null) {
      state.owned.add(name);
    } else {
      Refusal.unless(
          field.isStatic() || isOnThis(variable, field), variable + " belongs to another object");
      redirect(field, !field.isStatic(), own, type, "");
    }
    new ReferenceFlow(region, work, name, field).check(state.taskCode, need.accesses());
    if (field == null || !field.isFinal()) {
      state.guard.require(variable + " != null");
    }
    state.prologue.add(type + " " + own + " = " + source(variable, field, "") + ".clone();");
  }

  private static boolean uses(List<Operation> operations, Field field) {
    return operations.stream().anyMatch(op -> op.field().equals(Optional.of(field)));
  }
}
