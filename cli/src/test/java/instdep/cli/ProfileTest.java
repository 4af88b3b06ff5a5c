package instdep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import instdep.testkit.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real recording decides the order, against what the text suggests. */
class ProfileTest {
  private static final String HOT =
      """
      public class Hot {
        static void deep(double[] a) {
          for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < a.length; j++) for (int k = 0; k < j; k++) a[i] = a[i] * 0.5 + k;
          }
        }
        static void flat(double[] a) {
          for (int i = 0; i < a.length; i++) {
            a[i] = Math.sqrt(a[i] * a[i] + i) / (i + 1);
          }
        }
        public static void main(String[] args) {
          deep(new double[2]);
          double[] a = new double[100_000];
          for (int round = 0; round < 150; round++) flat(a);
        }
      }
      """;

  @TempDir static Path scratch;
  private static Path source;
  private static Path recording;

  @BeforeAll
  static void record() throws Exception {
    source = Files.writeString(scratch.resolve("Hot.java"), HOT);
    recording = scratch.resolve("hot.jfr");
    Programs.under(scratch).compile(scratch.resolve("classes"));
    // The interpreter gives every sample its exact line.
    Process run =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:CompileCommand=exclude,Hot::flat",
                "-XX:StartFlightRecording=settings=profile,filename=" + recording,
                "-cp",
                scratch.resolve("classes").toString(),
                "Hot")
            .redirectErrorStream(true)
            .redirectOutput(scratch.resolve("log").toFile())
            .start();
    assertThat(run.waitFor(3, TimeUnit.MINUTES) && run.exitValue() == 0).isTrue();
  }

  @Test
  void sitesAreRankedByTheirShare() throws IOException {
    assertThat(Run.of(source, "--summary").results()).contains("loop in Hot.deep");
    assertThat(Run.of(source, "--summary", "--profile", recording).results())
        .containsPattern("loop in Hot.flat, [0-9.]+% of the profiled run")
        .doesNotContain("loop in Hot.deep");
    JsonNode sites = Run.of(source, "--format=json", "--profile", recording).json().get("sites");
    assertThat(sites.get(0).get("line").asInt()).isIn(8, 15);
    assertThat(sites.get(0).get("share").asDouble())
        .isGreaterThan(sites.get(sites.size() - 1).get("share").asDouble())
        .isLessThanOrEqualTo(1);
  }

  @Test
  void parallelizeForksWhereTheTimeIs() {
    assertThat(Run.of("parallelize", source, "--diff").err()).contains("forked loop in Hot.deep");
    assertThat(Run.of("parallelize", source, "--diff", "--profile", recording).err())
        .contains("forked loop in Hot.flat")
        .contains("left loop in Hot.deep: it takes under 1% of the profile's time");
  }

  @Test
  void aRecordingOfAnotherProgramGetsAWarning() {
    assertThat(Run.of(Run.example("Queens"), "--profile", recording).err())
        .contains("no sample of the profile is in these sources");
  }

  @Test
  void aFileThatIsNoRecordingIsRefused() throws IOException {
    Path cut =
        Files.write(scratch.resolve("cut.jfr"), Arrays.copyOf(Files.readAllBytes(recording), 5000));
    for (Path file : new Path[] {source, cut, scratch, scratch.resolve("absent.jfr")}) {
      Run run = Run.of(source, "--profile", file);
      assertThat(run.status()).isEqualTo(Status.BAD_INPUT);
      assertThat(run.err()).contains("the profile " + file).hasLineCount(1);
    }
  }
}
