package instdep.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** An analysis that does not put into words what the work touches. */
class WithoutFootprintsTest {
  private static final String WORK =
      """
      class Work {
        static void fill(int[] a, int lo, int hi) { for (int i = lo; i < hi; i++) a[i] = i; }
        static void halves(int[] a, int n) { fill(a, 0, n / 2); fill(a, n / 2, n); }
      }
      """;

  private static List<String> verdicts(List<Site> sites) {
    return sites.stream().map(site -> site.verdict() + " " + site.needs() + site.reason()).toList();
  }

  @Test
  void lacksNothingElse() {
    Codebase code = Instdep.create().read(Input.ofText("Work.java", WORK));
    List<Site> full = code.analyze().sites();
    List<Site> brief = code.analyze(AnalysisOptions.defaults().withFootprints(false)).sites();
    assertThat(full).hasSize(2).noneMatch(site -> site.footprints().isEmpty());
    assertThat(brief).allMatch(site -> site.footprints().isEmpty());
    assertThat(verdicts(brief)).isEqualTo(verdicts(full));
  }
}
