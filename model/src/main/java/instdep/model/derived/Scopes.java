package instdep.model.derived;

import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The Java locals that have a value at a place: the latest of each, in order of declaration. */
public final class Scopes {
  private Scopes() {}

  /** A place just before a statement, or at the start of its first body. */
  private record Goal(Stmt statement, boolean inside) {}

  public static List<Var> atEntry(Procedure procedure) {
    return List.copyOf(parameters(procedure).values());
  }

  public static List<Var> before(Procedure procedure, Stmt statement) {
    return at(procedure, new Goal(statement, false));
  }

  /** At the start of a compound statement's first body, where a loop's variables are bound. */
  public static List<Var> inside(Procedure procedure, Stmt statement) {
    return at(procedure, new Goal(statement, true));
  }

  private static List<Var> at(Procedure procedure, Goal goal) {
    Map<String, Var> found = search(procedure.body(), goal, parameters(procedure));
    return found == null ? List.of() : List.copyOf(found.values());
  }

  private static Map<String, Var> parameters(Procedure procedure) {
    Map<String, Var> locals = new LinkedHashMap<>();
    procedure.parameters().forEach(parameter -> bind(parameter, locals));
    return locals;
  }

  private static @Nullable Map<String, Var> search(
      List<Stmt> statements, Goal goal, Map<String, Var> outer) {
    Map<String, Var> locals = new LinkedHashMap<>(outer);
    for (Stmt statement : statements) {
      if (!goal.inside() && statement == goal.statement()) {
        return locals;
      }
      List<List<Stmt>> bodies = statement.bodies();
      for (int i = 0; i < bodies.size(); i++) {
        Map<String, Var> inner = enter(statement, i, locals);
        Map<String, Var> found =
            statement == goal.statement() ? inner : search(bodies.get(i), goal, inner);
        if (found != null) {
          return found;
        }
      }
      pass(statement, locals);
    }
    return null;
  }

  /** The locals at the start of one of a statement's bodies. */
  private static Map<String, Var> enter(Stmt statement, int body, Map<String, Var> outer) {
    Map<String, Var> locals = new LinkedHashMap<>(outer);
    if (statement instanceof Stmt.Loop loop) {
      loop.parameters().forEach(parameter -> bind(parameter.variable(), locals));
    } else if (statement instanceof Stmt.Try attempt && body > 0) {
      forget(attempt.body(), locals);
      attempt.merges().forEach(merge -> bind(merge.variable(), locals));
      bind(attempt.handlers().get(body - 1).exception(), locals);
    }
    return locals;
  }

  private static void pass(Stmt statement, Map<String, Var> locals) {
    for (List<Stmt> body : statement.bodies()) {
      Stmt last = body.isEmpty() ? null : body.get(body.size() - 1);
      boolean jumps =
          last instanceof Stmt.Exit || last instanceof Stmt.Return || last instanceof Stmt.Throw;
      if (!jumps || statement instanceof Stmt.Block) {
        forget(body, locals);
      }
    }
    if (statement instanceof Stmt.Block block) {
      block.results().forEach(result -> bind(result, locals));
    } else if (statement instanceof Stmt.Leaf leaf && leaf.result() != null) {
      if (leaf instanceof Stmt.Let let && let.value() instanceof Expr.Unset) {
        locals.remove(leaf.result().name());
      } else {
        bind(leaf.result(), locals);
      }
    }
  }

  /**
   * Drops the locals that the statements assign: their new values leave only as a block's results.
   */
  private static void forget(List<Stmt> statements, Map<String, Var> locals) {
    Stmt.walk(
        statements,
        statement -> {
          if (statement instanceof Stmt.Leaf leaf && leaf.result() != null) {
            locals.remove(leaf.result().name());
          }
        });
  }

  private static void bind(Var variable, Map<String, Var> locals) {
    if (!variable.isTemporary()) {
      locals.put(variable.name(), variable);
    }
  }
}
