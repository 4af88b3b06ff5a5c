package instdep.dependence.relation;

import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.dependence.word.WordPatterns;
import java.util.LinkedHashSet;
import java.util.Set;

/** The control words of a relation: a common prefix up to the fork point, and two suffixes. */
record RelationWords(
    State fork, WordPatterns.Part prefix, WordPatterns.Part source, WordPatterns.Part sink) {

  boolean isCut() {
    return prefix.cut() || source.cut() || sink.cut();
  }

  /** The letters after the fork point. */
  Set<Transition> sides() {
    Set<Transition> all = new LinkedHashSet<>(source.letters());
    all.addAll(sink.letters());
    return all;
  }

  Set<Transition> letters() {
    Set<Transition> all = new LinkedHashSet<>(prefix.letters());
    all.addAll(sides());
    return all;
  }
}
