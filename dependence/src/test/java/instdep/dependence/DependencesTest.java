package instdep.dependence;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.dependence.result.Dependence;
import instdep.dependence.result.Findings;
import instdep.dependence.result.Need;
import instdep.dependence.result.Site;
import instdep.dependence.result.Verdict;
import instdep.frontend.Frontend;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DependencesTest {
  private static final String QUEENS =
      """
      class Queens {
        private static final int[] board = new int[8];
        private static int seen;
        private static void queens(int n, int k) {
          if (k < n) T: {
            F: for (int i = 0; i < n; i++) {
              G: for (int j = 0; j < k; j++)
                r: seen = board[j];
              if (seen != i) U: {
                s: board[k] = i;
                Q: queens(n, k + 1);
              }
            }
          }
        }
        public static void main(String[] args) { R: queens(8, 0); }
      }
      """;

  private static Findings analyze(String source, boolean all) {
    return DependenceAnalysis.run(
        Frontend.lower("A.java", source),
        new DependenceAnalysis.Options(all, procedure -> true, (done, total) -> {}));
  }

  @Test
  void aQueenIsReadByTheCallAfterItsPlacing() {
    List<Dependence.Witness> witnesses =
        analyze(QUEENS, true).dependences().stream()
            .filter(
                dependence ->
                    dependence.storage().equals("Queens.board")
                        && dependence.kind() == Dependence.Kind.FLOW
                        && dependence.fork() instanceof Dependence.Sequenced)
            .map(Dependence::witness)
            .toList();
    assertThat(witnesses)
        .singleElement()
        .satisfies(
            witness -> {
              // In the first iteration seen equals i, so no queen is placed.
              assertThat(witness.source().word()).isEqualTo("R.T.F.f.U.s");
              assertThat(witness.sink().word()).isEqualTo("R.T.F.f.U.Q.T.F.G.r");
              assertThat(witness.address()).isEqualTo("board[0]");
            });
  }

  @Test
  void listingAllDependencesChangesNoVerdict() {
    Function<Findings, List<String>> verdicts =
        findings -> findings.sites().stream().map(site -> site.verdict() + site.reason()).toList();
    assertThat(verdicts.apply(analyze(QUEENS, true)))
        .hasSize(2)
        .isEqualTo(verdicts.apply(analyze(QUEENS, false)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      FLOW    # a[i + 1] = a[i];
      ANTI    # a[i] = a[i + 1];
      OUTPUT  # a[i / 2] = i;
      FLOW    # n = 2 * n + 1;
      CONTROL # if (a[i] == 0) break;
      """)
  void aSequentialLoopNamesTheKindOfItsDependence(Dependence.Kind kind, String body) {
    Site site =
        analyze(
                "class A { static void f(int[] a, int n) { for (int i = 0; i < 9; i++) { "
                    + body
                    + " } } }",
                false)
            .sites()
            .get(0);
    assertThat(site.verdict()).isEqualTo(Verdict.SEQUENTIAL);
    assertThat(site.dependences()).extracting(Dependence::kind).containsExactly(kind);
  }

  @Test
  void aRecursionThatNeverEndsIsNoWitness() {
    Site site =
        analyze(
                """
                class A {
                  static void heapify(int[] a, int i) {
                    if (2 * i + 1 >= a.length) return;
                    heapify(a, 2 * i + 1);
                    heapify(a, 2 * i + 2);
                    for (int c = 2 * i + 1; c < a.length; i = c, c = 2 * i + 1) a[i] = a[c];
                  }
                }
                """,
                false)
            .sites()
            .get(0);
    assertThat(site.verdict()).as(site.reason()).isNotEqualTo(Verdict.SEQUENTIAL);
  }

  @ParameterizedTest
  @CsvSource({"3, false", "100, true"})
  void aListThatReachesItsLimitSaysSo(int statements, boolean cut) {
    Findings findings =
        analyze(
            "class A { static void f(int[] a) { " + "a[0]++; ".repeat(statements) + "} }", true);
    assertThat(findings.cutShort()).hasSize(cut ? 1 : 0);
  }

  @Test
  void aWitnessMeetsTheTestOfItsLoop() {
    Site site =
        analyze(
                """
                class A {
                  static int f(int[] a, int x) {
                    for (int i = a.length - 1; i >= 0; i--) x = x * x + a[i];
                    return x;
                  }
                }
                """,
                false)
            .sites()
            .get(0);
    Dependence.Witness witness = site.dependences().get(0).witness();
    assertThat(witness.source().frames().get(0).values()).containsEntry("i", 3L);
    assertThat(witness.sink().frames().get(0).values()).containsEntry("i", 2L);
  }

  @Test
  void aNeedNamesOnlyWhatIsInScopeBeforeTheLoop() {
    Site site =
        analyze(
                "class A { A next; int v; void f(A[] all) { for (A p = all[0]; p != null; p = p.next) p.v++; } }",
                false)
            .sites()
            .get(0);
    assertThat(site.needs())
        .extracting(Need::text)
        .containsExactly("nothing is reachable twice from all[0] along next");
  }

  @ParameterizedTest
  @CsvSource({"20, 190", "513, 8072"})
  void aCallIsPairedWithAllLaterOnesOrAmongHundredsWithTheNextSixteen(int calls, int pairs) {
    Findings findings =
        analyze(
            "class A { static int g(int n) { return n == 0 ? 0 : g(n - 1); } static void f() { "
                + "g(3); ".repeat(calls)
                + "} }",
            false);
    assertThat(findings.sites())
        .hasSize(pairs)
        .allMatch(site -> site.verdict() == Verdict.PARALLEL);
  }

  @Test
  void aJumpInAVeryLateIterationGetsAShortWitness() {
    Site site =
        analyze(
                "class A { static void f(int n) { for (int i = 0; i < n; i++) if (i > 16_000_000) break; } }",
                false)
            .sites()
            .get(0);
    assertThat(site.dependences())
        .singleElement()
        .satisfies(control -> assertThat(control.witness().sink().word()).hasSizeLessThan(100));
  }

  @Test
  void anUnknownVerdictNamesTheConstructAndItsLine() {
    Site site =
        analyze(
                "class A {\n static native void g();\n static void f() { for (int i = 0; i < 9; i++) g(); } }",
                false)
            .sites()
            .get(0);
    assertThat(site.verdict()).isEqualTo(Verdict.UNKNOWN);
    assertThat(site.reason()).contains("native method A.g", "line 3");
  }
}
