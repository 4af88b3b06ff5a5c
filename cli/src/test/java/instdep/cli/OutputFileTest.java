package instdep.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code -o} loses nothing. */
class OutputFileTest {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({
    "r.json, '\"schema\": 1'",
    "r.dot, digraph",
    "r.svg, <svg",
    "r.HTML, <!DOCTYPE",
    "r.sarif.json, 2.1.0",
    "r.log, 1 site in 1 file"
  })
  void theExtensionImpliesTheFormat(String name, String sign) {
    assertThat(Run.of(Run.example("PrefixSums"), "-o", scratch.resolve(name)).results()).isEmpty();
    assertThat(scratch.resolve(name)).content().contains(sign);
    assertThat(scratch.toFile().list()).containsExactly(name);
  }

  @Test
  void anInputIsNeverOverwritten() throws IOException {
    Path source = Files.writeString(scratch.resolve("A.java"), "class A {}");
    Path link = Files.createSymbolicLink(scratch.resolve("link.txt"), source);
    for (Run run :
        List.of(
            Run.of(source, "-o", source),
            Run.of(source, "-o", link),
            Run.of(scratch, "-o", source),
            Run.of(scratch, "-o", link))) {
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.err()).startsWith("instdep: cannot write ").hasLineCount(1);
    }
    assertThat(source).hasContent("class A {}");
  }

  @Test
  void aPlaceThatWillNotDoIsRefusedBeforeTheWork() {
    assertThat(Run.of("Absent.java", "-o", scratch).err())
        .endsWith("it is a directory\n")
        .hasLineCount(1);
    assertThat(Run.of("Absent.java", "-o", scratch.resolve("no/r.txt")).err())
        .endsWith("its directory does not exist\n")
        .hasLineCount(1);
  }

  @Test
  void aFailureLeavesTheOldReport() throws IOException {
    Path report = Files.writeString(scratch.resolve("r.txt"), "old");
    assertThatThrownBy(
            () ->
                OutputFile.write(
                    report,
                    out -> {
                      out.write("half");
                      out.flush();
                      throw new IOException("gone");
                    }))
        .hasMessage("cannot write " + report + ": gone");
    assertThat(report).hasContent("old");
    assertThat(scratch.toFile().list()).containsExactly("r.txt");
  }
}
