package instdep.transducers;

import instdep.automaton.ControlWord;
import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.model.Expr;
import instdep.model.Var;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The transducer with one state a variable and no control states. It is deterministic when read
 * backwards, and an edge is made when it is first read. Safe to call from several threads.
 *
 * <p>A variable here is a {@link Value} with no constant to take off: a carrier, a sum of carriers
 * such as {@code i + j}, or an element such as {@code forest[i]}. One that mentions no carrier
 * keeps its value under every letter: zero (the {@code z} of the paper), a static field, an
 * allocation, and the indeterminate value.
 */
public final class CompactedTransducer {

  private final Assignments assignments;
  private final Map<Transition, Map<Value, Value.Product>> edges = new ConcurrentHashMap<>();

  CompactedTransducer(Assignments assignments) {
    this.assignments = assignments;
  }

  /**
   * The value itself if it mentions only carriers and allocations, else why it is indeterminate.
   */
  public static Value admit(Value value, AtomValues definitions) {
    for (Var atom : value.variables()) {
      Indeterminate cause = definitions.cause(atom);
      if (cause != null) {
        return cause;
      }
    }
    return value;
  }

  /** The one edge with that letter into a variable: {@code variable := from * increment}. */
  public Value.Product into(Transition transition, Value variable) {
    if (variable instanceof Indeterminate || transition.kind() == Transition.Kind.START) {
      return new Value.Product(variable, Address.NEUTRAL);
    }
    if (transition.kind() == Transition.Kind.OPEN && transition.node().kind() != State.Kind.LOOP) {
      return variable.split();
    }
    return edges
        .computeIfAbsent(transition, key -> new ConcurrentHashMap<>())
        .computeIfAbsent(variable, key -> build(transition, key));
  }

  private Value.Product build(Transition transition, Value variable) {
    Value.Product edge = variable.substitute(atom -> assigned(transition, atom)).split();
    if (edge.variable() instanceof HeapPath from
        && variable instanceof HeapPath to
        && grows(from, to)) {
      return Indeterminate.at(
              "an object and its subscript that both move", transition.node().span())
          .split();
    }
    return edge;
  }

  private Value assigned(Transition transition, Var atom) {
    Expr expr = Assignments.assigned(transition, atom);
    if (expr == null) {
      return Value.of(atom);
    }
    AtomValues definitions = assignments.before(transition);
    Value value = admit(definitions.valueOf(expr), definitions);
    return value instanceof Linear linear && !linear.isTranslation()
        ? Indeterminate.at(atom.displayName() + " = " + linear, transition.node().span())
        : value;
  }

  /** Whether constants pile up in front of a subscript, which no finite set of states can hold. */
  private static boolean grows(HeapPath from, HeapPath to) {
    List<HeapPath.Step> links =
        from.steps().stream().filter(step -> step instanceof HeapPath.Link).toList();
    return from.steps().size() > TransducerBudgets.HELD_STEPS
        || Set.copyOf(links).size() < links.size()
        || innerOffsets(from) > innerOffsets(to);
  }

  private static long innerOffsets(HeapPath path) {
    long sum = 0;
    for (HeapPath.Step step : path.steps()) {
      if (step instanceof HeapPath.Index index && !index.subscript().isConstant()) {
        sum += Math.abs(index.subscript().constant());
      }
    }
    return sum;
  }

  /** Feeds it one word: the value at its end, in terms of the parameters at its start. */
  Value run(ControlWord word, Value value) {
    List<Transition> path = word.path();
    Deque<Address> increments = new ArrayDeque<>();
    Value variable = value;
    Value.Product edge = null;
    for (int i = path.size() - 1; i > 0 && !(variable instanceof Indeterminate); i--) {
      if (edge == null) {
        edge = into(path.get(i), variable);
      }
      if (!edge.increment().isNeutral()) {
        increments.addFirst(edge.increment());
      }
      // The iterations of a loop mostly take one edge again and again.
      boolean again = path.get(i).equals(path.get(i - 1)) && edge.variable().equals(variable);
      variable = edge.variable();
      edge = again ? edge : null;
    }
    return variable.times(Address.product(increments));
  }
}
