package instdep.automaton;

import org.jspecify.annotations.Nullable;

/**
 * A letter of a control word, with the place where it is read.
 *
 * @param node the node whose label is the letter; for {@code START}, the body
 */
public record Transition(Kind kind, State node, State target) {
  /** What the letter does. */
  public enum Kind {
    /** Chooses the procedure in which a word starts. It has no letter of its own. */
    START,
    /** Goes from a node to a child. */
    OPEN,
    /** Goes from the node around a call to the body of a target. */
    CALL,
    /** Goes to a loop's next iteration. */
    NEXT
  }

  public static Transition start(State body) {
    return new Transition(Kind.START, body, body);
  }

  public static Transition open(State child) {
    return new Transition(Kind.OPEN, child, child);
  }

  public static Transition call(State call, State body) {
    return new Transition(Kind.CALL, call, body);
  }

  public static Transition next(State loop) {
    return new Transition(Kind.NEXT, loop, loop);
  }

  /** The state that it leaves. {@code START} leaves none. */
  public State source() {
    return kind == Kind.NEXT ? node : node.parent();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Transition t && kind == t.kind && node == t.node && target == t.target;
  }

  @Override
  public int hashCode() {
    return 31 * node.hashCode() + target.hashCode();
  }
}
