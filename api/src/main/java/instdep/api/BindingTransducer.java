package instdep.api;

import instdep.automaton.ControlAutomaton;
import instdep.transducers.Address;
import instdep.transducers.Transducer;
import instdep.transducers.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A transducer that reads a control word and writes increments. The value at the end of a word is
 * the variable of the initial state, times all that was written on the way.
 */
public final class BindingTransducer {
  /** A variable, and unless the transducer is compacted a control state. */
  public static final class State {
    private final int id;
    private final String variable;
    private final Optional<ControlNode> control;
    private final boolean initial;
    private final boolean accepting;

    private State(
        int id,
        String variable,
        Optional<ControlNode> control,
        boolean initial,
        boolean accepting) {
      this.id = id;
      this.variable = variable;
      this.control = control;
      this.initial = initial;
      this.accepting = accepting;
    }

    /** Its index in {@link #states}. */
    public int id() {
      return id;
    }

    /** A variable, or a constant that resets one, such as {@code 0}; {@code ?} is indeterminate. */
    public String variable() {
      return variable;
    }

    /** The control state; absent in a compacted transducer. */
    public Optional<ControlNode> control() {
      return control;
    }

    /** Whether words start here. */
    public boolean isInitial() {
      return initial;
    }

    /** Whether it holds the value that was asked for. */
    public boolean isAccepting() {
      return accepting;
    }
  }

  /** A letter that sets the variable of one state from that of another. */
  public static final class Edge {
    private final int from;
    private final String letter;
    private final String increment;
    private final int to;

    private Edge(int from, String letter, String increment, int to) {
      this.from = from;
      this.letter = letter;
      this.increment = increment;
      this.to = to;
    }

    /** The id of the state that it leaves. */
    public int from() {
      return from;
    }

    /** What it reads. */
    public String letter() {
      return letter;
    }

    /** What it writes; {@code 0} is nothing. */
    public String increment() {
      return increment;
    }

    /** The id of the state that it enters. */
    public int to() {
      return to;
    }
  }

  private final List<State> states;
  private final List<Edge> edges;

  private BindingTransducer(List<State> states, List<Edge> edges) {
    this.states = List.copyOf(states);
    this.edges = List.copyOf(edges);
  }

  static BindingTransducer of(
      ControlAutomaton automaton, List<Transducer<Value, Address>> parts, boolean compact) {
    Function<Transducer.Pair<Value>, Object> key = pair -> compact ? pair.variable() : pair;
    Set<Object> initial =
        parts.stream().flatMap(part -> part.starts().stream()).map(key).collect(Collectors.toSet());
    Set<Object> accepting =
        parts.stream().map(Transducer::accepting).map(key).collect(Collectors.toSet());
    Map<Object, Integer> ids = new HashMap<>();
    List<State> states = new ArrayList<>();
    Map<List<Object>, Edge> edges = new LinkedHashMap<>();
    for (Transducer<Value, Address> part : parts) {
      for (Transducer.Pair<Value> pair :
          Stream.concat(part.starts().stream(), part.states().stream()).toList()) {
        Object state = key.apply(pair);
        if (ids.putIfAbsent(state, states.size()) == null) {
          Optional<ControlNode> control =
              compact ? Optional.empty() : Optional.of(new ControlNode(automaton, pair.control()));
          states.add(
              new State(
                  states.size(),
                  pair.variable().toString(),
                  control,
                  initial.contains(state),
                  accepting.contains(state)));
        }
      }
      for (Transducer.Edge<Value, Address> edge : part.edges()) {
        int from = Objects.requireNonNull(ids.get(key.apply(edge.from())));
        int to = Objects.requireNonNull(ids.get(key.apply(edge.to())));
        if (!compact || from != to || !edge.output().isNeutral()) {
          edges.putIfAbsent(
              List.of(from, edge.transition(), to),
              new Edge(
                  from,
                  automaton.spelling().letter(edge.transition()),
                  edge.output().toString(),
                  to));
        }
      }
    }
    return new BindingTransducer(states, List.copyOf(edges.values()));
  }

  /** The states, by id. */
  public List<State> states() {
    return states;
  }

  /** The edges. A compacted transducer leaves out those that keep a variable as it is. */
  public List<Edge> edges() {
    return edges;
  }
}
