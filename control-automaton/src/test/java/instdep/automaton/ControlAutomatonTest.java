package instdep.automaton;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import instdep.frontend.Frontend;
import instdep.model.Procedure;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlAutomatonTest {
  private static final ControlAutomaton QUEENS =
      of(
          """
      static int[] board; static int seen; static boolean free;
      private static void queens(int n, int k) {
        if (k < n) T: {
          F: for (int i = 0; i < n; i++) {
            G: for (int j = 0; j < k; j++) r: seen = board[j];
            if (i != k) U: { s: board[k] = i; Q: queens(n, k + 1); }
          }
        }
      }
      public static void main(String[] args) { R: queens(8, 0); }
      """);

  private static ControlAutomaton of(String members) {
    return new ControlAutomaton(Frontend.lower("A.java", "class A {\n" + members + "\n}"));
  }

  private static PathLanguage<String> word(String letters) {
    return PathLanguage.word(List.of(letters.split(" ")));
  }

  private static PathLanguage<String> wordsOf(String example) {
    return PathLanguage.of(QUEENS.expression(QUEENS.parse(example).state()));
  }

  @Test
  void theInstancesOfQueensAreThoseOfThePaper() {
    PathLanguage<String> expected =
        word("R T F")
            .concat(word("f").union(word("U Q T F")).star())
            .concat(word("U s").union(word("G").concat(word("g").star()).concat(word("r"))));
    PathLanguage<String> found = wordsOf("R.T.F.U.s").union(wordsOf("R.T.F.G.r"));
    assertThat(found.isSubsetOf(expected)).isTrue();
    assertThat(expected.isSubsetOf(found)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "R, true",
    "R.T.F.f.f, true",
    "R.T.F.f.U.Q.T.F.G.g.g.r, true",
    "main:R.T, true",
    "R.F, false",
    "R.T.F.g, false",
    "R.T.F.U.s.s, false",
    "T.F, false",
    "queens:T.F, false",
    "R., false"
  })
  void acceptsJustTheControlWords(String word, boolean accepted) {
    assertThat(QUEENS.accepts(word)).isEqualTo(accepted);
  }

  @Test
  void theOrderIsThatOfExecution() {
    List<ControlWord> run =
        Stream.of(
                "R",
                "R.T.F",
                "R.T.F.G.r",
                "R.T.F.G.g.r",
                "R.T.F.G.g.g",
                "R.T.F.U.s",
                "R.T.F.U.Q",
                "R.T.F.U.Q.T.F.f.f.U.s",
                "R.T.F.f",
                "R.T.F.f.G.r")
            .map(QUEENS::parse)
            .toList();
    for (int i = 0; i < run.size(); i++) {
      for (int j = 0; j < run.size(); j++) {
        assertThat(Integer.signum(ControlWord.compare(run.get(i), run.get(j))))
            .isEqualTo(Integer.compare(i, j));
      }
    }
  }

  @Test
  void aStackIsSpelledWithItsIterations() {
    List<Activation> stack = new ArrayList<>();
    for (String position : List.of("main:R", "queens:T.F.U.Q", "queens:T.F.G.r")) {
      List<Transition> path = QUEENS.parse(position).path();
      State node = path.get(path.size() - 1).node();
      long outer = stack.size() == 1 ? 1 : 0;
      stack.add(
          new Activation(
              node.procedure(),
              node.construct(),
              loop -> loop.label().name().equals("G") ? 2 : outer));
    }
    assertThat(QUEENS.spelling().word(stack)).isEqualTo("R.T.F.f.U.Q.T.F.G.g.g.r");
    assertThat(QUEENS.spelling().word(stack.subList(1, 2))).isEqualTo("queens:T.F.f.U.Q");
  }

  @Test
  void onlyAFirstLetterThatTwoRootsShareIsQualified() {
    ControlAutomaton automaton =
        of(
            "static int x; static void f() { s: x = 1; t: x = 2; } static void g() { s: x = 3; } static void g(int i) { s: x = i; }");
    assertThat(
            Stream.of("f:s", "f:t", "A/g:s", "A/g~2:s")
                .map(word -> automaton.spelling().spell(automaton.parse(word).path())))
        .containsExactly("f:s", "t", "A/g:s", "A/g~2:s");
    assertThatThrownBy(() -> automaton.parse("s"))
        .hasMessage("several roots start with 's'; expected one of f:s, A/g:s, A/g~2:s");
  }

  @Test
  void aCallWithSeveralTargetsNamesTheOneThatRuns() {
    ControlAutomaton automaton =
        of(
            "int x; void f() { s: x = 1; } static class B extends A { void f() { t: x = 2; } } static void g(A a) { c: a.f(); }");
    assertThat(
            automaton.outgoing(automaton.parse("g:").state()).stream()
                .map(automaton.spelling()::letter))
        .containsExactlyInAnyOrder("c", "c@A/f", "c@A/B/f");
    assertThat(automaton.accepts("c@A/B/f.t")).isTrue();
    assertThat(automaton.accepts("c@A/f.t")).isFalse();
  }

  @Test
  void wordsStartInAProcedureThatNoRootReaches() {
    assertThat(of("static int x; private static void f() { s: x = 1; }").accepts("f:s")).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "R.T.F.U.G | label 5 is 'G', which cannot follow 'U'; expected one of s, Q",
        "R..T | label 2 is empty; expected T",
        "R.T.F.U.s.Q | label 6 is 'Q', which cannot follow 's'; no label can stand there",
        "X | no root starts with 'X'; expected R",
        "nobody:T | no method is written 'nobody' in words"
      })
  void aBadWordIsExplained(String word, String message) {
    assertThatThrownBy(() -> QUEENS.parse(word))
        .isInstanceOf(BadWordException.class)
        .hasMessage(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "f(n - 1);                               | g(n);                 | A.f A.g",
        "if (n > 0) f(n - 1);                    | f(n);                 | ''",
        "if (n > 0) f(n - 1); else f(n + 1);     | return;               | A.f",
        "if (n > 0) g(n); f(n);                  | return;               | A.f",
        "if (n > 0) g(n);                        | f(n);                 | ''",
        "g(n);                                   | if (n > 0) f(n);      | ''",
        "g(n);                                   | f(n);                 | A.f A.g",
        "while (n > 0) f(n);                     | do g(n); while (n > 0); | A.g",
        "while (true) { if (n > 0) break; f(n); } | for (;;) n++;         | A.g",
        "if (n == 0) throw new Error(); f(n);    | try { g(n); } finally { n++; } | A.g"
      })
  void theTerminationTestTakesTheLeastFixpoint(String f, String g, String endless) {
    ControlAutomaton automaton =
        of("static void f(int n) { " + f + " } static void g(int n) { " + g + " }");
    assertThat(automaton.endless().stream().map(Procedure::name).collect(Collectors.joining(" ")))
        .isEqualTo(endless);
  }

  @Test
  void aWrapperIsNotTakenToWrapItself() {
    ControlAutomaton automaton =
        of(
            "interface F { void f(); } static class W implements F { F inner; public void f() { inner.f(); } } void g() { g(); }");
    assertThat(automaton.endless()).map(Procedure::name).containsExactly("A.g");
  }

  @Test
  void theWaysToAMuchCalledProcedureAreLeftOut() {
    String callers =
        IntStream.range(0, 100)
            .mapToObj(i -> "static void g" + i + "() { f(); }")
            .collect(Collectors.joining("\n"));
    ControlAutomaton automaton =
        of("static int x; private static void f() { s: x = 1; c: f(); }" + callers);
    assertThat(automaton.expression(automaton.parse("f:s").state())).hasToString("... c* s");
  }
}
