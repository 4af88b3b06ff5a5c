package instdep.dependence.witness.concrete;

import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One activation of a procedure: its variables, and where it stands. */
@SuppressWarnings("ReferenceEquality") // Each procedure exists once.
final class Locals {
  /** Outside all loops. Only the watched procedure's activations need to be told apart by it. */
  private static final Position.Iteration UNWATCHED = new Position.Iteration(null, null, 0, null);

  final Procedure procedure;
  final List<Datum> arguments;
  final @Nullable Locals caller;
  final int depth;

  /** Whether another activation of the procedure is open. */
  final boolean isRecursive;

  /** Follows values through the variables; only in the watched procedure. */
  @Nullable LocalFlow flow;

  Position.Iteration iteration = UNWATCHED;
  Position.@Nullable Scope scope;

  private final Datum[] values;

  /** Whether a witness may show this activation, and so needs the values of its locals. */
  private final boolean isSeen;

  /** When each variable was bound, from the first time on that was asked for. */
  private int @Nullable [] boundAt;

  private int bindings;
  private @Nullable Stmt statement;
  private @Nullable Position position;

  Locals(Procedure procedure, List<Datum> arguments, @Nullable Locals caller, boolean isSeen) {
    this.procedure = procedure;
    this.arguments = arguments;
    this.caller = caller;
    this.depth = caller == null ? 0 : caller.depth + 1;
    this.values = new Datum[procedure.variableCount()];
    this.isSeen = isSeen;
    Locals open = caller;
    while (open != null && open.procedure != procedure) {
      open = open.caller;
    }
    this.isRecursive = open != null;
    List<Var> parameters = procedure.parameters();
    for (int i = 0, count = arguments.size(); i < count; i++) {
      bind(parameters.get(i), arguments.get(i));
    }
  }

  void moveTo(Stmt next) {
    statement = next;
    position = null;
  }

  /** The instance of the statement at hand. */
  Position position() {
    if (position == null) {
      position =
          new Position(
              caller == null ? null : caller.position(),
              procedure,
              Objects.requireNonNull(statement),
              iteration,
              scope);
    }
    return position;
  }

  /** The value of a variable that the statement at hand uses. */
  Datum read(Var variable) {
    if (flow != null) {
      flow.use(variable);
    }
    return peek(variable);
  }

  /** The value of a variable that is only handed on to another. */
  Datum peek(Var variable) {
    Datum value = values[variable.id()];
    return value == null ? Datum.LOST : value;
  }

  void bind(Var variable, Datum value) {
    values[variable.id()] = value;
    if (boundAt != null) {
      boundAt[variable.id()] = ++bindings;
    }
    if (isSeen && !variable.isTemporary()) {
      scope = new Position.Scope(variable, value, scope);
    }
  }

  /** Forgets the locals bound since an earlier scope that are declared inside the text. */
  void endScope(Position.@Nullable Scope earlier, Span text) {
    if (scope == earlier) {
      return;
    }
    List<Position.Scope> bound = new ArrayList<>();
    for (; scope != null && scope != earlier; scope = scope.outer) {
      bound.add(0, scope);
    }
    for (Position.Scope local : bound) {
      Span declaration = local.variable.declaration();
      if (declaration == null
          || declaration.start() < text.start()
          || declaration.start() >= text.end()) {
        scope = new Position.Scope(local.variable, local.value, scope);
      }
    }
  }

  /** The time, which from here on each binding advances. */
  int now() {
    boundAt = boundAt == null ? new int[values.length] : boundAt;
    return bindings;
  }

  /** The candidate that was bound last after a time, or else the first. */
  Expr latest(List<Expr> candidates, int since) {
    Expr latest = candidates.get(0);
    int[] times = Objects.requireNonNull(boundAt);
    int time = since;
    for (Expr candidate : candidates) {
      if (candidate instanceof Var variable && times[variable.id()] > time) {
        time = times[variable.id()];
        latest = variable;
      }
    }
    return latest;
  }
}
