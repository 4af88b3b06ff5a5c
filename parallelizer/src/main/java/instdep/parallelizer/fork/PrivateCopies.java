package instdep.parallelizer.fork;

import com.github.javaparser.ast.expr.ArrayCreationExpr;
import com.github.javaparser.ast.expr.ArrayInitializerExpr;
import com.github.javaparser.ast.expr.Expression;
import com.github.javaparser.ast.expr.FieldAccessExpr;
import instdep.api.Field;
import instdep.api.Need;
import instdep.api.Need.Privatize.Outcome;
import instdep.api.Operation;
import instdep.frontend.symbols.FieldSymbol;
import instdep.parallelizer.syntax.LocalVariable;
import instdep.parallelizer.syntax.Refusal;
import instdep.parallelizer.syntax.Snippets;
import instdep.parallelizer.syntax.Trees;
import java.lang.reflect.Modifier;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries out one {@code privatize} need. Each task gets a variable for a field, or a copy of an
 * array or of the object that has the field. Where the last task's result is kept, that task works
 * on the original: the others never read the cells of their copies that it may be writing.
 */
final class PrivateCopies {
  private static final int FEW_CELLS = 6;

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
    if (need.isLocal()) {
      String name = need.variable();
      Refusal.unless(captures.isLocal(name), name + " is declared in the loop's header");
      new LastValue(state, need).keep(name, name, captures.typeOf(name), captures.own(name));
      return;
    }
    Expression variable = state.variable(need.variable());
    if (need.outcome() == Outcome.LAST_TASK && !state.isLoop()) {
      snapshot(variable);
      return;
    }
    state.requireInTasks(need.variable(), need.accesses());
    Field field = need.field().orElse(null);
    if (need.isArray() || field == null) {
      array(variable);
    } else if (field.isStatic() || isOnThis(variable, field) || need.isExclusive()) {
      scalar(variable, field);
    } else {
      object(holder(variable));
    }
  }

  /** What a task copies: within another task, that one's version of a field. */
  private String source(Expression variable, @Nullable Field field, String suffix) {
    TaskCopies around = region.within;
    return field == null || around == null ? captures.read(variable) : around.outer(need) + suffix;
  }

  private void scalar(Expression variable, Field field) {
    String type = typeOf(variable);
    FieldSymbol symbol = region.typed(variable, region.first()).field();
    Refusal.unless(
        symbol == null || !Modifier.isVolatile(symbol.modifiers()),
        variable + " is volatile, so another thread may be watching it");
    if (!field.isStatic() && !isOnThis(variable, field)) {
      Refusal.unless(
          Collections.disjoint(Snippets.names(variable), captures.assignedIn(region.statements)),
          "the work may change what " + variable + " stands for");
      requireNotNull(holder(variable), field);
    }
    String own = TaskState.unusedName(region, "own", field.name());
    // A callee can assign the value only if it is kept in an array of one.
    boolean isPassed =
        work.methods().stream().anyMatch(m -> uses(region.facts.operations(m), field));
    String suffix = isPassed ? "[0]" : "";
    String initial = source(variable, field, suffix);
    state.prologue.add(
        isPassed
            ? type + "[] " + own + " = {" + initial + "};"
            : type + " " + own + " = " + initial + ";");
    redirect(variable, field, own, isPassed ? type + "[]" : type, suffix);
    if (need.outcome() == Outcome.LAST_TASK || need.outcome() == Outcome.LAST_ASSIGNMENT) {
      TaskCopies around = region.within;
      String target = around == null ? variable.toString() : around.outer(need) + suffix;
      new LastValue(state, need).keep(target, field.name(), type, own + suffix);
    }
  }

  private String typeOf(Expression variable) {
    String type = region.typeOf(variable, region.first());
    Refusal.unless(!type.isEmpty(), "the type of " + variable + " has no name");
    return type;
  }

  private void redirect(Expression variable, Field field, String own, String type, String suffix) {
    boolean onThis = isOnThis(variable, field) && !(need.isExclusive() && isAbout(field));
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
                      && (!onThis
                          || access.isNameExpr()
                          || (access instanceof FieldAccessExpr a && a.getScope().isThisExpr())),
                  op);
              UpdateRewrites.cell(suffix).apply(name, op, file, edits);
            }));
  }

  private boolean isAbout(Field field) {
    return need.field().equals(Optional.of(field));
  }

  private static boolean isOnThis(Expression variable, Field field) {
    return !field.isStatic()
        && (variable.isNameExpr()
            || (variable instanceof FieldAccessExpr access && access.getScope().isThisExpr()));
  }

  private static Expression holder(Expression variable) {
    return variable instanceof FieldAccessExpr access ? access.getScope() : variable;
  }

  /** Within a task, that task's version stands for a field, and has been tested. */
  private void requireNotNull(Expression reference, @Nullable Field field) {
    if (field == null || region.within == null) {
      state.guard.require(reference + " != null");
    }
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
    FieldSymbol symbol = region.typed(variable, region.first()).field();
    Field field =
        work.all().stream()
            .flatMap(op -> op.field().stream())
            .filter(
                f ->
                    symbol != null
                        && f.name().equals(name)
                        && f.owner().equals(symbol.model().owner()))
            .findFirst()
            .orElseThrow(() -> new Refusal("the work reaches " + name + " under another name"));
    Refusal.unless(!work.writes(op -> uses(List.of(op), field)), refusal);
    return field;
  }

  private void array(Expression variable) {
    Field field = origin(variable);
    // A local that is exclusive has been followed by the analysis.
    if (field != null || need.field().isPresent() || !need.isExclusive()) {
      flow(variable, field).check(state.taskCode, need.hasOneName() ? null : need.accesses());
    }
    long length = field == null ? fixedLength(TaskState.stem(variable)) : 0;
    if (0 < length
        && length <= FEW_CELLS
        && Primitives.is(need.type().replaceFirst("\\[]$", ""))
        && need.outcome() != Outcome.LAST_TASK) {
      copyCellByCell(TaskState.stem(variable), length);
      return;
    }
    String source = source(variable, field, "");
    standIn(variable, field, need.outcome() == Outcome.LAST_TASK, source, clone(source));
    if (state.isLoop() && !work.methods().contains(region.method)) {
      String cells = "(long) " + variable + ".length";
      for (int level = 1; level <= need.depth(); level++) {
        cells += " * " + variable + "[0]".repeat(level) + ".length";
      }
      state.guard.require(region.forks + ".hasRoomFor(" + cells + ")");
      state.cells.add(cells);
    }
  }

  /** The length of the array that a local always holds; 0 if its declaration does not tell. */
  private long fixedLength(String name) {
    LocalVariable local = region.locals.get(name);
    Expression value =
        local == null || local.isAssigned() ? null : local.initializer().orElse(null);
    if (value instanceof ArrayCreationExpr made) {
      Expression size = made.getLevels().get(0).getDimension().orElse(null);
      return size != null
          ? region.constant(size, size).orElse(0)
          : made.getInitializer().orElseThrow().getValues().size();
    }
    return value instanceof ArrayInitializerExpr cells ? cells.getValues().size() : 0;
  }

  /**
   * The JIT compiler keeps a short local array in registers, but not if a lambda captures it or it
   * is a clone. That would slow both the tasks and the original code.
   */
  private void copyCellByCell(String name, long length) {
    String before = TaskState.unusedName(region, "initial", name);
    String type = captures.typeOf(name);
    UnaryOperator<String> cells =
        array ->
            LongStream.range(0, length)
                .mapToObj(i -> array + "[" + i + "]")
                .collect(Collectors.joining(", ", " = {", "};"));
    state.setup.add(type + " " + before + cells.apply(name));
    state.prologue.add(type + " " + captures.own(name) + cells.apply(before));
    state.owned.add(name);
  }

  private ReferenceFlow flow(Expression variable, @Nullable Field field) {
    return new ReferenceFlow(
        region,
        work,
        TaskState.stem(variable),
        field,
        need.isArray() ? need.depth() : ReferenceFlow.OBJECT);
  }

  private String clone(String array) {
    return need.depth() == 0
        ? array + ".clone()"
        : region.forks + ".copyRows(" + array + ", " + need.depth() + ")";
  }

  /** Makes each task use a copy in place of the array or object in a variable. */
  private void standIn(
      Expression variable, @Nullable Field field, boolean keepsLast, String source, String copy) {
    String name = TaskState.stem(variable);
    String own = field == null ? captures.own(name) : TaskState.unusedName(region, "own", name);
    if (field == null) {
      state.owned.add(name);
    } else {
      Refusal.unless(
          field.isStatic() || isOnThis(variable, field) || (need.isExclusive() && isAbout(field)),
          variable + " belongs to another object");
      redirect(variable, field, own, typeOf(variable), "");
    }
    if (field == null || !field.isFinal()) {
      requireNotNull(variable, field);
    }
    state.prologue.add(
        typeOf(variable)
            + " "
            + own
            + " = "
            + (keepsLast ? state.isLast() + " ? " + source + " : " : "")
            + copy
            + ";");
  }

  /** The first of two calls gets a copy from before the fork, and later code refills the array. */
  private void snapshot(Expression variable) {
    String name = variable.toString();
    Refusal.unless(
        captures.isLocal(name) && !captures.assignedIn(region.statements).contains(name),
        "the work may assign " + name);
    state.guard.require(name + " != null");
    state.setup.add(captures.typeOf(name) + " " + captures.own(name) + " = " + clone(name) + ";");
    state.ownedByFirst.add(name);
  }

  /** Copies an object once, for all the needs about its fields. */
  private void object(Expression holder) {
    List<Need.Privatize> all =
        state.needs.stream()
            .filter(Need.Privatize.class::isInstance)
            .map(Need.Privatize.class::cast)
            .filter(other -> !other.isArray() && !other.isLocal() && !other.isExclusive())
            .filter(other -> holder(state.variable(other.variable())).equals(holder))
            .toList();
    if (!all.get(0).equals(need)) {
      return;
    }
    Set<Outcome> outcomes = all.stream().map(Need.Privatize::outcome).collect(Collectors.toSet());
    boolean keepsLast = outcomes.contains(Outcome.LAST_TASK);
    Refusal.unless(
        !outcomes.contains(Outcome.LAST_ASSIGNMENT)
            && !(keepsLast && outcomes.contains(Outcome.RESTORED)),
        "no one task leaves " + holder + " as the loop does");
    Refusal.unless(need.hasOneName(), "the work may reach " + holder + " under another name");
    Field field = origin(holder);
    ReferenceFlow flow = flow(holder, field);
    flow.check(state.taskCode, null);
    for (Field written : flow.written()) {
      Refusal.unless(
          all.stream().anyMatch(other -> other.field().equals(Optional.of(written))),
          "the tasks may also write " + holder + "." + written.name() + ", which they share");
    }
    String source = source(holder, field, "");
    standIn(
        holder,
        field,
        keepsLast,
        source,
        source + "." + CopyMethod.of(region, holder, need.field().orElseThrow()) + "()");
  }

  private static boolean uses(List<Operation> operations, Field field) {
    return operations.stream().anyMatch(op -> op.field().equals(Optional.of(field)));
  }
}
