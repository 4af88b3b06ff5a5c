package instdep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InvariantsCommandTest {
  @TempDir Path directory;
  private Path source;

  @BeforeEach
  void write() throws IOException {
    source =
        Files.writeString(
            directory.resolve("Max.java"),
            """
        class Max {
          static int max(int[] a) {
            int max = a[0];
            for (int i = 1; i < a.length; i++) {
              if (a[i] > max) max = a[i];
            }
            return max;
          }

          static int last(int[] a) {
            return a[a.length];
          }

          static int next(int n) {
            return n + 1;
          }
        }
        """);
  }

  @Test
  void annotatesTheSource() {
    assertThat(Run.of("invariants", source).results())
        .containsSubsequence(
            "// requires: a != null, a.length >= 1",
            "static int max(",
            "// invariant: ",
            "i <= a.length",
            "a[0..i) <= max",
            "for (int i = 1;",
            "// FAULT: fails whenever it runs: an index is out of bounds",
            "return a[a.length];",
            "1 fault");
  }

  @Test
  void showsOnlyTheChosenMethod() {
    assertThat(Run.of("invariants", source, "--method", "Max.next").results())
        .contains("return n + 1;")
        .doesNotContain("max", "requires");
    assertThat(Run.of("invariants", source, "--method", "Max.next", "--strict").results())
        .contains("// requires: n <= 2147483646");
  }

  @Test
  void writesJson() throws IOException {
    JsonNode report =
        Run.of(
                "invariants",
                source,
                "--format",
                "json",
                "--method",
                "Max.max",
                "--method",
                "Max.last")
            .json();
    JsonNode max = report.at("/methods/0");
    assertThat(max.get("requires"))
        .map(JsonNode::asText)
        .containsExactly("a != null", "a.length >= 1");
    assertThat(max.get("checksPerformed").asInt()).isEqualTo(9);
    assertThat(max.get("checks"))
        .map(check -> check.get("condition").asText() + " " + check.get("placement").asText())
        .containsExactly("a != null on entry", "a.length >= 1 on entry");
    assertThat(max.get("invariants"))
        .anySatisfy(
            invariant ->
                assertThat(invariant.toString())
                    .isEqualTo(
                        """
        {"line":4,"column":5,"position":"loop-body","topic":"relation","scope":"all-runs","variables":["i","a"],"text":"i < a.length","condition":"i < a.length"}"""));
    assertThat(report.at("/methods/1/faults/0/cause").asText()).isEqualTo("range-violated");
  }

  @Test
  void refusesAFormatThatItLacks() {
    Run run = Run.of("invariants", source, "--format", "dot");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("cannot write dot");
  }
}
