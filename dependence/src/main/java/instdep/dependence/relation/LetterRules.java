package instdep.dependence.relation;

import instdep.automaton.Spelling;
import instdep.automaton.Transition;
import instdep.dependence.word.Application;
import instdep.dependence.word.Guards;
import instdep.dependence.word.WordAnalyses;
import instdep.dependence.word.WordScope;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.transducers.Assignments;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * The edges of the binding transducers as they are printed: what each letter needs of the variables
 * before it, and what it sets them to. Safe to call from several threads.
 */
final class LetterRules {
  /** What a letter gives to a variable, which is called {@code name} after it. */
  record Assignment(Transition letter, Var variable, String name, Phrase value) {}

  private record Key(Transition letter, Var variable) {}

  private final WordAnalyses analyses;
  private final Map<Transition, Phrase> guards = new ConcurrentHashMap<>();
  private final Map<Key, Assignment> assignments = new ConcurrentHashMap<>();

  LetterRules(WordAnalyses analyses) {
    this.analyses = analyses;
  }

  Phrase guard(Transition letter) {
    return guards.computeIfAbsent(
        letter,
        key -> {
          WordScope scope = WordScope.before(analyses, letter);
          return Phrase.of(
              scope, Application.weaken(Guards.of(scope, letter), InstanceRelation.TESTS));
        });
  }

  private Assignment assignment(Transition letter, Var variable, Expr value) {
    return assignments.computeIfAbsent(
        new Key(letter, variable),
        key -> {
          WordScope scope = WordScope.before(analyses, letter);
          Stmt construct = letter.node().construct();
          return new Assignment(
              letter,
              variable,
              construct instanceof Stmt.Loop loop
                  ? WordScope.name(loop, variable)
                  : variable.name(),
              Phrase.of(scope, scope.term(value, construct), variable.type().isReference()));
        });
  }

  /** All that the letters assign to the variables, and to those that these are computed from. */
  List<Assignment> closure(Collection<Var> variables, Collection<Transition> letters) {
    List<Var> needed = new ArrayList<>(new LinkedHashSet<>(variables));
    List<Assignment> all = new ArrayList<>();
    for (int i = 0; i < needed.size(); i++) {
      for (Transition letter : letters) {
        Expr value = Assignments.assigned(letter, needed.get(i));
        if (value != null) {
          Assignment assignment = assignment(letter, needed.get(i), value);
          all.add(assignment);
          assignment.value().carriers().stream()
              .filter(carrier -> !needed.contains(carrier))
              .forEach(needed::add);
        }
      }
    }
    return all;
  }

  /** Whether the word and the inputs give the variables by affine steps. */
  boolean areAffine(Collection<Var> variables, Collection<Transition> letters) {
    return closure(variables, letters).stream()
        .allMatch(assignment -> assignment.value().level() == Application.Level.AFFINE);
  }

  /**
   * Clauses such as {@code Q sets k = k + 1} and {@code g, r need j < k}.
   *
   * @param ambiguous whether a name in them may be taken for another
   */
  record Clauses(List<String> texts, boolean ambiguous) {}

  /** The tests of the letters, and what they assign to the variables and to those in the tests. */
  Clauses describe(Collection<Var> variables, Collection<Transition> letters, boolean withTests) {
    Function<Transition, String> names = names(letters);
    Set<Var> needed = new LinkedHashSet<>(variables);
    Map<String, Set<String>> tests = new LinkedHashMap<>();
    boolean ambiguous = false;
    for (Transition letter : withTests ? letters : List.<Transition>of()) {
      Phrase guard = guard(letter);
      if (!guard.text().isEmpty()) {
        tests.computeIfAbsent(guard.text(), key -> new LinkedHashSet<>()).add(names.apply(letter));
        needed.addAll(guard.carriers());
        ambiguous |= guard.ambiguous();
      }
    }
    Map<Transition, List<String>> sets = new LinkedHashMap<>();
    letters.forEach(letter -> sets.put(letter, new ArrayList<>()));
    List<Assignment> all = new ArrayList<>(closure(needed, letters));
    all.sort(Comparator.comparingInt(assignment -> assignment.variable().id()));
    for (Assignment assignment : all) {
      ambiguous |= assignment.value().ambiguous();
      if (!assignment.name().equals(assignment.value().text())) {
        Objects.requireNonNull(sets.get(assignment.letter()))
            .add(assignment.name() + " = " + assignment.value().text());
      }
    }
    Set<String> texts = new LinkedHashSet<>();
    sets.forEach(
        (letter, values) -> {
          if (!values.isEmpty()) {
            texts.add(names.apply(letter) + " sets " + String.join(", ", values));
          }
        });
    tests.forEach(
        (test, needing) ->
            texts.add(
                String.join(", ", needing) + (needing.size() == 1 ? " needs " : " need ") + test));
    return new Clauses(List.copyOf(texts), ambiguous);
  }

  /** A label that two of the procedures have is written with its procedure. */
  private Function<Transition, String> names(Collection<Transition> letters) {
    Spelling spelling = analyses.automaton().spelling();
    Map<String, Procedure> homes = new HashMap<>();
    Set<String> shared = new HashSet<>();
    for (Transition letter : letters) {
      Procedure home = letter.node().procedure();
      if (!homes.computeIfAbsent(spelling.letter(letter), key -> home).equals(home)) {
        shared.add(spelling.letter(letter));
      }
    }
    return letter ->
        (shared.contains(spelling.letter(letter))
                ? spelling.handle(letter.node().procedure()) + ":"
                : "")
            + spelling.letter(letter);
  }
}
