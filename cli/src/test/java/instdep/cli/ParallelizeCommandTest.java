package instdep.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import instdep.testkit.Programs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files and patches that the command writes, and what it refuses to write. */
class ParallelizeCommandTest {
  private static final String FIB =
      """
      class %s {
      \t// Größe
      \tstatic int fib(int n) {
      \t\tif (n < 2) return n;
      \t\treturn fib(n - 1) + fib(n - 2); // both
      \t}
      }""";

  @TempDir Path scratch;

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(scratch.resolve(name).getParent());
    return Files.writeString(scratch.resolve(name), text);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false, LF",
    "UTF-8, true, CRLF",
    "windows-1252, false, CRLF",
    "UTF-16LE, true, CRLF",
    "UTF-16BE, false, LF",
    "UTF-8, false, CR"
  })
  void encodingAndLineEndsAreKeptInFilesAndPatches(Charset charset, boolean mark, String ends)
      throws Exception {
    String end = ends.replace("CR", "\r").replace("LF", "\n");
    String start = (mark ? "\uFEFF" : "") + "class Fib {" + end;
    Path input = write("in/two words/Fib.java", "");
    Files.write(
        input,
        ((mark ? "\uFEFF" : "") + FIB.formatted("Fib").replace("\n", end)).getBytes(charset));
    Run.of("parallelize", scratch.resolve("in"), "-o", scratch.resolve("out")).results();
    byte[] written = Files.readAllBytes(scratch.resolve("out/two words/Fib.java"));
    String text = new String(written, charset);
    assertThat(text)
        .startsWith(start + "\t// Größe")
        .contains(
            end + "\t\t\treturn fibSequentially(n - 1) + fibSequentially(n - 2); // both" + end)
        .endsWith("}");
    assertThat(text.replace(end, "")).doesNotContain("\r", "\n", "  ");
    apply(scratch.resolve("in"));
    assertThat(input).hasBinaryContent(written);
  }

  private void apply(Path directory) throws Exception {
    ByteArrayOutputStream patch = new ByteArrayOutputStream();
    assertThat(
            new Main(patch, OutputStream.nullOutputStream())
                .run("parallelize", directory.toString(), "--diff"))
        .isZero();
    git(directory, patch.toByteArray(), "apply");
  }

  private static void git(Path directory, byte[] input, String command) throws Exception {
    Process git;
    try {
      git =
          new ProcessBuilder("git", "-c", "core.autocrlf=false", command)
              .directory(directory.toFile())
              .redirectErrorStream(true)
              .start();
    } catch (IOException e) {
      abort("git is not installed");
      return;
    }
    try (OutputStream in = git.getOutputStream()) {
      in.write(input);
    }
    String messages = new String(git.getInputStream().readAllBytes(), UTF_8);
    assertThat(git.waitFor()).as(messages).isZero();
  }

  @Test
  void aPatchAppliesInASubdirectoryOfARepository() throws Exception {
    git(scratch, new byte[0], "init");
    Path first = write("module/p/A.java", "package p;\n" + FIB.formatted("A"));
    write("module/p/B.java", "package p;\n" + FIB.formatted("B"));
    apply(scratch.resolve("module"));
    assertThat(first).usingCharset(UTF_8).content().contains("Forks.A_FIB.pays(");
    assertThat(first.resolveSibling("Forks.java")).exists();
  }

  @Test
  void packagesInOneFolderAndAPackageInTwoGetSupportClassesOfTheirOwn() throws Exception {
    for (String name : List.of("A", "B")) {
      write("in/a/N" + name + ".java", "package north;\n" + FIB.formatted("N" + name));
      write("in/a/S" + name + ".java", "package south;\n" + FIB.formatted("S" + name));
      write("in/b/T" + name + ".java", "package south;\n" + FIB.formatted("T" + name));
    }
    assertThat(Run.of("parallelize", scratch.resolve("in"), "-o", scratch.resolve("out")).results())
        .contains("Forked 6 of 6");
    Programs.under(scratch.resolve("out/a")).compile(scratch.resolve("a"), "-Xlint:all");
    Programs.under(scratch.resolve("out/b")).compile(scratch.resolve("b"), "-Xlint:all");
  }

  /** A field named like a package keeps the nested support class from naming the JDK's classes. */
  @Test
  void aSiteWhoseCodeWouldNotCompileIsLeftAlone() throws Exception {
    String obscuring = FIB.formatted("A").replaceFirst("\\{", "{ static int java;");
    write("in/A.java", obscuring);
    write("in/B.java", FIB.formatted("B"));
    Run run = Run.of("parallelize", scratch.resolve("in"), "-o", scratch.resolve("out"));
    assertThat(run.status()).isZero();
    assertThat(run.err())
        .contains("A.java:5:", "warning: left alone, since its code would not compile");
    Programs written = Programs.under(scratch.resolve("out"));
    assertThat(written.texts()).containsEntry("A.java", obscuring);
    assertThat(written.texts().get("B.java")).contains("Forks.FIB.pays(");
  }

  @Test
  void sourcesThatDoNotCompileAreStillTransformed() throws Exception {
    write("in/A.java", "import missing.Library;\n" + FIB.formatted("A"));
    assertThat(Run.of("parallelize", scratch.resolve("in"), "-o", scratch.resolve("out")).results())
        .contains("Forked 1 of 1");
  }

  @Test
  void theClassesOfAPackageShareOneSupportClass() throws Exception {
    write("in/p/A.java", "package p;\n" + FIB.formatted("A"));
    write("in/p/B.java", "package p;\n" + FIB.formatted("B"));
    write("in/p/C.java", "package p;\nclass C {}\n");
    assertThat(Run.of("parallelize", scratch.resolve("in"), "-o", scratch.resolve("out")).results())
        .endsWith("changed 3 files.\n");
    Programs written = Programs.under(scratch.resolve("out"));
    assertThat(written.texts()).containsOnlyKeys("A.java", "B.java", "C.java", "Forks.java");
    written.compile(scratch.resolve("classes"), "-Xlint:all");
    apply(scratch.resolve("in"));
    assertThat(Programs.under(scratch.resolve("in"))).isEqualTo(written);
    assertThat(Run.of("parallelize", scratch.resolve("in"), "--diff").results()).isEmpty();
  }

  @Test
  void anInputIsNeverOverwritten() throws IOException {
    Path input = write("in/A.java", FIB.formatted("A"));
    Path link = Files.createSymbolicLink(scratch.resolve("link"), input.getParent());
    assertRefused("would overwrite the input", input, "-o", input.getParent());
    assertRefused("would overwrite the input", input, "-o", link);
    assertThat(input).usingCharset(UTF_8).hasContent(FIB.formatted("A"));
  }

  @Test
  void aFailureLeavesNoFile() throws IOException {
    write("in/A.java", FIB.formatted("A"));
    write("in/p/B.java", FIB.formatted("B"));
    Path obstacle = write("out/p", "");
    assertRefused("is not a directory", scratch.resolve("in"), "-o", scratch.resolve("out"));
    try (Stream<Path> left = Files.list(scratch.resolve("out"))) {
      assertThat(left).containsExactly(obstacle);
    }
  }

  @Test
  void badRequestsNameTheirCause() throws IOException {
    Path input = write("a/A.java", FIB.formatted("A"));
    Path out = scratch.resolve("out");
    Path archive = scratch.resolve("up.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(archive))) {
      zip.putNextEntry(new ZipEntry("../Up.java"));
      zip.write("class Up {}".getBytes(UTF_8));
    }
    assertRefused("either -o DIR or --diff", input);
    assertRefused("either -o DIR or --diff", input, "--diff", "-o", out);
    assertRefused(
        "--assume takes pure or reduction, not tree", input, "--diff", "--assume", "tree");
    assertRefused(
        "would both be written", input, write("b/A.java", "package b; class A {}"), "-o", out);
    assertRefused("nothing was written", input, write("Bad.java", "class {"), "-o", out);
    assertRefused("would be written outside", archive, "-o", out);
    assertThat(out).doesNotExist();
  }

  private static void assertRefused(String message, Object... args) {
    Run run = Run.of(Stream.concat(Stream.of("parallelize"), Stream.of(args)).toArray());
    assertThat(run.err()).contains(message);
    assertThat(run.status()).isEqualTo(2);
  }
}
