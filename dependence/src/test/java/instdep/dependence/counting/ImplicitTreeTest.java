package instdep.dependence.counting;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Term;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImplicitTreeTest {
  private static Optional<Formula> condition(String body, String calls) {
    TwoCalls program =
        new TwoCalls(
            "static int left(int i) { return 2 * i + 1; } static int right(int i) { return left(i) + 1; } static void f(int i) { "
                + body
                + " }",
            calls);
    return program.counting.implicitTree(program.first, program.second);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '@',
      value = {
        "from zero      @ a[i] = 0; f(2 * i + 1); f(2 * i + 2);               @ f(2 * t + 1); f(2 * t + 2); @ 0",
        "from one       @ a[i] = 0; f(2 * i); f(2 * i + 1);                   @ f(2 * t); f(2 * t + 1);     @ 1",
        "shifts         @ a[i] = 0; f(i << 1); f(i << 1 | 1);                 @ f(t << 1); f(t << 1 | 1);   @ 1",
        "locals         @ a[i] = 0; int l = i + i + 1; f(l); f(l + 1);        @ f(2 * t + 1); f(2 * t + 2); @ 0",
        "helpers        @ a[left(i)] = 0; f(left(i)); f(right(i));            @ f(2 * t + 1); f(2 * t + 2); @ 0",
        "grandchildren  @ a[2 * i + 2] = 0; f(2 * i + 1); f(4 * i + 6);       @ f(2 * t + 1); f(4 * t + 5); @ 0",
        "ternary        @ a[i] = 0; f(3 * i + 1); f(3 * i + 2); f(3 * i + 3); @ f(3 * t + 1); f(3 * t + 3); @ 0",
        "loop           @ a[i] = 0; for (int c = 1; c <= 4; c++) f(4 * i + c); @ f(4 * t + 2); f(4 * t + 4); @ 0",
        "stored below   @ a[i - 1] = 0; f(2 * i); f(2 * i + 1);               @ f(2 * t); f(2 * t + 1);     @ 1",
        "one side only  @ a[i] = 0; f(2 * i + 1);                             @ f(t); f(2 * t + 2);         @ 0",
        "sift down      @ while (more) { int c = 2 * i + 1; if (more) c++; a[c] = 0; i = c; } @ f(2 * t + 1); f(2 * t + 2); @ 0"
      })
  void siblingsAreApartFromTheRootsNumberOn(String name, String body, String calls, long root) {
    Formula found = condition(body, calls).orElseThrow();
    Formula expected = Formula.le(Term.of(root), TwoCalls.T);
    assertThat(Prover.implies(List.of(found), expected) && Prover.implies(List.of(expected), found))
        .as("%s", found)
        .isTrue();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '@',
      value = {
        "clashing digits @ a[i] = 0; f(2 * i + 1); f(2 * i + 3);               @ f(2 * t + 1); f(2 * t + 3);",
        "descendant      @ a[i] = 0; f(2 * i + 1); f(2 * i + 2);               @ f(2 * t + 1); f(4 * t + 4);",
        "neighbour       @ a[i] = 0; f(2 * i + 1); f(2 * i + 2); f(i + 1);     @ f(2 * t + 1); f(2 * t + 2);",
        "back to the top @ a[i] = 0; f(2 * i + 1); f(2 * i + 2); f(0);         @ f(2 * t + 1); f(2 * t + 2);",
        "parent          @ a[i] = 0; f(2 * i + 1); f((i - 1) / 2);             @ f(2 * t + 1); f(2 * t + 2);",
        "one too many    @ a[i] = 0; for (int c = 1; c <= 5; c++) f(4 * i + c); @ f(4 * t + 1); f(4 * t + 2);",
        "two roots       @ a[i] = 0; f(2 * i + 1); f(2 * i + 2);               @ f(t); f(u);",
        "zero below zero @ a[i] = 0; f(2 * i); f(2 * i + 1);                   @ f(0); f(1);"
      })
  void otherStepsGiveNoCondition(String name, String body, String calls) {
    assertThat(condition(body, calls)).isEmpty();
  }

  @Test
  void childrenByASymbolicDigitNeedItInRange() {
    Formula found =
        condition(
                "a[i] = 0; for (int c = 1; c < 5; c++) f(4 * i + c);",
                "f(4 * t + u); f(4 * t + v);")
            .orElseThrow();
    List<Formula> facts =
        List.of(
            Formula.le(Term.ZERO, TwoCalls.T),
            Formula.le(Term.ONE, TwoCalls.U),
            Formula.lt(TwoCalls.U, TwoCalls.V));
    assertThat(
            Prover.implies(List.of(Formula.and(facts), Formula.le(TwoCalls.V, Term.of(4))), found))
        .isTrue();
    assertThat(
            Prover.implies(List.of(Formula.and(facts), Formula.le(TwoCalls.V, Term.of(5))), found))
        .isFalse();
  }
}
