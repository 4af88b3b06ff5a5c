package instdep.automaton;

import instdep.model.Procedure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The part of the control automaton that leads to one procedure, its goal. */
public final class Region {
  private final State goal;
  private final Map<Procedure, List<Transition>> entrances;
  private final boolean cut;
  private final Lazy<Optional<Regex<Transition>>> words = new Lazy<>(this::eliminate);

  Region(State goal, Map<Procedure, List<Transition>> entrances, boolean cut) {
    this.goal = goal;
    this.entrances = entrances;
    this.cut = cut;
  }

  /**
   * Whether the callers were too many to follow. The region is then the goal alone, and its {@code
   * START} stands for every way in but the goal's calls of itself.
   */
  public boolean isCut() {
    return cut;
  }

  public boolean contains(Procedure procedure) {
    return entrances.containsKey(procedure);
  }

  /** The transitions of the region that end in a state. */
  public List<Transition> incoming(State state) {
    return switch (state.kind()) {
      case BODY -> entrances.getOrDefault(state.procedure(), List.of());
      case LOOP -> List.of(Transition.open(state), Transition.next(state));
      case BLOCK, CALL, STATEMENT -> List.of(Transition.open(state));
    };
  }

  /** The words that lead to a state of the goal; empty past the size budget. */
  public Optional<Regex<Transition>> wordsTo(State state) {
    return words.get().map(prefix -> prefix.then(descent(goal, state)));
  }

  /**
   * The words from a node down to one inside it, in one activation and the same iteration of the
   * first.
   */
  public static Regex<Transition> descent(State from, State to) {
    List<Regex<Transition>> parts = new ArrayList<>();
    for (State node : to.pathFrom(from)) {
      parts.add(Regex.of(Transition.open(node)));
      if (node.kind() == State.Kind.LOOP) {
        parts.add(Regex.of(Transition.next(node)).star());
      }
    }
    return Regex.sequence(parts);
  }

  private Optional<Regex<Transition>> eliminate() {
    Elimination<State, Transition> graph = new Elimination<>();
    for (List<Transition> transitions : entrances.values()) {
      for (Transition transition : transitions) {
        if (transition.kind() == Transition.Kind.START) {
          graph.addInitial(Regex.of(transition), transition.target());
        } else {
          State caller = transition.source();
          while (caller.kind() != State.Kind.BODY) {
            caller = caller.parent();
          }
          graph.addEdge(
              caller,
              descent(caller, transition.source()).then(Regex.of(transition)),
              transition.target());
        }
      }
    }
    return graph.pathsTo(goal);
  }
}
