package instdep.transducers;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.ControlWord;
import instdep.automaton.Regex;
import instdep.automaton.Transition;
import instdep.frontend.Frontend;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;

/** The transducer method, the matrix method and direct evaluation give the same values. */
class AgreementTest {
  private static final int WORDS = 6;

  /** How far a word has been read, and what has been written. */
  private record Progress(int read, Address written) {}

  @Property(tries = 120, seed = "4252")
  void onRandomWordsOfRandomPrograms(@ForAll long seed) {
    RandomProgram program = new RandomProgram(seed);
    ControlAutomaton automaton = new ControlAutomaton(Frontend.lower("A.java", program.text()));
    Bindings bindings = new Bindings(automaton);
    for (int i = 0; i < WORDS; i++) {
      RandomProgram.Walk walk = program.walk();
      ControlWord word = automaton.parse(walk.word());
      Map<String, Var> scope =
          bindings.scope(word.state()).stream()
              .collect(Collectors.toMap(Var::name, variable -> variable));
      walk.values()
          .forEach(
              (name, expected) -> {
                String context = name + " at " + walk.word() + " in\n" + program.text();
                assertThat(scope).as(context).containsKey(name);
                Value variable = bindings.valueOf(word.state(), scope.get(name));
                for (Bindings.Method method : Bindings.Method.values()) {
                  assertThat(bindings.at(word, variable, method))
                      .as(context)
                      .hasToString(expected.toString());
                  Optional<BindingFunction> function =
                      bindings
                          .function(word.state(), variable, method)
                          .filter(found -> !found.cut());
                  function.ifPresent(
                      found ->
                          assertThat(apply(found, word))
                              .as(context)
                              .containsExactly(expected.toString()));
                  Statistics.collect(function.isPresent());
                }
              });
    }
    Statistics.coverage(written -> written.check(true).percentage(share -> share > 80));
  }

  /** Every value that a function gives a word. */
  private static List<String> apply(BindingFunction function, ControlWord word) {
    List<String> values = new ArrayList<>();
    function
        .byOrigin()
        .forEach(
            (origin, words) ->
                match(words, word.path(), Set.of(new Progress(0, Address.NEUTRAL))).stream()
                    .filter(progress -> progress.read() == word.path().size())
                    .forEach(progress -> values.add(origin.times(progress.written()).toString())));
    return values;
  }

  private static Set<Progress> match(
      Regex<BiLabel> words, List<Transition> path, Set<Progress> before) {
    Set<Progress> after = new HashSet<>();
    switch (words.kind()) {
      case LETTER ->
          before.stream()
              .filter(
                  at ->
                      at.read() < path.size()
                          && path.get(at.read()).equals(words.letter().transition()))
              .forEach(
                  at ->
                      after.add(
                          new Progress(
                              at.read() + 1,
                              Address.product(List.of(at.written(), words.letter().increment())))));
      case CHOICE -> words.parts().forEach(part -> after.addAll(match(part, path, before)));
      case SEQUENCE -> {
        Set<Progress> current = before;
        for (Regex<BiLabel> part : words.parts()) {
          current = match(part, path, current);
        }
        after.addAll(current);
      }
      case STAR -> {
        Set<Progress> added = before;
        while (after.addAll(added)) {
          added = match(words.parts().get(0), path, added);
        }
      }
    }
    return after;
  }
}
