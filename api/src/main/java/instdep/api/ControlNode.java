package instdep.api;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.State;
import instdep.model.Stmt;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The body of a method, or a labelled part of it. These are the states of the control automaton,
 * but for a call with one target, whose label leads straight to that target's body.
 */
public final class ControlNode {
  /** What it is in the source. */
  public enum Kind {
    BODY,
    /** A branch of a conditional, a handler, or a labelled block. */
    BLOCK,
    LOOP,
    CALL,
    STATEMENT;

    /** The name in reports, in lower case. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** An edge of the control automaton. */
  public static final class Transition {
    private final String letter;
    private final ControlNode target;

    private Transition(String letter, ControlNode target) {
      this.letter = letter;
      this.target = target;
    }

    /** What it adds to a control word. */
    public String letter() {
      return letter;
    }

    /** The state that it leads to. */
    public ControlNode target() {
      return target;
    }
  }

  private final ControlAutomaton automaton;
  private final State state;

  ControlNode(ControlAutomaton automaton, State state) {
    this.automaton = automaton;
    this.state = state;
  }

  /** A text that tells it from every other node of the codebase: {@code queens:T.F}. */
  public String id() {
    return automaton.spelling().handle(state.procedure())
        + ":"
        + state.pathFrom(automaton.body(state.procedure())).stream()
            .map(State::name)
            .collect(Collectors.joining("."));
  }

  /** What it is in the source. */
  public Kind kind() {
    return Kind.valueOf(state.kind().name());
  }

  /** Its label; for a body, the name of the method. */
  public String label() {
    return state.name();
  }

  /** For a loop, the label of its next iteration. */
  public Optional<String> nextLabel() {
    return state.kind() == State.Kind.LOOP
        ? Optional.of(automaton.spelling().letter(instdep.automaton.Transition.next(state)))
        : Optional.empty();
  }

  /** The method that it is part of. */
  public Method method() {
    return new Method(state.procedure());
  }

  /** Its source text. */
  public SourceRange range() {
    return new SourceRange(state.span());
  }

  /** How many nodes enclose it. */
  public int depth() {
    return state.pathFrom(automaton.body(state.procedure())).size();
  }

  /** Whether it is a state of the automaton. */
  public boolean isState() {
    return state.kind() != State.Kind.CALL || callees().size() != 1;
  }

  /** Whether words start here: in the body of a root, or of a method that no root reaches. */
  public boolean isInitial() {
    return state.kind() == State.Kind.BODY
        && Instances.quickly(() -> automaton.isStart(state.procedure()));
  }

  /** For a call, the methods of the sources that it may run. */
  public List<Method> callees() {
    return state.kind() == State.Kind.CALL
        ? automaton.targets((Stmt.Call) state.construct()).stream().map(Method::new).toList()
        : List.of();
  }

  /** The transitions that leave it, in the order of execution. */
  public List<Transition> transitions() {
    return Instances.quickly(() -> automaton.outgoing(state)).stream()
        .map(
            edge ->
                new Transition(
                    automaton.spelling().letter(edge), new ControlNode(automaton, edge.target())))
        .toList();
  }

  /**
   * A regular expression of the control words that end here. Where the ways to its method are too
   * many to write, it starts with {@code ...}.
   */
  public String words() {
    return Instances.quickly(() -> automaton.expression(state).toString());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ControlNode that && state == that.state;
  }

  @Override
  public int hashCode() {
    return Objects.hash(state.procedure(), state.name());
  }

  @Override
  public String toString() {
    return id();
  }
}
