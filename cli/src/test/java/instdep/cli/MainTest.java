package instdep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What the user sees when the command line or the input is wrong, and the tool's own answers. */
class MainTest {
  private static final Path SUMS = Run.example("PrefixSums");

  @TempDir Path scratch;

  static Stream<Arguments> mistakes() {
    return Stream.of(
        mistake("no input given"),
        mistake("unknown option --fast (see instdep --help)", "--fast"),
        mistake("unknown option --fast", SUMS, "--fast"),
        mistake("'xml' is none of text, json, dot, svg, html, sarif", SUMS, "--format", "xml"),
        mistake("'some' is none of all, blocking", SUMS, "--dependences", "some"),
        mistake("unknown encoding klingon", SUMS, "--encoding", "klingon"),
        mistake("Absent.java: error: ", "Absent.java"),
        mistake("absent.effects", SUMS, "--effects", "absent.effects"),
        mistake("the sources have no method PrefixSums.add", SUMS, "--entry", "PrefixSums.add"),
        mistake("did you mean PrefixSums.accumulate?", SUMS, "--method", "Sums.accumulate"),
        mistake("(see instdep explain --help)", "explain", SUMS),
        mistake("--line takes a line number", "explain", SUMS, "--line", "0"),
        mistake("the nearest is on line 6", "explain", SUMS, "--line", "2"),
        mistake(
            "no file that was read is named Sums.java", "explain", SUMS, "--line", "Sums.java:6"),
        mistake(
            "say which with --line FILE:N", "explain", SUMS, Run.example("Memo"), "--line", "6"),
        mistake(
            "this command cannot write sarif",
            "explain",
            SUMS,
            "--line",
            "6",
            "--format",
            "sarif"));
  }

  private static Arguments mistake(String message, Object... args) {
    return Arguments.of(message, List.of(args));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("mistakes")
  void aMistakeGetsOneLineAndStatus2(String message, List<Object> args) {
    Run run = Run.of(args.toArray());
    assertThat(run.err()).contains(message).hasLineCount(1);
    assertThat(run.status()).isEqualTo(2);
  }

  @Test
  void aBadFileDoesNotStopTheOthers() throws IOException {
    Path bad = Files.writeString(scratch.resolve("Bad.java"), "class Bad {\n  int x = ;\n}\n");
    Run run = Run.of(bad, SUMS, "--format", "json");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(1).startsWith(bad + ":2:");
    assertThat(run.json().at("/diagnostics/0/line").asInt()).isEqualTo(2);
    assertThat(run.json().get("sites").findValuesAsText("verdict")).containsExactly("sequential");
  }

  @Test
  void analyzeIsTheDefaultCommand() {
    assertThat(Run.of(SUMS).results())
        .isEqualTo(Run.of("analyze", "--format=text", "--", SUMS).results());
  }

  @Test
  void methodAndEntryNarrowTheQuestion() throws IOException {
    Path stencil = Run.example("Stencil");
    assertThat(
            Run.of(stencil, "--format=json", "--method=Stencil.step")
                .json()
                .get("sites")
                .findValuesAsText("verdict"))
        .containsExactly("conditional");
    assertThat(
            Run.of(stencil, "--format=json", "--method=Stencil.step", "--entry=Stencil.main")
                .json()
                .get("sites")
                .findValuesAsText("verdict"))
        .containsExactly("parallel");
  }

  @Test
  void everyCommandHasHelpWithAnExample() {
    assertThat(Run.of("--help").results())
        .contains(Main.COMMANDS)
        .contains("Exit status", "Examples:");
    for (String command : Main.COMMANDS) {
      assertThat(Run.of(command, "--help").results())
          .startsWith("Usage: instdep " + command)
          .contains("Example");
    }
  }

  @Test
  void theVersionIsTheBuilds() {
    assertThat(Run.of("--version").results()).matches("instdep \\d+\\.\\d+\\.\\d+\\S*\n");
  }

  @Test
  void completionKnowsCommandsAndOptions() {
    assertThat(Run.of("completion").results())
        .contains("complete -F", "explain", "--dependences", "sarif");
  }

  @Test
  void lostResultsAreAnErrorButAClosedPipeIsNot() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    assertThat(new Main(failing("Broken pipe"), err).run("--help")).isZero();
    assertThat(new Main(failing("No space left on device"), err).run("--help")).isEqualTo(2);
    assertThat(err).hasToString("instdep: cannot write the results: No space left on device\n");
  }

  @Test
  void anInternalErrorHasStatus3() {
    OutputStream faulty =
        new OutputStream() {
          @Override
          public void write(int b) {
            throw new IllegalStateException("bug");
          }
        };
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    assertThat(new Main(faulty, err).run("--help")).isEqualTo(3);
    assertThat(err.toString()).contains("IllegalStateException: bug");
  }

  private static OutputStream failing(String message) {
    return new OutputStream() {
      @Override
      public void write(int b) throws IOException {
        throw new IOException(message);
      }
    };
  }
}
