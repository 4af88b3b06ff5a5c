package instdep.dependence.counting;

import instdep.automaton.ControlAutomaton;
import instdep.frontend.Frontend;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import instdep.transducers.Assignments;
import instdep.transducers.AtomValues;
import instdep.transducers.Linear;
import instdep.transducers.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A program whose method {@code top(int t, int u, int v)} makes two calls that write the array
 * {@code a}.
 */
final class TwoCalls {
  static final Term T = Term.of(new Symbol("t"));
  static final Term U = Term.of(new Symbol("u"));
  static final Term V = Term.of(new Symbol("v"));

  final ParikhCounting counting;
  final CallAccess first;
  final CallAccess second;

  /** The access of both sides is the one store of the program. */
  TwoCalls(String members, String calls) {
    Program program =
        Frontend.lower(
            "A.java",
            "class A { static int[] a; static int x; static boolean more;\n"
                + members
                + "\nstatic void top(int t, int u, int v) { "
                + calls
                + " } }");
    ControlAutomaton automaton = new ControlAutomaton(program);
    counting = new ParikhCounting(automaton, automaton::targets);
    List<Stmt> all = new ArrayList<>();
    program.procedures().forEach(procedure -> Stmt.walk(procedure.body(), all::add));
    Stmt.Store store =
        all.stream()
            .filter(Stmt.Store.class::isInstance)
            .map(Stmt.Store.class::cast)
            .findFirst()
            .orElseThrow();
    Procedure top =
        program.procedures().stream()
            .filter(procedure -> procedure.isNamed("top"))
            .findFirst()
            .orElseThrow();
    AtomValues definitions = new Assignments(automaton).in(top);
    List<CallAccess> sides =
        automaton.outline(top).calls().stream()
            .map(node -> (Stmt.Call) node.construct())
            .map(
                call ->
                    new CallAccess(
                        call,
                        call.arguments().stream()
                            .map(argument -> term(definitions.valueOf(argument), top))
                            .toList(),
                        store,
                        store.location().operands().get(1),
                        Term.of(new Symbol("subscript"))))
            .toList();
    first = sides.get(0);
    second = sides.get(sides.size() - 1);
  }

  private static Term term(Value value, Procedure top) {
    if (!(value instanceof Linear linear) || !top.parameters().containsAll(linear.variables())) {
      return null;
    }
    Term sum = Term.of(linear.constant());
    for (Map.Entry<Var, Long> term : linear.terms().entrySet()) {
      sum =
          sum.plusMultiple(
              List.of(T, U, V).get(top.parameters().indexOf(term.getKey())), term.getValue());
    }
    return sum;
  }

  boolean neverMeet(Formula... facts) {
    return counting.refutes(
        List.of(first, second),
        List.of(Formula.eq(first.subscript(), second.subscript()), Formula.and(facts)));
  }

  boolean neverWrites(long cell) {
    return counting.refutes(List.of(first), List.of(Formula.eq(first.subscript(), Term.of(cell))));
  }
}
