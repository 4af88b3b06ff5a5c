package instdep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import instdep.api.Codebase;
import instdep.api.Dependence;
import instdep.api.Input;
import instdep.api.Instances;
import instdep.api.Instdep;
import instdep.api.QueryResult;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InstanceCommandsTest {
  private static final Path QUEENS = Run.example("Queens");

  @Test
  void theTransitionsInTheJsonSpellAWord() throws IOException {
    JsonNode json = Run.of("automaton", QUEENS, "--format", "json").json();
    Map<String, JsonNode> nodes = new HashMap<>();
    json.get("methods")
        .forEach(
            method ->
                method.get("nodes").forEach(node -> nodes.put(node.get("id").asText(), node)));
    JsonNode state = nodes.get("main:");
    assertThat(state.get("initial").asBoolean()).isTrue();
    for (String letter : "R T F f U Q T F U s".split(" ")) {
      JsonNode edge =
          state
              .get("transitions")
              .valueStream()
              .filter(each -> each.get("letter").asText().equals(letter))
              .findFirst()
              .orElseThrow();
      state = nodes.get(edge.get("target").asText());
    }
    assertThat(state.get("words").asText()).isEqualTo("R (T F f* U Q)* T F f* U s");
    assertThat(json.at("/termination/passed").asBoolean()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"transducer", "matrix"})
  void bothEnginesGiveTheFunctionAndTheValues(String engine) throws IOException {
    assertThat(Run.of("bindings", QUEENS, "--variable", "k", "--engine", engine).results())
        .contains("from 0: (R | 0) (T F f* U Q | 1)*");
    JsonNode values =
        Run.of(
                "bindings",
                QUEENS,
                "--at",
                "R.T.F.f.U.Q.T.F.G.g.g",
                "--engine",
                engine,
                "--format",
                "json")
            .json()
            .get("values");
    assertThat(
            values
                .valueStream()
                .map(value -> value.get("name").asText() + "=" + value.get("value")))
        .containsExactly("n=8", "k=1", "i=0", "j=2");
  }

  @ParameterizedTest
  @CsvSource({"R.T.F.U.Q.T.F.G.r, dependent", "R.T.F.U.Q.T.F.G.g.r, independent"})
  void aQueryNamesTheCell(String sink, String outcome) throws IOException {
    JsonNode json =
        Run.of("query", QUEENS, "--source", "R.T.F.U.s", "--sink", sink, "--format", "json").json();
    assertThat(json.get("outcome").asText()).isEqualTo(outcome);
    assertThat(json.at("/pairs/0/kind").asText()).isEqualTo("flow");
    assertThat(json.at("/pairs/0/cell").asText()).isEqualTo("Queens.board[0]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "automaton; label=\"Q\", style=dashed",
        "bindings --variable j; g | 1",
        "bindings --compact; Q | 1",
        "bindings --at R.T; k = 0",
        "query --source R.T.F.U.s --sink R.T.F.f.U.s; output on Queens.board[0]"
      })
  void eachCommandDraws(String command, String label) {
    assertThat(run(command + " --format dot").results()).startsWith("digraph").contains(label);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "bindings --at R.X; --at: label 2 is",
        "query --source R.T.F.U.s --sink s; --sink: no root starts with",
        "query --source R.T.F.f.U.s --sink R.T.F.U.s; the sink runs before the source",
        "bindings --variable nope; --variable: there is no",
        "bindings --compact; --compact needs"
      })
  void aBadRequestGetsOneLine(String command, String message) {
    Run run = run(command);
    assertThat(run.status()).isEqualTo(Status.BAD_INPUT);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith("instdep: " + message).hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Queens", "PrefixSums", "MergeSort", "QuickSort", "Stencil"})
  void noWitnessOfTheAnalysisIsFoundIndependent(String example) {
    Codebase codebase = Instdep.create().read(List.of(Input.of(Run.example(example))));
    Instances instances = codebase.instances();
    assertThat(
            codebase.analyze().dependences().stream()
                .filter(dependence -> dependence.kind() != Dependence.Kind.CONTROL)
                .flatMap(dependence -> dependence.witness().stream())
                .map(
                    witness ->
                        instances
                            .query(
                                instances.at(witness.source().word()),
                                instances.at(witness.sink().word()))
                            .outcome()))
        .isNotEmpty()
        .doesNotContain(QueryResult.Outcome.INDEPENDENT);
  }

  private static Run run(String command) {
    return Run.of(Stream.concat(Arrays.stream(command.split(" ")), Stream.of(QUEENS)).toArray());
  }

  @Test
  void reachingAnswersForAnInstanceAndForALine() throws IOException {
    JsonNode json =
        Run.of("reaching", QUEENS, "--at", "R.T.F.U.Q.T.F.G.r", "--format", "json").json();
    assertThat(json.get("at").asText()).isEqualTo("R.T.F.U.Q.T.F.G.r");
    assertThat(json.get("reads")).hasSize(1);
    JsonNode read = json.get("reads").get(0);
    assertThat(read.get("text").asText()).isEqualTo("board[j]");
    assertThat(read.get("address").asText()).isEqualTo("Queens.board[0]");
    assertThat(read.get("definitions").toString()).isEqualTo("[\"R.T.F.U.s\"]");
    assertThat(read.get("initial").asBoolean()).isFalse();
    assertThat(read.get("exact").asBoolean()).isTrue();
    assertThat(
            Run.of("reaching", QUEENS, "--line", "Queens.java:16", "--format", "json")
                .json()
                .at("/reads/0/definitions")
                .toString())
        .isEqualTo("[\"R (T F f* U Q)* T F f* U s\"]");
    assertThat(Run.of("reaching", QUEENS, "--line", 16, "--format", "dot").results())
        .contains("in the ancestor at depth j");
  }

  @ParameterizedTest
  @CsvSource({
    "--format, text, give either --line or --at",
    "--line, 13, no array element or field is read on this line",
    "--line, x, --line takes a line number",
    "--at, R.T.F, does not end at a statement that reads",
    "--at, R.T.X, cannot follow"
  })
  void reachingNamesWhatIsWrongWithItsQuestion(String option, String value, String message) {
    Run run = Run.of("reaching", QUEENS, option, value);
    assertThat(run.status()).isEqualTo(Status.BAD_INPUT);
    assertThat(run.err()).contains(message);
  }

  @Test
  void theQueensReportIsInTheProgramsTerms() {
    assertThat(Run.of(QUEENS).results()).doesNotContain("R.T.F", "not ruled out");
    assertThat(Run.of("explain", QUEENS, "--line", 12).results())
        .contains("an iteration writes board[k..n-1], solutions");
    assertThat(Run.of(QUEENS, "--format", "dot").results()).containsOnlyOnce("flow, overwritten");
  }
}
