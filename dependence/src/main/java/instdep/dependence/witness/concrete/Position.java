package instdep.dependence.witness.concrete;

import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An instance of a statement that a run has executed, with the calls that led to it. */
@SuppressWarnings("ReferenceEquality") // Statements are told apart by identity.
public final class Position {
  final @Nullable Position caller;
  final Iteration iteration;
  final @Nullable Scope scope;
  private final Procedure procedure;
  private final Stmt statement;

  /** The values of the locals, the latest assignment first. Compared by identity. */
  static final class Scope {
    final Var variable;
    final Datum value;
    final @Nullable Scope outer;

    Scope(Var variable, Datum value, @Nullable Scope outer) {
      this.variable = variable;
      this.value = value;
      this.outer = outer;
    }
  }

  /** One iteration of a loop, or with no loop a whole activation. Compared by identity. */
  static final class Iteration {
    final @Nullable Iteration parent;
    final Stmt.@Nullable Loop loop;
    final long count;
    final int depth;

    /** The locals as the loop was entered. */
    final @Nullable Scope entry;

    Iteration(
        @Nullable Iteration parent, Stmt.@Nullable Loop loop, long count, @Nullable Scope entry) {
      this.parent = parent;
      this.loop = loop;
      this.count = count;
      this.depth = parent == null ? 0 : parent.depth + 1;
      this.entry = entry;
    }

    /** The one around it with so many loops open, or itself if it has no more. */
    Iteration atDepth(int wanted) {
      Iteration at = this;
      while (at.depth > wanted && at.parent != null) {
        at = at.parent;
      }
      return at;
    }

    /** The iteration of the given loop that it lies in, if any. */
    @Nullable Iteration of(Stmt.Loop wanted) {
      Iteration at = this;
      while (at != null && at.loop != wanted) {
        at = at.parent;
      }
      return at;
    }
  }

  Position(
      @Nullable Position caller,
      Procedure procedure,
      Stmt statement,
      Iteration iteration,
      @Nullable Scope scope) {
    this.caller = caller;
    this.procedure = procedure;
    this.statement = statement;
    this.iteration = iteration;
    this.scope = scope;
  }

  public Procedure procedure() {
    return procedure;
  }

  public Stmt statement() {
    return statement;
  }

  /** The open calls from the root on, and then this. */
  public List<Position> stack() {
    List<Position> stack = new ArrayList<>();
    for (Position at = this; at != null; at = at.caller) {
      stack.add(at);
    }
    Collections.reverse(stack);
    return stack;
  }

  /** How many iterations of a loop around the statement had finished. */
  public long finishedIterations(Stmt.Loop loop) {
    Iteration current = iteration.of(loop);
    return current == null ? 0 : current.count;
  }

  /** The known values of the wanted integer locals, in the order of their first assignment. */
  public Map<String, Long> integers(Predicate<Var> wanted) {
    List<Scope> assignments = new ArrayList<>();
    for (Scope at = scope; at != null; at = at.outer) {
      assignments.add(at);
    }
    Collections.reverse(assignments);
    Map<String, Long> values = new LinkedHashMap<>();
    for (Scope assignment : assignments) {
      Var variable = assignment.variable;
      if (variable.type().isIntegral()
          && wanted.test(variable)
          && LazyInput.known(assignment.value) instanceof Datum.Whole whole
          && (whole.taint() & Datum.GUESSED) == 0) {
        values.put(variable.name(), whole.value());
      } else {
        values.remove(variable.name());
      }
    }
    return values;
  }
}
