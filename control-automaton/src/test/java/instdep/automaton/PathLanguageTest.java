package instdep.automaton;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class PathLanguageTest {
  /** A language, and the same in the syntax of the JDK, whose matcher is the oracle. */
  record Sample(PathLanguage<Character> language, String pattern) {}

  private static PathLanguage<Character> word(String text) {
    return PathLanguage.word(text.chars().mapToObj(c -> (char) c).toList());
  }

  @Provide
  Arbitrary<Sample> samples() {
    return Arbitraries.recursive(
        () ->
            Arbitraries.strings()
                .withChars("ab")
                .ofMaxLength(2)
                .map(text -> new Sample(word(text), text)),
        smaller ->
            Combinators.combine(smaller, smaller, Arbitraries.integers().between(0, 2))
                .as(
                    (a, b, operator) ->
                        switch (operator) {
                          case 0 ->
                              new Sample(a.language.concat(b.language), a.pattern + b.pattern);
                          case 1 ->
                              new Sample(
                                  a.language.union(b.language),
                                  "(" + a.pattern + "|" + b.pattern + ")");
                          default -> new Sample(a.language.star(), "(" + a.pattern + ")*");
                        }),
        0,
        3);
  }

  @Property(tries = 150, seed = "1")
  void theShortestCommonWordIsTheFirstThatEnumerationFinds(
      @ForAll("samples") Sample a, @ForAll("samples") Sample b) {
    Pattern first = Pattern.compile(a.pattern);
    Pattern second = Pattern.compile(b.pattern);
    Optional<Integer> expected =
        IntStream.range(1, 64)
            .mapToObj(
                n -> Integer.toBinaryString(n).substring(1).replace('0', 'a').replace('1', 'b'))
            .filter(first.asMatchPredicate().and(second.asMatchPredicate()))
            .map(String::length)
            .findFirst();
    Optional<String> found =
        a.language
            .shortestCommon(b.language)
            .map(letters -> letters.stream().map(String::valueOf).collect(Collectors.joining()));
    assertThat(found.map(String::length).filter(length -> length < 6)).isEqualTo(expected);
    found.ifPresent(text -> assertThat(text).matches(first).matches(second));
    assertThat(a.language.intersects(b.language)).isEqualTo(found.isPresent());
  }

  @Test
  void theEmptyWordIsAWordAndTheEmptyLanguageHasNone() {
    assertThat(word("l").star().shortestCommon(word("r").star())).contains(List.of());
    assertThat(PathLanguage.<Character>none().intersects(word("l").star())).isFalse();
    assertThat(PathLanguage.<Character>none().star().intersects(word(""))).isTrue();
  }

  @Test
  void inclusionIsOfLanguages() {
    PathLanguage<Character> any = word("a").union(word("b")).star();
    assertThat(any.isSubsetOf(word("a").star().concat(word("b").star()).star())).isTrue();
    assertThat(any.isSubsetOf(word("a").star().concat(word("b").star()))).isFalse();
  }

  @Test
  void aQuestionPastTheBudgetGetsTheSafeAnswer() {
    PathLanguage<Character> huge = word("a".repeat(5000));
    assertThat(huge.intersects(word("b"))).isTrue();
    assertThat(huge.isSubsetOf(huge)).isFalse();
  }

  @Test
  void expressionsAreWrittenWithFewParentheses() {
    assertThat(word("ab").union(word("ac")).concat(word("d").star())).hasToString("a (b + c) d*");
    assertThat(word("a").union(word("abc"))).hasToString("a (b c)?");
    assertThat(word("a").union(word("bc")).star()).hasToString("(a + b c)*");
  }
}
