package instdep.tracer;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.Input;
import instdep.tracer.check.Report;
import instdep.tracer.run.Ending;
import instdep.tracer.run.Limits;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The examples, the cases and the programs that once exposed a fault all agree with their runs. */
class KnownProgramsTest {
  /** These cases have data large enough to fork on, so only the start of their runs is traced. */
  private static final Set<String> LARGE = Set.of("truth", "programs");

  /** Arithmetic on locals makes no accesses, so the clock ends some of these runs. */
  private static final Limits START = new Limits(Duration.ofSeconds(1), 100_000);

  private static final Set<Ending.Kind> CUT = Set.of(Ending.Kind.ACCESS_LIMIT, Ending.Kind.TIMEOUT);

  /** Invariants cost ten times the verdicts, and are tested on one program in so many. */
  @ParameterizedTest
  @CsvSource({"examples, 3", "cases, 8", "tracer/src/test/resources/programs, 1"})
  void runsAgreeWithTheAnalysis(String directory, int invariantsEvery) throws IOException {
    List<Path> files = Trials.sources(directory).stream().filter(file -> !isLarge(file)).toList();
    assertThat(unfinished(files, invariantsEvery, Trials.LIMITS).map(Report::mainClass)).isEmpty();
  }

  @Test
  void theStartsOfLongRunsAgreeWithTheAnalysis() throws IOException {
    List<Path> files = Trials.sources("cases").stream().filter(KnownProgramsTest::isLarge).toList();
    assertThat(
            unfinished(files, 8, START)
                .filter(report -> !CUT.contains(report.ending().kind()))
                .map(report -> report.mainClass() + ": " + report.ending().text()))
        .isEmpty();
  }

  private static boolean isLarge(Path file) {
    return LARGE.stream().anyMatch(name -> file.getParent().endsWith(Path.of("cases", name)));
  }

  /** Requires that no run contradicts the analysis, and gives those that did not return. */
  private static Stream<Report> unfinished(List<Path> files, int invariantsEvery, Limits limits) {
    List<Report> reports =
        Trials.check(
            files.stream().map(Input::of).toList(),
            (codebase, i) -> Checker.claims(codebase, List.of(), i % invariantsEvery == 0),
            limits);
    assertThat(reports).isNotEmpty();
    assertThat(reports.stream().flatMap(report -> report.contradictions().stream())).isEmpty();
    return reports.stream().filter(report -> report.ending().kind() != Ending.Kind.RETURNED);
  }
}
