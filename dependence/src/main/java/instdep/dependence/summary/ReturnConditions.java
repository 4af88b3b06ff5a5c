package instdep.dependence.summary;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Houdini;
import instdep.analysis.symbolic.Instantiation;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.analysis.symbolic.Trace;
import instdep.analysis.symbolic.Value;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Finds relations among the parameters of a self-recursive procedure without which it never
 * returns: halving that stops at {@code lo == hi} goes on for ever unless {@code lo <= hi}. In a
 * run that ends, they hold of the arguments of every call that it makes.
 *
 * <p>By induction on the depth of the recursion, a relation holds if every way through the body
 * establishes it, given that it holds of the recursive calls on that way.
 */
final class ReturnConditions {
  private final Trace trace;
  private final HeapView view;
  private final Set<Event> recursiveCalls;
  private final IdentityHashMap<Stmt, Event> events = new IdentityHashMap<>();

  /** For each recursive call, those that run if it does and returns. */
  private final Map<Event, List<Event>> companions = new HashMap<>();

  private List<Formula> assumed;

  /** Whether the walk has passed a recursive call in the text. */
  private boolean isPastRecursion;

  /** Those of the assumed relations that all the ways so far establish. */
  private final Set<Formula> kept = new LinkedHashSet<>();

  /** Finds the relations, given the calls of the procedure to itself. */
  ReturnConditions(Trace trace, HeapView view, List<Event> recursiveCalls) {
    this.trace = trace;
    this.view = view;
    this.recursiveCalls = Set.copyOf(recursiveCalls);
    trace.events().forEach(event -> events.put(event.statement(), event));
    int first = recursiveCalls.get(0).time();
    assumed = candidates();
    while (!assumed.isEmpty()) {
      kept.addAll(assumed);
      isPastRecursion = false;
      List<Formula> early = assumed;
      for (Trace.Return exit : trace.returns()) {
        early =
            exit.point().time() > first
                ? early
                : Houdini.implied(
                    view.formulas(exit.point().facts().guards()), early, same -> same);
      }
      kept.retainAll(walk(trace.procedure().body(), Set.of(), early));
      if (kept.size() == assumed.size()) {
        break;
      }
      assumed = List.copyOf(kept);
    }
  }

  private List<Formula> candidates() {
    List<Term> inputs = new ArrayList<>();
    Set<Formula> relations = new LinkedHashSet<>();
    for (Var parameter : trace.procedure().parameters()) {
      if (parameter.type().isIntegral() && trace.indexVariables().contains(parameter)) {
        Term input = ((Value.Scalar) trace.value(parameter)).term();
        inputs.forEach(other -> Houdini.around(input.minus(other), relations));
        inputs.add(input);
      }
    }
    // Only a test for equality can be missed by arguments that are in the wrong order.
    boolean[] testsEquality = {false};
    for (Event call : recursiveCalls) {
      for (Formula guard : call.point().facts().guards()) {
        guard.forEachAtom(
            atom ->
                testsEquality[0] |=
                    atom.relation() == Formula.Relation.NON_ZERO && atom.term().size() > 1);
      }
    }
    return testsEquality[0] ? List.copyOf(relations) : List.of();
  }

  /** What holds in a run that ends, wherever the call is made. */
  List<Formula> at(Event call) {
    return assumed.isEmpty() ? assumed : of(companions.getOrDefault(call, List.of()));
  }

  private List<Formula> of(List<Event> calls) {
    List<Formula> facts = new ArrayList<>();
    for (Event call : calls) {
      Instantiation instance = new Instantiation(view, call);
      if (instance.arguments().stream()
          .noneMatch(
              a -> a instanceof Value.Scalar scalar && TermArithmetic.wraps(scalar.term()))) {
        facts.addAll(instance.formulas(Houdini.strongest(assumed)));
      }
    }
    return facts;
  }

  /**
   * The relations that are established at the end of the statements. A way that leaves them by a
   * jump, or enters a loop, keeps only what it has by then.
   *
   * @param early what the returns before the first recursive call establish
   */
  private Set<Formula> walk(List<Stmt> statements, Set<Formula> before, List<Formula> early) {
    Set<Formula> established = new LinkedHashSet<>(before);
    List<Event> calls = new ArrayList<>();
    for (Stmt statement : statements) {
      Event event = events.get(statement);
      isPastRecursion |= event != null && recursiveCalls.contains(event);
      if (statement instanceof Stmt.Leaf) {
        if (event != null && isSelfCall(event)) {
          calls.add(event);
          companions.put(event, calls);
        }
        if (event != null && (isSelfCall(event) || statement == firstEvent(statements))) {
          List<Formula> facts = new ArrayList<>(view.formulas(event.point().facts().guards()));
          facts.addAll(of(calls));
          established.addAll(Houdini.implied(facts, assumed, same -> same));
        }
        continue;
      }
      calls = new ArrayList<>();
      if (statement instanceof Stmt.If test) {
        Set<Formula> both = walk(test.whenTrue().body(), established, early);
        both.retainAll(walk(test.whenFalse().body(), established, early));
        established = both;
      } else if (statement instanceof Stmt.Block block) {
        established = walk(block.body(), established, early);
      } else {
        if (statement instanceof Stmt.Return && !isPastRecursion) {
          established.addAll(early);
        }
        kept.retainAll(established);
        Stmt.walk(List.of(statement), inner -> isPastRecursion |= inner instanceof Stmt.Call);
        return new LinkedHashSet<>(assumed);
      }
    }
    return established;
  }

  private boolean isSelfCall(Event event) {
    return recursiveCalls.contains(event)
        && event.action() instanceof Event.Invoke invoke
        && invoke.targets().size() == 1
        && invoke.foreign() == null;
  }

  private Stmt firstEvent(List<Stmt> statements) {
    return statements.stream().filter(events::containsKey).findFirst().orElseThrow();
  }
}
