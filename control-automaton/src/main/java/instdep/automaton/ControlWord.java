package instdep.automaton;

import java.util.List;

/** A path of the control automaton, from a {@code START}: the name of one instance. */
public record ControlWord(List<Transition> path) {
  public ControlWord {
    path = List.copyOf(path);
  }

  public Transition last() {
    return path.get(path.size() - 1);
  }

  /** The state that the word leads to. */
  public State state() {
    return last().target();
  }

  /** The number of transitions that the two words have in common before they part. */
  public int commonLength(ControlWord other) {
    int length = 0;
    while (length < Math.min(path.size(), other.path.size())
        && path.get(length).equals(other.path.get(length))) {
      length++;
    }
    return length;
  }

  /**
   * The order of execution: a prefix first, siblings as in the text, the next iteration after the
   * loop's body. Words that part in their procedure, at the start or at one call, are in some fixed
   * order.
   */
  public static int compare(ControlWord first, ControlWord second) {
    int common = first.commonLength(second);
    if (common == first.path.size() || common == second.path.size()) {
      return Integer.compare(first.path.size(), second.path.size());
    }
    Transition a = first.path.get(common);
    Transition b = second.path.get(common);
    int order = Integer.compare(rank(a), rank(b));
    if (order == 0) {
      order = a.kind().compareTo(b.kind());
    }
    return order != 0
        ? order
        : a.target().procedure().id().key().compareTo(b.target().procedure().id().key());
  }

  private static int rank(Transition transition) {
    return transition.kind() == Transition.Kind.NEXT ? Integer.MAX_VALUE : transition.node().rank();
  }
}
