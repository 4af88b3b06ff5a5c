package instdep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each run here starts a JVM; what the tests find in a run is tested in the tracer's module. */
class CheckCommandTest {
  @TempDir Path directory;

  private String write(String name, String members) throws IOException {
    return Files.writeString(
            directory.resolve(name + ".java"), "public class " + name + " {\n" + members + "\n}\n")
        .toString();
  }

  @Test
  void showsEachVerdictBesideTheRunThatItsArgumentsChose() throws IOException {
    String other = write("Other", "public static void main(String[] args) {}");
    String shift =
        write(
            "Shift",
            """
        static void copy(int[] a, int[] b) { for (int i = 0; i < 3; i++) a[i] = b[i + 1]; }
        public static void main(String[] args) {
          int[] a = new int[4];
          copy(a, args[0].equals("--same") ? a : new int[4]);
          System.out.println("copied");
          System.exit(7);
        }""");
    Run run = Run.of("check", other, shift, "--main", "Shift", "--", "--same");
    assertThat(run.status()).isEqualTo(Status.OK);
    assertThat(run.err()).isEqualToIgnoringNewLines("copied");
    assertThat(run.out())
        .contains(
            "conditional, if b and a are different objects",
            "reads element 1 of one int[]",
            "did not meet the need",
            "it called exit(7)",
            "No contradiction.");
  }

  @Test
  void aRunThatBreaksAPremiseIsAContradiction() throws IOException {
    String file =
        write(
            "Wraps",
            """
        static void mark(int[] a, int step) { for (int i = 0; i < 3; i++) if (step > 0) a[i * step * 4]++; }
        public static void main(String[] args) { mark(new int[1], Integer.parseInt(args[0])); throw new Error("late"); }""");
    Run run = Run.of("check", file, "--format", "json", "--", Integer.toString(1 << 30));
    assertThat(run.status()).isEqualTo(Status.CONTRADICTION);
    assertThat(run.out())
        .contains(
            "\"claim\": \"verdict\"",
            "\"seen\": \"conflict\"",
            "\"kind\": \"threw\"",
            "java.lang.Error: late at Wraps.java:3");
  }

  @Test
  void refusesSourcesWithoutAMainMethod() throws IOException {
    Run run = Run.of("check", write("Library", ""));
    assertThat(run.status()).isEqualTo(Status.BAD_INPUT);
    assertThat(run.err()).isEqualTo("instdep: the sources have no main method to run\n");
  }
}
