package instdep.transducers;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** What the letters of a program's control words assign. Safe to call from several threads. */
public final class Assignments {

  private final ControlAutomaton automaton;

  /** By the depth to which helpers are followed, so that no computation waits for itself. */
  private final List<Map<Procedure, AtomValues>> definitions = new ArrayList<>();

  public Assignments(ControlAutomaton automaton) {
    this.automaton = automaton;
    for (int depth = 0; depth <= TransducerBudgets.HELPER_DEPTH; depth++) {
      definitions.add(new ConcurrentHashMap<>());
    }
  }

  public ControlAutomaton automaton() {
    return automaton;
  }

  public AtomValues in(Procedure procedure) {
    return in(procedure, TransducerBudgets.HELPER_DEPTH);
  }

  private AtomValues in(Procedure procedure, int depth) {
    Map<Procedure, AtomValues> cache = definitions.get(depth);
    AtomValues known = cache.get(procedure);
    return known != null
        ? known
        : cache.computeIfAbsent(
            procedure,
            key ->
                new AtomValues(
                    automaton.outline(key),
                    call -> result(call, depth),
                    automaton.program()::procedure));
  }

  private @Nullable Value result(Stmt.Call call, int depth) {
    if (depth == 0 || call.targets().size() != 1 || call.foreign() != null) {
      return null;
    }
    Procedure helper = automaton.program().procedure(call.targets().get(0));
    boolean fits =
        helper.variableCount() <= TransducerBudgets.HELPER_SIZE
            && helper.parameters().size() == call.arguments().size();
    return fits ? in(helper, depth - 1).result() : null;
  }

  /**
   * The expression, in the procedure of the transition's label, that the transition assigns to a
   * variable; null if it assigns it none.
   */
  public static @Nullable Expr assigned(Transition transition, Var variable) {
    if (transition.kind() == Transition.Kind.CALL) {
      List<Expr> arguments = ((Stmt.Call) transition.node().construct()).arguments();
      List<Var> parameters = transition.target().procedure().parameters();
      int index = parameters.indexOf(variable);
      if (index < 0) {
        return null;
      }
      return arguments.size() == parameters.size()
          ? arguments.get(index)
          : new Expr.Unknown(arguments, variable.type());
    }
    if (transition.node().kind() == State.Kind.LOOP) {
      for (Stmt.Loop.Parameter parameter :
          ((Stmt.Loop) transition.node().construct()).parameters()) {
        if (parameter.variable().equals(variable)) {
          return transition.kind() == Transition.Kind.NEXT ? parameter.next() : parameter.initial();
        }
      }
    }
    return null;
  }

  /** The definitions in which to evaluate what a transition assigns. */
  public AtomValues before(Transition transition) {
    return in(transition.node().procedure());
  }
}
