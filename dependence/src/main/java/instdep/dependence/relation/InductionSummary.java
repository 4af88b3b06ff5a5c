package instdep.dependence.relation;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.Spelling;
import instdep.automaton.State;
import instdep.model.Var;
import instdep.transducers.Address;
import instdep.transducers.Bindings;
import instdep.transducers.Indeterminate;
import instdep.transducers.Linear;
import instdep.transducers.Transducer;
import instdep.transducers.Value;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What a report needs to know of a variable's transducer.
 *
 * @param fixed whether it keeps one value in a loop or a recursion
 * @param steps what each letter adds to it, where that tells its whole course; else empty
 * @param initial the constant that it always starts from
 * @param restarts the letters that start it afresh, where the steps may also come before them
 */
record InductionSummary(
    boolean determinate,
    boolean fixed,
    Map<String, Address> steps,
    OptionalLong initial,
    List<String> restarts) {
  /** The most characters in the letters of the steps, and in those of the restarts. */
  private static final int MAX_LENGTH = 48;

  static InductionSummary of(Bindings bindings, State home, Var carrier) {
    ControlAutomaton automaton = bindings.assignments().automaton();
    Optional<Transducer<Value, Address>> built =
        bindings.transducer(automaton.ancestry(home.procedure()), home, Value.of(carrier));
    boolean determinate =
        built.isPresent()
            && built.get().starts().stream()
                .noneMatch(start -> start.variable() instanceof Indeterminate);
    InductionSummary opaque =
        new InductionSummary(determinate, false, Map.of(), OptionalLong.empty(), List.of());
    return built.map(transducer -> read(transducer, automaton.spelling(), opaque)).orElse(opaque);
  }

  private static InductionSummary read(
      Transducer<Value, Address> transducer, Spelling spelling, InductionSummary opaque) {
    Map<State, Value> held = new HashMap<>();
    Map<String, Address> steps = new TreeMap<>();
    Set<String> restarts = new TreeSet<>();
    Set<String> earlier = new HashSet<>();
    Set<Value> firsts = new HashSet<>();
    transducer.starts().stream()
        .filter(InductionSummary::moves)
        .forEach(start -> firsts.add(start.variable()));
    for (Transducer.Edge<Value, Address> edge : transducer.edges()) {
      String letter = spelling.letter(edge.transition());
      if (!moves(edge.to())) {
        earlier.add(letter);
      } else if (!held.computeIfAbsent(edge.to().control(), key -> edge.to().variable())
          .equals(edge.to().variable())) {
        return opaque;
      } else if (!moves(edge.from())) {
        restarts.add(letter);
        firsts.add(edge.from().variable().times(edge.output()));
      } else if (!steps.computeIfAbsent(letter, key -> edge.output()).equals(edge.output())) {
        return opaque;
      }
    }
    // A restart that can follow another is inside the recursion.
    boolean again = !Collections.disjoint(earlier, restarts);
    steps.values().removeIf(Address::isNeutral);
    boolean restarted = !Collections.disjoint(earlier, steps.keySet());
    if (isLong(steps.keySet()) || (restarted && isLong(restarts))) {
      return opaque;
    }
    boolean constant =
        firsts.size() == 1
            && firsts.iterator().next() instanceof Linear first
            && first.isConstant();
    return new InductionSummary(
        opaque.determinate,
        steps.isEmpty() && !again,
        steps,
        constant
            ? OptionalLong.of(((Linear) firsts.iterator().next()).constant())
            : OptionalLong.empty(),
        restarted ? List.copyOf(restarts) : List.of());
  }

  private static boolean isLong(Set<String> letters) {
    return String.join(" ", letters).length() > MAX_LENGTH;
  }

  private static boolean moves(Transducer.Pair<Value> state) {
    return !state.variable().variables().isEmpty();
  }

  /** An integer variable as a sum of counts of letters, where it is one; else the variable. */
  Value counts(Var variable, Set<String> notes) {
    if (steps.isEmpty()) {
      return Value.of(variable);
    }
    Value sum =
        initial.isPresent()
            ? Linear.of(initial.getAsLong())
            : named("the first " + variable.displayName(), variable);
    for (Map.Entry<String, Address> step : steps.entrySet()) {
      sum = ((Linear) sum).plus(step.getValue().offset(), named("#" + step.getKey(), variable));
      if (!restarts.isEmpty()) {
        notes.add(since(step.getKey(), restarts));
      }
    }
    return sum;
  }

  static String since(String letter, List<String> restarts) {
    return "#" + letter + " counts from the last " + String.join(" or ", restarts);
  }

  /** A variable that stands only in the text of a constraint. */
  static Linear named(String name, Var like) {
    return Linear.of(new Var(like.id(), name, like.type(), like.span(), null));
  }
}
