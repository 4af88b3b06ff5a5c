package instdep.transducers;

import instdep.automaton.State;
import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The Java locals that have a value at a state. */
final class Scope {
  private Scope() {}

  /** The latest value of each local before the state's first statement, in order of declaration. */
  static List<Var> at(State state) {
    Map<String, Var> locals = new LinkedHashMap<>();
    state.procedure().parameters().forEach(parameter -> bind(parameter, locals));
    Map<String, Var> found =
        state.kind() == State.Kind.BODY ? locals : search(state.procedure().body(), state, locals);
    return List.copyOf(Objects.requireNonNullElse(found, Map.<String, Var>of()).values());
  }

  private static @Nullable Map<String, Var> search(
      List<Stmt> statements, State goal, Map<String, Var> outer) {
    Map<String, Var> locals = new LinkedHashMap<>(outer);
    for (Stmt statement : statements) {
      if (!goal.statements().isEmpty() && statement == goal.statements().get(0)) {
        return locals;
      }
      List<List<Stmt>> bodies = statement.bodies();
      for (int i = 0; i < bodies.size(); i++) {
        Map<String, Var> inner = enter(statement, i, locals);
        Map<String, Var> found =
            goal.statements().isEmpty() && statement == goal.construct()
                ? inner
                : search(bodies.get(i), goal, inner);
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
