package instdep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The verdicts on regions, the comments that steer them, and the exit status. */
class VerifyCommandTest {
  private static final Path CASES = Run.ROOT.resolve("cli/src/test/resources/instdep/cli/regions");
  private static final Pattern MARK = Pattern.compile("// expect region: (.*)");
  private static final String RACE =
      "java.util.stream.IntStream.range(0, n).parallel().forEach(i -> total += i);";

  @TempDir Path scratch;

  static List<Path> cases() throws IOException {
    try (Stream<Path> files = Files.list(CASES)) {
      return files.sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void eachRegionGetsItsVerdict(Path file) throws IOException {
    List<String> expected = new ArrayList<>();
    List<String> lines = Files.readAllLines(file);
    for (int i = 0; i < lines.size(); i++) {
      Matcher mark = MARK.matcher(lines.get(i));
      if (mark.find()) {
        expected.add((i + 1) + " " + mark.group(1));
      }
    }
    JsonNode report = Run.of("verify", file, "--format=json").json();
    List<String> actual = new ArrayList<>();
    for (JsonNode region : report.get("regions")) {
      String verdict = region.get("verdict").asText();
      List<String> needs =
          verdict.equals("conditional") ? region.get("needs").findValuesAsText("kind") : List.of();
      actual.add((region.get("line") + " " + verdict + " " + String.join(" ", needs)).strip());
      if (verdict.equals("race")) {
        assertThat(
                report.at("/dependences/" + region.at("/dependences/0") + "/witness/sink").asText())
            .isNotEmpty();
        assertThat(region.get("remedy").asText()).endsWith(".");
      }
    }
    assertThat(actual).isNotEmpty().containsExactlyElementsOf(expected);
  }

  private Path write(String body) throws IOException {
    return Files.writeString(
        scratch.resolve("A.java"),
        "class A {\n int total;\n void f(int[] a, int n) {\n"
            + body.replace("RACE", RACE).replace("¶", "\n")
            + "\n }\n}\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      RACE                                                              | 1 | remedy: This needs a reduction
      RACE // instdep: accept a rough count will do                     | 0 | accepted: a rough count will do
      //instdep:  accept known¶RACE                                     | 0 | accepted: known
      String s = "// instdep: accept no";¶RACE                          | 1 | 1 race; 1 fails
      /* // instdep: accept no */¶RACE                                  | 1 | 1 race; 1 fails
      // instdep: parallel¶for (int i = 0; i < n; i++) a[i]++;          | 0 | parallel: pinned loop in A.f
      for (int i = 1; i < n; i++) a[i] = a[i - 1]; // instdep: parallel | 1 | sequential: pinned loop in A.f
      if (n < 1) return;¶f(a, n - 1); // instdep: parallel¶f(a, n - 2); | 0 | parallel: pinned two calls in A.f
      for (int i = 1; i < n; i++) a[i] = a[i - 1];                      | 0 | 0 regions in 1 file
      // instdep: parallel¶¶for (int i = 0; i < n; i++) a[i]++;         | 2 | A.java:4:1: error: this comment belongs to no site
      // instdep: accept nothing is here                                | 2 | this comment belongs to no region
      // instdep: accept                                                | 2 | must read 'instdep: parallel' or
      // instdep: paralel¶for (int i = 0; i < n; i++) a[i]++;           | 2 | must read 'instdep: parallel' or
      """)
  void commentsSteerTheStatus(String body, int status, String text) throws IOException {
    Run run = Run.of("verify", write(body));
    assertThat(run.out() + run.err()).contains(text);
    assertThat(run.status()).isEqualTo(status);
  }

  @Test
  void sequentialStreamsAreJudgedOnRequestAndNeverFail() throws IOException {
    Path file = write(RACE.replace(".parallel()", ""));
    assertThat(Run.of("verify", file).results()).startsWith("0 regions");
    assertThat(Run.of("verify", file, "--all-streams").results())
        .contains("race: sequential stream in A.f");
  }

  @Test
  void sarifFitsItsSchemaAndSuppressesWhatIsAccepted() throws IOException {
    JsonNode log =
        Run.of("verify", write("RACE¶¶RACE // instdep: accept known"), "--format=sarif").json();
    assertThat(
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                .getSchema(getClass().getResourceAsStream("/schema/sarif-schema-2.1.0.json"))
                .validate(log))
        .isEmpty();
    JsonNode results = log.at("/runs/0/results");
    assertThat(results.findValuesAsText("level")).containsExactly("error", "note");
    assertThat(results.findValuesAsText("justification")).containsExactly("known");
    assertThat(results.findValuesAsText("primaryLocationLineHash"))
        .hasSize(2)
        .doesNotHaveDuplicates();
  }

  @Test
  void thePageHoldsACommentAsText() throws IOException {
    assertThat(
            Run.of("verify", write("RACE // instdep: accept </script><img src=x>"), "--format=html")
                .results())
        .contains("has a race", "img src=x")
        .doesNotContain("<img");
  }
}
