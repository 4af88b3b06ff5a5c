package instdep.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ranked summary, and the options that choose between it and the full listing. */
class SummaryTest {
  private static final Path EXAMPLES = Run.ROOT.resolve("examples");
  private static final Terminal TERMINAL = new Terminal(true, false, false);
  private static final String WORK =
      """
      // What is worth forking, and what is not.
      class Work {
        static double sum(double[] a) { double s = 0; for (double x : a) s = Math.sin(s + x); return s; }
        static boolean sorted(double[][] m) { for (double[] a : m) if (sum(a) < 0) return false; return true; }
        static void cube(double[] out, double[][] m) {
          for (int i = 0; i < out.length; i++) {
            for (int j = 0; j < m.length; j++) if (sum(m[j]) > i) new double[] {0}[0]++;
          }
        }
        static void light(int[] a) { for (int i = 0; i < a.length; i++) a[i] = 0; }
        static void asserts(double[][] a, double[][] b) { assert sorted(a) && sorted(a); assert sorted(b); }
        static void thirds(int[] a, int lo, int hi) {
          if (hi - lo < 3) return;
          int third = (hi - lo) / 3;
          thirds(a, lo, lo + third);
          thirds(a, lo + third, hi - third);
          thirds(a, hi - third, hi);
          mix(a, lo, hi);
        }
        static void mix(int[] a, int lo, int hi) { for (int i = lo + 1; i < hi; i++) a[i] ^= a[i - 1]; }
        static void prints(double[][] m) { for (double[] a : m) System.out.println(sum(a) + sum(a)); }
        static void twoObstacles(double[][] m, double[] p) {
          for (int i = 1; i < p.length; i++) { System.out.println(i); p[i] = p[i - 1] + sum(m[i]) + sum(m[0]); }
        }
        static void recurs(double[] p, double[] a) { for (int i = 1; i < p.length; i++) p[i] = p[i - 1] * sum(a) * sum(a); }
        static void library(long[] out, java.util.zip.CRC32 crc) {
          for (int i = 0; i < out.length; i++) for (int j = 0; j < i; j++) out[i] = crc.getValue();
        }
        static void missing(int[] a) { for (int i = 0; i < a.length; i++) a[i] = Absent.value(i); }
      }
      """;

  @TempDir Path scratch;

  private Path work() throws IOException {
    return Files.writeString(scratch.resolve("Work.java"), WORK);
  }

  private static List<String> methods(String part) {
    return part.lines()
        .filter(line -> line.contains(" in Work."))
        .map(line -> line.replaceFirst(".* in Work\\.(\\w+).*", "$1"))
        .toList();
  }

  @Test
  void ranksWhatIsWorthForkingAndThenWhatOneThingBlocks() throws IOException {
    String[] parts =
        Run.of(work(), "--summary").results().split("Near misses:|What left sites unknown:");
    assertThat(methods(parts[0]))
        .startsWith("cube")
        .contains("thirds")
        .doesNotContain("light", "asserts");
    assertThat(parts[0])
        .doesNotContain("line 7")
        .contains("3 calls in Work.thirds", "then: mix(a, lo, hi) at line 18");
    assertThat(methods(parts[1])).containsExactlyInAnyOrder("prints", "library");
    assertThat(parts[1]).contains("remedy: Describe CRC32.getValue in a file for --effects");
    assertThat(parts[2])
        .contains(
            "Describe CRC32.getValue in a file for --effects",
            "Give --classpath the jars that declare ");
  }

  @Test
  void arithmeticAndRepeatedWorkComeBeforeCopiesAndCheckedAccessors() throws IOException {
    String text =
        """
        class Work {
          static double at(double[][] m, int i, int j) {
            if (i < 0 || j < 0) throw new IllegalArgumentException(describe(m));
            return m[i][j];
          }
          static String describe(double[][] m) {
            int n = 0;
            for (double[] row : m) for (double x : row) n = n * 31 + (int) (x * x);
            return "" + n;
          }
          static double[][] copy(double[][] m, int n) {
            double[][] out = new double[n][n];
            for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) out[i][j] = at(m, j, i) > at(m, i, j) ? m[i][j] : m[j][i];
            return out;
          }
          static double[][] outer(double[] a, int n) {
            double[][] out = new double[n][n];
            for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) out[i][j] = a[i] * a[j] + 1;
            return out;
          }
          static double[][] stepped(double[] a, int n) {
            double[][] out = new double[n][n];
            for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) out[i][j] = a[i] * a[j];
            return out;
          }
          static double[] iterate(double[] a, int n) {
            for (int step = 0; step < n; step++) a = stepped(a, n)[step];
            return a;
          }
        }
        """;
    Path file = Files.writeString(scratch.resolve("Work.java"), text);
    assertThat(methods(Run.of(file, "--summary").results())).startsWith("stepped", "outer", "copy");
  }

  @Test
  void aTerminalGetsTheSummaryOfManySitesAndAPipeEverySite() {
    String listing = Run.of(EXAMPLES).results();
    assertThat(listing).doesNotContain("Worth forking");
    assertThat(Run.on(TERMINAL, EXAMPLES).results()).startsWith("Worth forking:");
    assertThat(Run.on(TERMINAL, EXAMPLES, "--all").results()).isEqualTo(listing);
    assertThat(Run.on(TERMINAL, Run.example("Queens")).results())
        .isEqualTo(Run.of(Run.example("Queens")).results());
  }

  @Test
  void topAndVerdictNarrowTheReport() throws IOException {
    assertThat(Run.of(EXAMPLES, "--top=1", "--verdict=parallel").results())
        .startsWith("Worth forking, the first 1 of ")
        .containsOnlyOnce(": parallel: ")
        .doesNotContain(": conditional: ", "Near misses");
    assertThat(
            Run.of(EXAMPLES, "--verdict=sequential,conditional", "--format=json")
                .json()
                .findValuesAsText("verdict"))
        .containsOnly("sequential", "conditional");
  }

  @Test
  void aVeryLongListingNamesTheSummary() throws IOException {
    String loop = "for (int i = 0; i < n; i++) {}\n";
    StringBuilder text = new StringBuilder("class Long {");
    for (int i = 0; i < 101; i++) {
      text.append("void f").append(i).append("(int n) {").append(loop.repeat(10)).append("}");
    }
    Path file = Files.writeString(scratch.resolve("Long.java"), text + "}");
    assertThat(Run.of(file).err()).contains("1010 sites; --summary");
    assertThat(Run.of(EXAMPLES).err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "--summary, --all, does not go with --all",
    "--summary, --format=json, cannot write json",
    "--summary, --top=0, 1 or more",
    "--all, --verdict=fast, 'is none of parallel, conditional'"
  })
  void refusesWhatMakesNoSense(String first, String second, String complaint) {
    Run run = Run.of(EXAMPLES, first, second);
    assertThat(run.status()).isEqualTo(Status.BAD_INPUT);
    assertThat(run.err()).contains(complaint).hasLineCount(1);
  }

  @Test
  void sarifHasTheFindingsWithFingerprintsThatOutlastEdits() throws IOException {
    JsonNode log = Run.of(work(), "--summary", "--format=sarif").json();
    JsonNode results = log.at("/runs/0/results");
    assertThat(results.findValuesAsText("level")).startsWith("warning").endsWith("note");
    assertThat(log.at("/runs/0/tool/driver/rules"))
        .allMatch(
            rule ->
                rule.at("/help/text").isTextual() && rule.at("/fullDescription/text").isTextual());
    List<String> prints = results.findValuesAsText("primaryLocationLineHash");
    assertThat(prints).hasSize(results.size()).doesNotHaveDuplicates();
    Path edited =
        Files.writeString(
            work(), "// A new line.\n" + WORK.replace("  ", "\t").replace("> i)", "> i + 1)"));
    assertThat(
            Run.of(edited, "--summary", "--format=sarif")
                .json()
                .findValuesAsText("primaryLocationLineHash"))
        .containsExactlyInAnyOrderElementsOf(prints);
  }
}
