package instdep.tracer;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.Input;
import instdep.tracer.check.Report;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A run is held against the relations and the reaching definitions. */
class LastWriterTest {
  private static Report check(int factor) {
    String text =
        """
        public class Wraps {
          public static void main(String[] args) {
            int[] a = new int[1000];
            for (int i = 0; i <= 512; i++) if (i == 0 || i == 512) a[i * %d] = i;
            System.out.println(a[0]);
          }
        }
        """
            .formatted(factor);
    return Trials.check(
            List.of(Input.ofText("Wraps.java", text)),
            (codebase, i) -> Checker.claims(codebase, List.of(), false))
        .get(0);
  }

  @Test
  void aRightDefinitionAndARightRelationPass() {
    Report report = check(1);
    assertThat(report.contradictions()).isEmpty();
    assertThat(report.counts().definitions()).isPositive();
    assertThat(report.counts().pairs()).isPositive();
  }

  /** The subscript overflows to zero, against the premise, so the last writer is another. */
  @Test
  void aLastWriterThatIsNoDefinitionIsAContradiction() {
    assertThat(check(1 << 23).contradictions())
        .extracting(Report.Contradiction::claim)
        .contains(Report.Claim.DEFINITION);
  }
}
