package instdep.dependence.word;

import instdep.automaton.ControlWord;
import instdep.automaton.Transition;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What a control word says of the moment at which it ends.
 *
 * @param facts the tests that its letters pass
 */
public record WordValues(WordScope scope, List<Formula> facts) {
  /**
   * Reads a word that leads to a statement, and keeps the tests up to a level.
   *
   * @param first the activation in which it starts
   */
  public static WordValues of(
      WordScope first, ControlWord word, Stmt last, Application.Level limit) {
    Facts facts = new Facts();
    WordScope scope = first;
    List<Transition> path = word.path();
    for (int i = 1; i < path.size(); i++) {
      Transition letter = path.get(i);
      Stmt construct = letter.node().construct();
      boolean repeats = letter.kind() == Transition.Kind.NEXT;
      // What the iterations before passed in the way of unknown tests has no bearing on this one.
      facts.add(
          Application.weaken(
              Guards.of(scope, letter),
              repeats && limit == Application.Level.OPAQUE ? Application.Level.MEMORY : limit));
      if (construct instanceof Stmt.Loop loop) {
        scope =
            repeats
                ? Objects.requireNonNull(scope.parent()).iteration(loop, scope.count().plus(1))
                : scope.iteration(loop, Term.ZERO);
      } else if (letter.kind() == Transition.Kind.CALL
          && !(construct == last && i == path.size() - 1)) {
        scope = scope.call((Stmt.Call) construct, letter.target().procedure());
      }
    }
    return new WordValues(scope, facts.list());
  }

  /** A conjunction that keeps only the tightest of bounds which differ in their constants. */
  private static final class Facts {
    private final Map<Object, Formula> kept = new LinkedHashMap<>();

    void add(Formula fact) {
      for (Formula part : fact.conjuncts()) {
        if (part instanceof Formula.Atom atom && atom.relation() == Formula.Relation.NON_NEGATIVE) {
          kept.merge(
              atom.term().plus(-atom.term().constant()),
              atom,
              (old, added) ->
                  ((Formula.Atom) old).term().constant() <= atom.term().constant() ? old : added);
        } else {
          kept.put(part, part);
        }
      }
    }

    List<Formula> list() {
      return List.copyOf(kept.values());
    }
  }
}
