package instdep.frontend.lowering;

import instdep.frontend.effects.Deferred;
import instdep.frontend.symbols.ClassSymbol;
import instdep.frontend.tree.Local;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Label;
import instdep.model.Location;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The statement list under construction, and the value that each local has at its end. */
final class Code {
  /**
   * A statement list that was built aside, and the state at its end; no values if none is reached.
   */
  record Arm(List<Stmt> body, @Nullable Map<Local, Expr> values, boolean hasLabels) {}

  /** One assignment to a local. */
  record Assignment(Local local, Var value) {}

  final Labels labels;
  private final List<Local> declared = new ArrayList<>();
  private final List<Assignment> assignments = new ArrayList<>();
  private final Set<Local> patternVariables = new HashSet<>();
  private final List<ClassSymbol> initialized = new ArrayList<>();
  private final Map<Var, ClassSymbol> exactClasses = new HashMap<>();
  private final Map<Var, Deferred> deferredSteps = new HashMap<>();
  private final List<Stmt> prologue = new ArrayList<>();
  private final Map<Field, Var> captured = new HashMap<>();
  private List<Stmt> out = new ArrayList<>();
  private Map<Local, Expr> values = new LinkedHashMap<>();
  private boolean reachable = true;
  private int variables;
  private int blocks;
  private Span statement;
  private @Nullable Label run;
  private @Nullable String runName;

  Code(Labels labels, Span start) {
    this.labels = labels;
    this.statement = start;
  }

  List<Stmt> statements() {
    out.addAll(0, prologue);
    return List.copyOf(out);
  }

  /** A hidden field of this or of an outer object, which is read once, as the procedure starts. */
  Var captured(Expr object, Field field, Span use, Span procedure) {
    return captured.computeIfAbsent(
        field,
        unused -> {
          Var result = temporary(field.type(), use);
          Label label =
              prologue.isEmpty()
                  ? labels.uncounted("captured", procedure)
                  : ((Stmt.Leaf) prologue.get(0)).label();
          prologue.add(new Stmt.Load(label, result, new Location.Member(object, field), procedure));
          return result;
        });
  }

  /** The class of the object, if just one is possible. */
  @Nullable ClassSymbol exactClass(Expr value) {
    return value instanceof Expr.Cast cast
        ? exactClass(cast.operand())
        : value instanceof Var variable ? exactClasses.get(variable) : null;
  }

  /** Notes what {@link #exactClass} is to say of a variable. */
  Var exactly(Var variable, @Nullable ClassSymbol type) {
    if (type != null) {
      exactClasses.put(variable, type);
    }
    return variable;
  }

  /** The steps that the object runs, if a library call in this procedure has deferred them. */
  @Nullable Deferred deferred(Expr value) {
    return value instanceof Expr.Cast cast
        ? deferred(cast.operand())
        : value instanceof Var variable ? deferredSteps.get(variable) : null;
  }

  /** Notes what {@link #deferred} is to say of a variable. */
  Var deferring(Var variable, @Nullable Deferred steps) {
    if (steps != null) {
      deferredSteps.put(variable, steps);
    }
    return variable;
  }

  int variableCount() {
    return variables;
  }

  int newBlock() {
    return blocks++;
  }

  boolean isReachable() {
    return reachable;
  }

  /** Appends a statement, unless control cannot get here. */
  void add(Stmt next) {
    if (reachable) {
      out.add(next);
    }
    if (!(next instanceof Stmt.Leaf) || next instanceof Stmt.Call) {
      run = null;
    }
    reachable &=
        !(next instanceof Stmt.Exit || next instanceof Stmt.Return || next instanceof Stmt.Throw);
  }

  /** Goes on with these values, or with none notes that control does not get here. */
  void resume(@Nullable Map<Local, Expr> known) {
    reachable &= known != null;
    values = known == null ? values : known;
  }

  /** Builds another list from the present values, which it leaves as they are. */
  Arm aside(Runnable work) {
    List<Stmt> list = out;
    Map<Local, Expr> before = values;
    boolean reached = reachable;
    Span around = statement;
    Label open = run;
    int classes = initialized.size();
    int labelled = labels.count();
    out = new ArrayList<>();
    values = new LinkedHashMap<>(before);
    run = null;
    work.run();
    Arm arm = new Arm(out, reachable ? values : null, labels.count() > labelled);
    out = list;
    values = before;
    reachable = reached;
    statement = around;
    run = open;
    initialized.subList(classes, initialized.size()).clear();
    return arm;
  }

  /** Appends a list that was built aside. */
  void splice(Arm arm) {
    arm.body().forEach(this::add);
    run = null;
    resume(arm.values());
  }

  /** Starts the leaves of a Java statement. */
  void begin(Span span) {
    if (!span.equals(statement)) {
      statement = span;
      run = null;
    }
  }

  Span statement() {
    return statement;
  }

  /** Gives the programmer's label to the next run of leaves. */
  void nameRun(@Nullable String written) {
    runName = written;
  }

  /** The label of the next leaf that is not a call. */
  Label leaf() {
    if (run == null) {
      run = labels.of(runName, "s", statement);
      runName = null;
    }
    return run;
  }

  /** Whether this is the first use of the class in the lists that are open. */
  boolean isFirstUse(ClassSymbol type) {
    return !initialized.contains(type) && initialized.add(type);
  }

  Var temporary(Type type, Span span) {
    return new Var(variables, "$" + variables++, type, span, null);
  }

  /** A new variable for a value of the local. */
  Var variable(Local local, Span span) {
    Type type = local.erasure();
    return local.isTemporary()
        ? temporary(type, span)
        : new Var(variables++, local.name(), type, span, local.declaration());
  }

  Var let(Expr value, Span span) {
    Var result = temporary(value.type(), span);
    add(new Stmt.Let(leaf(), result, value, span));
    return result;
  }

  Var load(Location location, Type type, Span span) {
    Var result = temporary(type, span);
    add(new Stmt.Load(leaf(), result, location, span));
    return result;
  }

  void store(Location location, Expr value, Span span) {
    add(new Stmt.Store(leaf(), location, value, span));
  }

  Var allocate(Type type, Span span) {
    Var result = temporary(type, span);
    add(new Stmt.New(leaf(), result, span));
    return result;
  }

  Var allocateArray(Type type, List<Expr> lengths, List<Expr> elements, Span span) {
    Var result = temporary(type, span);
    add(new Stmt.NewArray(leaf(), result, lengths, elements, span));
    return result;
  }

  @Nullable Var opaque(List<Expr> operands, Type type, String cause, Span span) {
    return opaque(operands, type, cause, Stmt.Opaque.Receivers.ANY, span);
  }

  @Nullable Var opaque(
      List<Expr> operands, Type type, String cause, Stmt.Opaque.Receivers receivers, Span span) {
    Var result = type == Type.Primitive.VOID ? null : temporary(type, span);
    add(new Stmt.Opaque(leaf(), result, operands, cause, receivers, span));
    return result;
  }

  /** An expression that may be written twice: one that is the same at each evaluation. */
  Expr stable(Expr value, Span span) {
    return varies(value) ? let(value, span) : value;
  }

  private static boolean varies(Expr value) {
    if (value instanceof Expr.Unknown) {
      return true;
    }
    for (Expr operand : value.operands()) {
      if (varies(operand)) {
        return true;
      }
    }
    return false;
  }

  @Nullable Expr valueOf(Local local) {
    return values.get(local);
  }

  Map<Local, Expr> snapshot() {
    return new LinkedHashMap<>(values);
  }

  /** Gives a local a value without any statement. */
  void set(Local local, Expr value) {
    values.put(local, value);
  }

  /** Removes a temporary, and returns its last value. */
  Expr take(Local local) {
    return Objects.requireNonNullElseGet(
        values.remove(local), () -> new Expr.Unset(local.erasure()));
  }

  /**
   * Assigns a local, and returns its new value. A temporary needs no statement for a simple one.
   */
  Expr assign(Local local, Expr value, Span span) {
    if (local.isTemporary() && value.operands().isEmpty() && !varies(value)) {
      set(local, value);
      return value;
    }
    Var result = variable(local, span);
    add(new Stmt.Let(leaf(), result, value, span));
    assignments.add(
        new Assignment(local, deferring(exactly(result, exactClass(value)), deferred(value))));
    set(local, result);
    return result;
  }

  /** Every assignment so far. */
  List<Assignment> assignments() {
    return assignments;
  }

  /** Declares a local in the innermost scope. */
  void declare(Local local, Expr value, Span span) {
    declared.add(local);
    assign(local, value, span);
  }

  /** Binds a pattern variable, which stays in scope wherever every path has bound it. */
  void bind(Local local, Expr value, Span span) {
    patternVariables.add(local);
    if (values.containsKey(local)) {
      assign(local, value, span);
    } else {
      declare(local, value, span);
    }
  }

  boolean isPatternVariable(Local local) {
    return patternVariables.contains(local);
  }

  /** A mark for {@link #closeScope}. */
  int openScope() {
    return declared.size();
  }

  /** The locals declared since the mark. */
  List<Local> scope(int mark) {
    return declared.subList(mark, declared.size());
  }

  void closeScope(int mark) {
    scope(mark).forEach(values::remove);
    scope(mark).clear();
  }
}
