package instdep.dependence.counting;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.dependence.DependenceAnalysis;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Verdict;
import instdep.frontend.Frontend;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ParikhCountingTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "parity          | a[i] = 0; f(i + 2, j, k);                      | f(0, 0, 0); f(1, 0, 0);     | true",
        "one parity      | a[i] = 0; f(i + 2, j, k);                      | f(0, 0, 0); f(2, 0, 0);     | false",
        "symbolic start  | a[i] = 0; f(i + 2, j, k);                      | f(t, 0, 0); f(t + 1, 0, 0); | true",
        "unrelated       | a[i] = 0; f(i + 2, j, k);                      | f(t, 0, 0); f(u, 0, 0);     | false",
        "unknown start   | a[i] = 0; f(i + 2, j, k);                      | f(x, 0, 0); f(1, 0, 0);     | false",
        "unknown, unused | a[i] = 0; f(i + 2, j, k);                      | f(0, x, 0); f(1, x, 0);     | true",
        "capture         | a[i] = 0; f(i + 2, j, k); f(j, j, k);          | f(0, 0, 0); f(1, 1, 0);     | true",
        "reset           | a[i] = 0; f(i + 2, j, k); f(0, j, k);          | f(0, 0, 0); f(1, 1, 0);     | false",
        "swap            | a[i] = 0; f(j, i + 4, k);                      | f(0, 1, 0); f(2, 3, 0);     | true",
        "swap, clash     | a[i] = 0; f(j, i + 4, k);                      | f(0, 1, 0); f(2, 5, 0);     | false",
        "rotation        | a[i] = 0; f(j, k, i + 6);                      | f(0, 1, 2); f(3, 4, 5);     | true",
        "rotation, clash | a[i] = 0; f(j, k, i + 6);                      | f(0, 1, 2); f(3, 4, 8);     | false",
        "directions      | a[i] = 0; f(i + 1, j, k);                      | f(0, 0, 0); g(-1);          | false",
        "shared counts   | a[i + j] = 0; f(i + 1, j + 1, k);              | f(0, 0, 0); f(0, 1, 0);     | true",
        "counts cancel   | a[i - j] = 0; f(i + 1, j + 1, k);              | f(0, 0, 0); f(5, 0, 0);     | true",
        "scaled          | a[2 * i + k] = 0; f(i + 1, j, k);              | f(t, 0, 0); f(u, 0, 1);     | true",
        "loop            | for (; more; i += 3) a[i] = 0;                 | f(0, 0, 0); f(1, 0, 0);     | true",
        "merge           | a[i] = 0; if (more) i += 2; f(i + 4, j, k);    | f(0, 0, 0); f(1, 0, 0);     | true",
        "odd merge       | a[i] = 0; if (more) i += 1; f(i + 4, j, k);    | f(0, 0, 0); f(1, 0, 0);     | false",
        "after a loop    | while (more) i++; a[i] = 0;                    | f(0, 0, 0); f(1, 0, 0);     | false",
        "conditional     | a[i] = 0; f(more ? i + 2 : i - 6, j, k);       | f(0, 0, 0); f(1, 0, 0);     | true",
        "free path       | a[i] = 0; f(i + 2, j, k); f(x, j, k);          | f(0, 0, 0); f(1, 0, 0);     | false",
        "doubling        | a[i] = 0; f(2 * i, j, k);                      | f(1, 0, 0); f(2, 0, 0);     | false",
        "wrap-around     | a[i] = 0; f((byte) (i + 3), j, k);             | f(0, 0, 0); f(1, 0, 0);     | false"
      })
  void twoCalls(String name, String body, String calls, boolean apart) {
    TwoCalls program =
        new TwoCalls(
            "static void f(int i, int j, int k) { "
                + body
                + " } static void g(int i) { f(i, 0, 0); g(i - 1); }",
            calls);
    assertThat(program.neverMeet()).isEqualTo(apart);
  }

  @Test
  void mutualRecursionKeepsItsPhase() {
    String members =
        "static void ping(int i) { a[i] = 0; pong(i + 1); } static void pong(int i) { ping(i + 1); }";
    assertThat(new TwoCalls(members, "ping(0); pong(0);").neverMeet()).isTrue();
    assertThat(new TwoCalls(members, "ping(0); pong(1);").neverMeet()).isFalse();
  }

  @Test
  void theContextsBoundsCount() {
    TwoCalls program =
        new TwoCalls("static void f(int i) { a[i] = 0; f(i + 3); f(i + 5); }", "f(0); f(t);");
    assertThat(
            program.neverMeet(
                Formula.eq(TwoCalls.T, Term.of(4)),
                Formula.le(program.first.subscript(), Term.of(8))))
        .isTrue();
    assertThat(
            program.neverMeet(
                Formula.eq(TwoCalls.T, Term.of(4)),
                Formula.le(program.first.subscript(), Term.of(9))))
        .isFalse();
  }

  @Test
  void aCycleCountsOnlyOnAPathThatEntersIt() {
    TwoCalls program =
        new TwoCalls(
            "static void f(int i) { a[i] = 0; g(i + 10); } static void g(int i) { g(i + 1); f(i); }",
            "f(0);");
    assertThat(IntStream.range(0, 13).filter(cell -> !program.neverWrites(cell)))
        .containsExactly(0, 10, 11, 12);
  }

  @Test
  void gapsAreExactFarOutAndInEitherDirection() {
    TwoCalls up = new TwoCalls("static void f(int i) { a[i] = 0; f(i + 13); f(i + 17); }", "f(0);");
    assertThat(IntStream.range(185, 200).filter(up::neverWrites)).containsExactly(191);
    TwoCalls down =
        new TwoCalls("static void f(int i) { a[i] = 0; f(i - 3); f(i - 5); }", "f(20);");
    assertThat(IntStream.range(0, 22).filter(down::neverWrites))
        .containsExactly(13, 16, 18, 19, 21);
  }

  @Test
  void gapsWithoutEndAreLeftToTheFlow() {
    TwoCalls program =
        new TwoCalls(
            """
            static void w(int i) { a[i] = 0; }
            static void g(int i) { w(i); g(i + 2); }
            static void h(int i) { w(i); h(i + 3); }
            static void f(int i) { g(i); h(i); }
            """,
            "f(0);");
    assertThat(IntStream.range(6000, 6006).filter(program::neverWrites))
        .containsExactly(6001, 6005);
  }

  @Test
  void countingDecidesASiteWithNoNativeSolver() {
    String source =
        """
        public class A {
          private static void walk(int[] a, int k, int d) {
            a[k] = d;
            if (d > 0) { if (d % 2 == 0) walk(a, k + 3, d - 1); else walk(a, k + 5, d - 1); }
          }
          private static void mark(int[] a, int n) { for (int i = 0; i < n; i++) a[7] += i; }
          static void run(int[] a, int d) { walk(a, 0, d); mark(a, d); }
        }
        """;
    assertThat(
            DependenceAnalysis.run(
                    Frontend.lower("A.java", source),
                    new DependenceAnalysis.Options(false, procedure -> true, (done, total) -> {}))
                .sites())
        .filteredOn(site -> site.decider() == Decider.COUNTING)
        .singleElement()
        .satisfies(site -> assertThat(site.verdict()).isEqualTo(Verdict.PARALLEL));
  }

  /** With steps that never go down, the cells below a bound can all be listed. */
  @Property(tries = 15, seed = "7")
  void aCellIsRefutedJustWhenNoCallWritesIt(@ForAll long seed) {
    Random random = new Random(seed);
    int bound = 14;
    int[][] calls = new int[2][];
    StringBuilder body = new StringBuilder("a[i] = 0;");
    for (int n = 0; n < calls.length; n++) {
      calls[n] =
          new int[] {random.nextInt(3), random.nextInt(2, 8), random.nextInt(3), random.nextInt(6)};
      body.append(
          String.format(
              " f(%c + %d, %c + %d);",
              "ij0".charAt(calls[n][0]), calls[n][1], "ij0".charAt(calls[n][2]), calls[n][3]));
    }
    Set<List<Integer>> reached = new HashSet<>();
    Deque<List<Integer>> pending = new ArrayDeque<>(List.of(List.of(0, 1, 0)));
    while (!pending.isEmpty()) {
      List<Integer> now = pending.remove();
      if (reached.add(now)) {
        for (int[] call : calls) {
          pending.add(
              List.of(
                  Math.min(bound, now.get(call[0]) + call[1]),
                  Math.min(bound, now.get(call[2]) + call[3]),
                  0));
        }
      }
    }
    TwoCalls program = new TwoCalls("static void f(int i, int j) { " + body + " }", "f(0, 1);");
    for (int cell = 0; cell < bound; cell++) {
      assertThat(program.neverWrites(cell))
          .as("a[%d] by %s", cell, body)
          .isEqualTo(
              reached.stream().map(state -> state.get(0)).noneMatch(Integer.valueOf(cell)::equals));
    }
  }
}
