package instdep.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import instdep.cli.Run;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** JSON and SARIF fit their schemas, and say what the sources say. */
class MachineReportsTest {
  private static final Path EXAMPLES = Run.ROOT.resolve("examples");
  private static final Path SUMS = Run.example("PrefixSums");

  private static Schema schema(InputStream text) throws IOException {
    try (text) {
      return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(text);
    }
  }

  private static Schema ours() throws IOException {
    return schema(Files.newInputStream(Run.ROOT.resolve("docs/instdep.schema.json")));
  }

  @Test
  void jsonFitsTheSchema() throws IOException {
    JsonNode report = Run.of(EXAMPLES, "Absent.java", "--format=json", "--dependences=all").json();
    assertThat(ours().validate(report)).isEmpty();
    assertThat(report.get("files").asInt()).isEqualTo(13);
    assertThat(report.get("diagnostics")).hasSize(1);
    for (JsonNode site : report.get("sites")) {
      assertThat(site.get("dependences"))
          .allSatisfy(
              id -> assertThat(report.get("dependences").get(id.asInt()).get("id")).isEqualTo(id));
    }
    ((ObjectNode) report.at("/sites/0")).put("verdict", "likely");
    assertThat(ours().validate(report)).isNotEmpty();
  }

  @Test
  void explainAddsStacksToTheSameJson() throws IOException {
    JsonNode report = Run.of("explain", SUMS, "--line=6", "--format=json").json();
    assertThat(ours().validate(report)).isEmpty();
    JsonNode dependence = report.at("/dependences/0");
    assertThat(dependence.get("kind").asText()).isEqualTo("flow");
    assertThat(dependence.findValuesAsText("text")).containsExactly("a[i]", "a[i - 1]");
    assertThat(dependence.at("/sink/line").asInt()).isEqualTo(7);
    assertThat(dependence.at("/sink/column").asInt()).isEqualTo(15);
    int written = dependence.at("/witness/sourceStack").findValue("i").asInt();
    assertThat(dependence.at("/witness/sinkStack").findValue("i").asInt()).isEqualTo(written + 1);
    assertThat(dependence.at("/witness/address").asText()).isEqualTo("a[" + written + "]");
  }

  @Test
  void sarifFitsTheOasisSchema() throws IOException {
    Schema oasis = schema(getClass().getResourceAsStream("/schema/sarif-schema-2.1.0.json"));
    JsonNode log = Run.of(EXAMPLES, "Absent file.java", "--format=sarif").json();
    assertThat(oasis.validate(log)).isEmpty();
    assertThat(log.at("/runs/0/invocations/0").findValuesAsText("uri"))
        .containsExactly("Absent%20file.java");
    assertThat(log.at("/runs/0/results"))
        .filteredOn(result -> result.get("ruleId").asText().equals("sequential"))
        .isNotEmpty()
        .allMatch(result -> result.has("codeFlows"));
    ((ObjectNode) log.at("/runs/0/results/0")).remove("message");
    assertThat(oasis.validate(log)).isNotEmpty();
  }

  @Test
  void aCodeFlowLeadsFromTheWriteToTheRead() throws IOException {
    List<String> steps =
        Run.of(SUMS, "--format=sarif")
            .json()
            .at("/runs/0/results/0/codeFlows/0/threadFlows")
            .findValuesAsText("text");
    assertThat(steps).anyMatch(step -> step.matches("first, in .*: the write, a\\[i\\]"));
    assertThat(steps.get(steps.size() - 1)).startsWith("later, ").endsWith(": the read, a[i - 1]");
  }

  @Test
  void pathsBecomeUris() {
    assertThat(Sarif.uri("a:b/é #1.java")).isEqualTo("a%3Ab/%C3%A9%20%231.java");
  }

  @ParameterizedTest
  @CsvSource({"text", "json", "dot", "svg", "html", "sarif"})
  void theSameInputGivesTheSameBytes(String format) {
    assertThat(Run.of(Run.example("Queens"), "--format", format).results())
        .contains("board")
        .isEqualTo(Run.of(Run.example("Queens"), "--format", format).results());
  }
}
