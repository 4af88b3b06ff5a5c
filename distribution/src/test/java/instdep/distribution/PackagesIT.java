package instdep.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The jar and the archive, used outside the checkout and under a path with spaces. */
class PackagesIT {
  private static final Path TARGET = Outcome.ROOT.resolve("distribution/target");
  private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
  private static final String NAME = "instdep-" + System.getProperty("instdep.version");

  private Path directory;

  @BeforeEach
  void copyQueens(@TempDir Path temporary) throws IOException {
    directory = Files.createDirectory(temporary.resolve("my tools"));
    Files.copy(Outcome.ROOT.resolve("examples/Queens.java"), directory.resolve("Queens.java"));
  }

  private Outcome run(List<?> command, String... arguments) {
    return Outcome.of(
        directory, Map.of(), Stream.concat(command.stream(), Arrays.stream(arguments)).toArray());
  }

  private String succeed(List<?> command, String... arguments) {
    Outcome outcome = run(command, arguments);
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.status()).isZero();
    return outcome.out();
  }

  /** Between them, these commands load every library and resource that is packed. */
  private void exercise(List<?> command) {
    assertThat(succeed(command, "--version"))
        .isEqualToIgnoringNewLines(NAME.replaceFirst("-", " "));
    assertThat(succeed(command, "Queens.java", "--format", "json"))
        .contains("\"sites\"", "\"verdict\"");
    assertThat(succeed(command, "Queens.java", "--format", "svg")).contains("<svg");
    assertThat(succeed(command, "Queens.java", "--format", "html")).contains("</html>");
    Outcome check = run(command, "check", "Queens.java");
    assertThat(check.err())
        .as("the program's own output")
        .isEqualToIgnoringNewLines("92 solutions");
    assertThat(check.status()).isZero();
  }

  @Test
  void theJarRunsAlone() throws IOException {
    exercise(
        List.of(
            JAVA,
            "-jar",
            Files.copy(TARGET.resolve("instdep.jar"), directory.resolve("instdep.jar"))));
  }

  /** All other tests run the classes as the compiler wrote them. */
  @Test
  void desugaringChangesNoReport() throws IOException {
    Path jar = TARGET.resolve("instdep.jar");
    try (ZipFile entries = new ZipFile(jar.toFile())) {
      assertThat(entries.stream().map(ZipEntry::getName))
          .anyMatch(name -> name.contains("$$Lambda"));
    }
    String[] arguments = {Outcome.ROOT.resolve("examples").toString(), "--format", "json"};
    ByteArrayOutputStream compiled = new ByteArrayOutputStream();
    new Main(compiled, OutputStream.nullOutputStream()).run(arguments);
    assertThat(succeed(List.of(JAVA, "-XX:TieredStopAtLevel=1", "-jar", jar), arguments))
        .isEqualTo(compiled.toString(StandardCharsets.UTF_8));
  }

  /** The JVM verifies a class before it lists its constructors. */
  @Test
  void everyDesugaredClassIsValid() throws IOException {
    Path jar = TARGET.resolve("instdep.jar");
    try (ZipFile entries = new ZipFile(jar.toFile());
        URLClassLoader loader =
            new URLClassLoader(
                new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader())) {
      assertThat(entries.stream().map(ZipEntry::getName))
          .filteredOn(name -> name.matches("instdep/.*\\.class"))
          .map(name -> name.replaceFirst("\\.class$", "").replace('/', '.'))
          .contains("instdep.desugar.FrozenList")
          .allSatisfy(name -> assertThat(loader.loadClass(name).getConstructors()).isNotNull());
    }
  }

  /** Native code may fail to load, and holds memory that no collector frees. Z3 is for tests. */
  @Test
  void theJarHoldsNoNativeSolver() throws IOException {
    try (ZipFile jar = new ZipFile(TARGET.resolve("instdep.jar").toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .contains("instdep/solver/logic/Prover.class")
          .noneMatch(name -> name.matches("com/microsoft/z3/.*|.*\\.(so|dll|dylib)"));
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void theArchiveRunsThroughALink() throws IOException {
    Path home = unpack();
    Path link =
        Files.createSymbolicLink(
            directory.resolve("link"), directory.relativize(home.resolve("bin/instdep")));
    exercise(List.of(link));
    assertThat(home.resolve("cache").toFile().list()).hasSize(1);
    assertThat(home.resolve("bin/instdep.bat")).content().startsWith("@echo off\r\n");

    Outcome missing = Outcome.of(directory, Map.of(), link, "Absent.java");
    assertThat(missing.status()).isEqualTo(2);
    assertThat(missing.err()).contains("Absent.java").hasLineCount(1);
    assertThat(
            Outcome.of(
                directory, Map.of("INSTDEP_OPTS", "-XX:+UseG1GC -Xmx256m"), link, "Queens.java"))
        .isEqualTo(Outcome.of(directory, Map.of(), link, "Queens.java"));
    assertThat(Outcome.of(directory, Map.of("JAVA_HOME", "/absent"), link, "Queens.java").err())
        .startsWith("instdep: no Java found");
  }

  private Path unpack() throws IOException {
    try (FileSystem zip =
            FileSystems.newFileSystem(
                TARGET.resolve(NAME + ".zip"), Map.of("enablePosixFileAttributes", true));
        Stream<Path> entries = Files.walk(zip.getPath(NAME))) {
      for (Path entry : entries.toList()) {
        Path copy = Files.copy(entry, directory.resolve(entry.toString()));
        Files.setPosixFilePermissions(copy, Files.getPosixFilePermissions(entry));
      }
    }
    return directory.resolve(NAME);
  }
}
