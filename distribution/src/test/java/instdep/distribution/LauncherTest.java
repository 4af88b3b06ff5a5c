package instdep.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * When {@code ./instdep} builds. Maven is a script whose product prints its source and arguments.
 */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String MAVEN =
      """
      #!/bin/sh
      echo noise
      echo built >>builds.txt
      ! grep -q broken a/src/main/A.java || exit 1
      sleep 0.2
      bin=distribution/target/quick/instdep-1/instdep-1/bin
      mkdir -p $bin
      printf '#!/bin/sh\\nprintf "[%%s]" %s "$@"\\n' "$(cat a/src/main/*)" >$bin/instdep
      chmod +x $bin/instdep
      """;

  @TempDir Path directory;
  private Path checkout;
  private Path source;

  @BeforeEach
  void createCheckout() throws IOException {
    checkout = Files.createDirectories(directory.resolve("my checkout"));
    Files.copy(
        Outcome.ROOT.resolve("instdep"),
        checkout.resolve("instdep"),
        StandardCopyOption.COPY_ATTRIBUTES);
    source =
        Files.writeString(
            Files.createDirectories(checkout.resolve("a/src/main")).resolve("A.java"), "one");
    Files.createDirectory(checkout.resolve(".mvn"));
    Files.createFile(checkout.resolve("pom.xml"));
    Files.createFile(checkout.resolve("a/pom.xml"));
    assertThat(Files.writeString(directory.resolve("mvn"), MAVEN).toFile().setExecutable(true))
        .isTrue();
    Files.createSymbolicLink(directory.resolve("link"), Path.of("my checkout/instdep"));
  }

  private Outcome run() {
    return Outcome.of(
        directory, Map.of("PATH", directory + ":" + System.getenv("PATH")), "./link", "a b", "*");
  }

  private int builds() throws IOException {
    return Files.readAllLines(checkout.resolve("builds.txt")).size();
  }

  private void edit(String text) throws IOException {
    Files.setLastModifiedTime(
        Files.writeString(source, text), FileTime.from(Instant.parse("2100-01-01T00:00:00Z")));
  }

  @Test
  void buildsOnceAndKeepsStandardOutputClean() throws IOException {
    assertThat(run()).isEqualTo(new Outcome(0, "[one][a b][*]", "instdep: building...\n"));
    assertThat(run()).isEqualTo(new Outcome(0, "[one][a b][*]", ""));
    assertThat(builds()).isEqualTo(1);
  }

  @Test
  void rebuildsOnlyWhenContentsChange() throws IOException {
    run();
    edit("one");
    run();
    assertThat(builds()).isEqualTo(1);
    edit("two");
    assertThat(run().out()).startsWith("[two]");
    run();
    assertThat(builds()).isEqualTo(2);
  }

  @Test
  void aFailedBuildShowsItsLogAndRunsNothingStale() throws IOException {
    run();
    edit("broken");
    assertThat(run())
        .isEqualTo(new Outcome(3, "", "instdep: building...\nnoise\ninstdep: the build failed\n"));
    edit("mended");
    assertThat(run().out()).startsWith("[mended]");
  }

  @Test
  void twoAtOnceShareOneBuild() throws IOException {
    CompletableFuture<Outcome> other = CompletableFuture.supplyAsync(this::run);
    assertThat(List.of(run().out(), other.join().out())).containsOnly("[one][a b][*]");
    assertThat(builds()).isEqualTo(1);
  }

  @Test
  void anOldJavaIsNamedBeforeAnyBuild() throws IOException {
    Path java = Files.createDirectories(directory.resolve("old/bin")).resolve("java");
    Files.writeString(java, "#!/bin/sh\necho '    java.specification.version = 1.8' >&2\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    Outcome outcome =
        Outcome.of(
            directory,
            Map.of("PATH", directory + ":" + System.getenv("PATH"), "JAVA_HOME", "old"),
            "./link");
    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.err()).hasLineCount(1).contains("is Java 8");
  }

  @Test
  void takesOverTheLockOfADeadProcess() throws IOException {
    String dead = Outcome.of(directory, Map.of(), "sh", "-c", "printf $$").out();
    Files.writeString(
        Files.createDirectories(checkout.resolve("target/launcher")).resolve("lock"), dead);
    assertThat(run().out()).startsWith("[one]");
  }
}
