package instdep.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** An analysis that seeks witnesses only for the near misses. */
class FewWitnessesTest {
  private static final String WORK =
      """
      class Work {
        static double sum(double[] a) { double s = 0; for (double x : a) s += Math.sin(x); return s; }
        static void rows(double[][] m, double[] out) { for (int i = 0; i < m.length; i++) out[i] = sum(m[i]); }
        static void prints(double[][] m) { for (double[] a : m) System.out.println(sum(a)); }
        static void recurs(double[] p, double[] a) { for (int i = 1; i < p.length; i++) p[i] = p[i - 1] * sum(a); }
      }
      """;

  private final Codebase code = Instdep.create().read(Input.ofText("Work.java", WORK));
  private final Analysis full = code.analyze();
  private final Analysis few = code.analyze(AnalysisOptions.defaults().withAllWitnesses(false));

  private static List<String> described(List<Finding> findings) {
    return findings.stream()
        .map(finding -> finding + " " + finding.needs() + " " + finding.site().reason())
        .toList();
  }

  @Test
  void ranksAsTheFullAnalysisDoes() {
    assertThat(described(few.ranking().worthForking()))
        .isNotEmpty()
        .isEqualTo(described(full.ranking().worthForking()));
    assertThat(described(few.ranking().nearMisses()))
        .hasSize(1)
        .isEqualTo(described(full.ranking().nearMisses()));
    assertThat(few.ranking().nearMisses().get(0).verdict()).isEqualTo(Verdict.SEQUENTIAL);
  }

  @Test
  void callsNothingSequentialWithoutARun() {
    assertThat(few.hasAllWitnesses()).isFalse();
    assertThat(full.sites().get(3).verdict()).isEqualTo(Verdict.SEQUENTIAL);
    assertThat(few.sites().get(3).verdict()).isEqualTo(Verdict.UNKNOWN);
    assertThat(few.sites().get(3).reason()).endsWith("no run was tried");
  }
}
