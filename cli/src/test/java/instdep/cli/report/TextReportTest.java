package instdep.cli.report;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reports for people. Whole outputs are held by the manual's examples. */
class TextReportTest {
  @TempDir Path scratch;

  private Path file(String name, String members) throws IOException {
    return Files.writeString(
        scratch.resolve(name + ".java"), "class " + name + " {\n" + members + "\n}\n");
  }

  @Test
  void marksBothAccessesEvenAfterTabsAndInLongLines() throws IOException {
    Path file =
        file(
            "A",
            "void f(int[] a) {\n\tfor (int i = 1; i < a.length; i++)\n\t\ta[i]\t= "
                + "1 + ".repeat(100)
                + "a[i - 1]"
                + " + 2".repeat(100)
                + ";\n}");
    List<String> lines = Run.of(file, "--dependences=blocking").results().lines().toList();
    assertThat(marked(lines, "first the write")).isEqualTo("a[i]");
    assertThat(marked(lines, "then the read")).isEqualTo("a[i - 1]");
    assertThat(lines)
        .filteredOn(line -> line.contains(" | "))
        .allMatch(line -> line.length() < 120);
  }

  @Test
  void countsTheBlockedPairsOfALongMethodPastTheTwentieth() throws IOException {
    Path file =
        file(
            "A",
            "void g(int[] a) { for (int i = 0; i < 9; i++) a[i] /= 2; }\nvoid f(int[] a) {\n"
                + "g(a);\n".repeat(8)
                + "}");
    List<String> lines = Run.of(file, "--dependences=blocking").results().lines().toList();
    assertThat(lines).filteredOn(line -> line.contains("sequential: two calls")).hasSize(20);
    assertThat(lines)
        .contains(
            "      8  A.f",
            "29 sites in 1 file: 1 parallel, 0 conditional, 28 sequential, 0 unknown");
  }

  private static String marked(List<String> lines, String remark) {
    int at =
        IntStream.range(0, lines.size())
            .filter(i -> lines.get(i).contains("^ " + remark))
            .findFirst()
            .orElseThrow();
    return lines
        .get(at - 1)
        .substring(lines.get(at).indexOf('^'), lines.get(at).lastIndexOf('^') + 1);
  }

  @Test
  void namesTheFileOfAnAccessElsewhere() throws IOException {
    Path counter = file("Counter", "static int n;\nstatic int next() { return ++n; }");
    file("A", "void f(int[] a) { for (int i = 0; i < a.length; i++) a[i] = Counter.next(); }");
    assertThat(Run.of(scratch).results())
        .contains("3 | static int next() { return ++n; }", ", in " + counter)
        .doesNotContain("All dependences");
  }

  @Test
  void ranksTheCausesOfUnknownForSeveralFiles() throws IOException {
    file("A", "native void g();\nvoid f(int n) { while (n-- > 0) g(); }");
    file(
        "B",
        "void f(int n) { while (n-- > 0) Absent.g(); }\nvoid h(int n) { while (n-- > 0) Absent.g(); }");
    assertThat(Run.of(scratch).results())
        .containsPattern("What left sites unknown:\n +2  \\w.*\n +1  .*native.*\n\n")
        .endsWith("3 sites in 2 files: 0 parallel, 0 conditional, 0 sequential, 3 unknown\n");
  }

  @Test
  void printingIsNotCalledAWrite() {
    assertThat(Run.of("explain", Run.example("Hanoi"), "--line=7").results())
        .contains("input and output happen in order", "Collect the results")
        .doesNotContain("is written");
  }

  @ParameterizedTest
  @CsvSource({"text", "json", "dot", "svg", "html", "sarif"})
  void controlCharactersInTheSourceNeverComeOutRaw(String format) throws IOException {
    Path file =
        file(
            "A",
            "void f(int[] größe) { for (int i = 1; i < 9; i++) größe[i /* \033[2J \u202e */] = größe[i - 1]; }");
    assertThat(Run.of(file, "--format", format).results())
        .contains("größe")
        .containsIgnoringCase("u001b")
        .doesNotContain("\033", "\u202e");
  }
}
