package instdep.tracer;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.Input;
import instdep.tracer.check.Report;
import instdep.tracer.run.Ending;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples, the cases and the programs that once exposed a fault all agree with their runs. */
class KnownProgramsTest {
  /** Invariants cost ten times the verdicts, and are tested on one program in so many. */
  @ParameterizedTest
  @CsvSource({"examples, 3", "cases, 8", "tracer/src/test/resources/programs, 1"})
  void runsAgreeWithTheAnalysis(String directory, int invariantsEvery) throws IOException {
    List<Report> reports =
        Trials.check(
            Trials.sources(directory).stream().map(Input::of).toList(),
            (codebase, i) -> Checker.claims(codebase, List.of(), i % invariantsEvery == 0));
    assertThat(reports).isNotEmpty();
    assertThat(reports.stream().flatMap(report -> report.contradictions().stream())).isEmpty();
    assertThat(reports)
        .allSatisfy(
            report ->
                assertThat(report.ending().kind())
                    .as(report.mainClass())
                    .isEqualTo(Ending.Kind.RETURNED));
  }
}
