package instdep.dependence.site;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.dependence.DependenceAnalysis;
import instdep.dependence.result.Need;
import instdep.dependence.result.Site;
import instdep.dependence.result.Verdict;
import instdep.frontend.Frontend;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallPairBudgetTest {
  private static final String PROGRAM =
      """
      public class A {
        private static int scratch;
        static void fill(int[] a, int lo, int hi) { for (int i = lo; i < hi; i++) a[i] = i; }
        static void viaScratch(int[] a, int lo, int hi) {
          scratch = lo; int s = scratch; for (int i = lo; i < hi; i++) a[i] = s;
        }
        static void wide(int[][] m, int lo, int hi) {
          for (int i = lo; i < hi; i++) { %s }
        }
        static void broad(int lo, int hi) { for (int i = lo; i < hi; i++) { %s } }
        static final int[] %s;
        static long other(long n) { long s = 0; for (long i = 0; i < n; i++) s += i; return s; }
        public static void run(int[] a, int[] b, int[][] m, int k, int n) {
          %s
        }
      }
      """;

  private static String repeated(String format, String separator) {
    return IntStream.range(0, 24)
        .mapToObj(format::formatted)
        .collect(Collectors.joining(separator));
  }

  private static List<Site> pairs(String body) {
    return DependenceAnalysis.run(
            Frontend.lower(
                "A.java",
                PROGRAM.formatted(
                    repeated("m[%d][i]++;", ""),
                    repeated("t%d[i]++;", ""),
                    repeated("t%d = new int[999]", ","),
                    body)),
            new DependenceAnalysis.Options(false, procedure -> true, (done, total) -> {}))
        .sites()
        .stream()
        .filter(
            site ->
                site.shape() instanceof Site.Calls calls
                    && !calls.first().name().text().equals("other")
                    && !calls.second().name().text().equals("other"))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "fill(a, 0, k);       @ fill(a, k, n);       @ PARALLEL",
        "fill(a, 0, n);       @ fill(b, 0, n);       @ CONDITIONAL",
        "fill(a, 0, n);       @ fill(a, 0, n);       @ SEQUENTIAL",
        "wide(m, 0, k);       @ wide(m, k, n);       @ PARALLEL",
        "viaScratch(a, 0, k); @ viaScratch(a, k, n); @ CONDITIONAL"
      })
  void unrelatedCallsChangeNoVerdict(String first, String second, Verdict expected) {
    Site alone = pairs(first + second).get(0);
    assertThat(alone.verdict()).isEqualTo(expected);
    String others = "other(n);".repeat(40);
    assertThat(pairs(others + first + others + second + others))
        .singleElement()
        .satisfies(
            site -> {
              assertThat(site.verdict()).isEqualTo(expected);
              assertThat(site.needs().stream().map(Need::kind))
                  .containsExactlyElementsOf(alone.needs().stream().map(Need::kind).toList());
            });
  }

  @Test
  void aVerdictThatIsCutShortNamesTheBudget() {
    String calls =
        IntStream.range(0, 24)
            .mapToObj(i -> "broad(" + 10 * i + ", " + (10 * i + 10) + ");")
            .collect(Collectors.joining());
    assertThat(pairs(calls).stream().filter(site -> site.verdict() != Verdict.PARALLEL))
        .isNotEmpty()
        .allSatisfy(site -> assertThat(site.cause() + site.reason()).contains("the budget for"));
  }
}
