package instdep.cli.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import instdep.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every expectation under {@code cases/} is met by the JSON of the main job. */
class CasesTest {
  @ParameterizedTest(name = "{0}")
  @MethodSource({"instdep.cli.acceptance.Case#all", "instdep.cli.acceptance.Case#withUnseenCode"})
  void meetsItsExpectations(Case program, @TempDir Path scratch) throws IOException {
    Run run =
        Run.of(
            "--format",
            "json",
            Files.writeString(scratch.resolve(program.fileName()), program.text()));
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(!program.expectations().isEmpty() || program.text().contains("void main("))
        .as("a case has marks, or a main whose output SameOutputTest compares")
        .isTrue();
    JsonNode sites = run.json().get("sites");
    List<String> faults = new ArrayList<>();
    for (Case.Expectation expectation : program.expectations()) {
      String place = program + ":" + expectation.line() + ": expected " + expectation.expected();
      List<JsonNode> found =
          sites
              .valueStream()
              .filter(
                  site ->
                      site.get("kind").asText().equals(expectation.kind())
                          && site.get("line").asInt() == expectation.line()
                          && site.path("otherLine").asInt() == expectation.otherLine())
              .toList();
      if (found.isEmpty()) {
        faults.add(place + ", but there is no such site");
      }
      for (JsonNode site : found) {
        String verdict = site.get("verdict").asText();
        Set<String> needs = new TreeSet<>(site.get("needs").findValuesAsText("kind"));
        Case.Outcome outcome = expectation.judge(verdict, needs);
        if (outcome != Case.Outcome.MET) {
          faults.add(
              outcome
                  + " "
                  + place
                  + ", got "
                  + verdict
                  + " "
                  + needs
                  + ": "
                  + site.get("reason").asText());
        }
      }
    }
    assertThat(faults).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "parallel, parallel, tree, MET",
    "parallel, conditional, tree, MISSED",
    "conditional, conditional, tree, MET",
    "conditional, conditional, pure, MISSED",
    "conditional, parallel, tree, UNSOUND",
    "sequential, unknown, tree, MISSED",
    "sequential, conditional, tree, UNSOUND",
    "dependent, unknown, tree, MET",
    "dependent, conditional, tree, UNSOUND",
    "proved, conditional, pure, MET",
    "proved, sequential, tree, MISSED",
    "free, unknown, tree, MET",
    "free, sequential, tree, FALSE",
    "parallel, sequential, tree, FALSE",
    "unsafe, conditional, pure, MET",
    "unsafe, parallel, tree, UNSOUND"
  })
  void scoringTellsCautionFromUnsoundness(
      String expected, String verdict, String need, Case.Outcome outcome) {
    assertThat(
            new Case.Expectation("loop", 1, 0, expected, Set.of("tree"))
                .judge(verdict, Set.of(need)))
        .isEqualTo(outcome);
  }
}
