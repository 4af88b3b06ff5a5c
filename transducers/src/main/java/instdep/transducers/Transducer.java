package instdep.transducers;

import instdep.automaton.Elimination;
import instdep.automaton.Regex;
import instdep.automaton.Region;
import instdep.automaton.State;
import instdep.automaton.Transition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A trimmed transducer with one accepting state. A state pairs a control state with a variable.
 *
 * @param <V> the variables
 * @param <O> what an edge writes
 * @param starts the states in which a word may start; their variables are the origins of the value
 */
public record Transducer<V, O>(List<Pair<V>> states, List<Pair<V>> starts, List<Edge<V, O>> edges) {

  /** A state. */
  public record Pair<V>(State control, V variable) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Pair<?> pair
          && control == pair.control
          && variable.equals(pair.variable);
    }

    @Override
    public int hashCode() {
      return 31 * control.hashCode() + variable.hashCode();
    }
  }

  /**
   * A transition of the control automaton that sets the variable of {@code to} from that of {@code
   * from}.
   */
  public record Edge<V, O>(Pair<V> from, Transition transition, O output, Pair<V> to) {}

  /** Where a variable's value comes from, and what is done to it on the way. */
  public record Source<V, O>(V variable, O output) {}

  /**
   * Builds the transducer backwards from its accepting state, so that only the states that trimming
   * would keep are made. Empty past the budget of states.
   */
  public static <V, O> Optional<Transducer<V, O>> build(
      Region region, Pair<V> accepting, BiFunction<Transition, V, List<Source<V, O>>> sources) {
    List<Pair<V>> states = new ArrayList<>(List.of(accepting));
    Set<Pair<V>> seen = new HashSet<>(states);
    List<Pair<V>> starts = new ArrayList<>();
    List<Edge<V, O>> edges = new ArrayList<>();
    for (int i = 0; i < states.size(); i++) {
      if (states.size() > TransducerBudgets.STATES) {
        return Optional.empty();
      }
      Pair<V> to = states.get(i);
      for (Transition transition : region.incoming(to.control())) {
        if (transition.kind() == Transition.Kind.START) {
          starts.add(to);
          continue;
        }
        for (Source<V, O> source : sources.apply(transition, to.variable())) {
          Pair<V> from = new Pair<>(transition.source(), source.variable());
          edges.add(new Edge<>(from, transition, source.output(), to));
          if (seen.add(from)) {
            states.add(from);
          }
        }
      }
    }
    return Optional.of(
        new Transducer<>(List.copyOf(states), List.copyOf(starts), List.copyOf(edges)));
  }

  public Pair<V> accepting() {
    return states.get(0);
  }

  /**
   * The expression of the paths from some of the starts to the accepting state; empty past the size
   * budget.
   *
   * @param begin what is written at a start; no word for one that is not wanted
   * @param label what is written on an edge
   */
  public <L> Optional<Regex<L>> paths(
      Function<Pair<V>, Regex<L>> begin, Function<Edge<V, O>, Regex<L>> label) {
    Elimination<Pair<V>, L> graph = new Elimination<>();
    for (Pair<V> start : starts) {
      graph.addInitial(begin.apply(start), start);
    }
    for (Edge<V, O> edge : edges) {
      graph.addEdge(edge.from(), label.apply(edge), edge.to());
    }
    return graph.pathsTo(accepting(), pair -> pair.control().kind() == State.Kind.BODY);
  }
}
