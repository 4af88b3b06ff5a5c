package instdep.distribution;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * How {@code bin/instdep} picks its class archive and reports a JVM that does not start. Each JDK
 * is a script that rejects what the real one rejects, and prints the kind of archive that it was
 * given.
 */
@DisabledOnOs(OS.WINDOWS)
class InstalledLauncherTest {
  private static final String JAVA =
      """
      #!/bin/sh
      jdk=$(dirname "$(dirname "$0")")
      version=$(sed 's/.*=//' "$jdk/release")
      refuse() { printf '%s\\nError: Could not create the Java Virtual Machine.\\n' "$1" >&2; exit 1; }
      archive=none
      for option in $JAVA_TOOL_OPTIONS "$@"; do
        case $option in
          -XshowSettings*) printf '  java.home = %s\\n  java.specification.version = %s\\n' "$jdk" $version >&2; exit ;;
          -XX:AOT*) [ $version -ge 25 ] || refuse "Unrecognized VM option" ;;
          -Xbad) refuse "Unrecognized option: -Xbad" ;;
        esac
        case $option in
          -XX:AOTCacheOutput=* | -XX:ArchiveClassesAtExit=*) echo $version >"${option#*=}"; echo >>"$jdk/dumps"; exit ;;
          -XX:AOTCache=* | -XX:SharedArchiveFile=*) archive=$(cat "${option#*=}") ;;
        esac
      done
      case "$archive $JAVA_TOOL_OPTIONS $*" in 25*-Xshare:off*) refuse "Option AOTCache cannot be used" ;; esac
      case $* in *--dry-run*) exit ;; esac
      printf 'Java %s, archive %s' $version $archive
      exit 1
      """;

  @TempDir Path directory;
  private Path home;

  @BeforeEach
  void install() throws IOException {
    home = directory.resolve("my tool");
    script(
        home.resolve("bin/instdep"),
        Files.readString(Outcome.ROOT.resolve("distribution/src/main/bin/instdep")));
    Files.createFile(Files.createDirectory(home.resolve("lib")).resolve("instdep.jar"));
    for (String version : List.of("1.8", "11", "17", "25")) {
      script(directory.resolve(version + "/bin/java"), JAVA);
      Files.writeString(directory.resolve(version + "/release"), "JAVA_VERSION=" + version + "\n");
    }
    script(
        directory.resolve("shim/bin/java"), "#!/bin/sh\nexec \"$PWD/$CHOSEN/bin/java\" \"$@\"\n");
  }

  private static void script(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, text).toFile().setExecutable(true)).isTrue();
  }

  private Outcome run(String jdk, String variable, String value) {
    return Outcome.of(
        directory,
        Map.of("JAVA_HOME", directory.resolve(jdk).toString(), variable, value),
        home.resolve("bin/instdep"));
  }

  private Outcome run(String jdk) {
    return run(jdk, "INSTDEP_OPTS", "");
  }

  private static void assertFails(Outcome outcome, String cause) {
    assertThat(outcome.status()).isEqualTo(3);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).hasLineCount(1).startsWith("instdep: ").contains(cause);
  }

  @Test
  void aShimGetsTheArchiveOfTheJdkThatItChooses() throws IOException {
    for (String version : List.of("25", "17", "25", "17")) {
      assertThat(run("shim", "CHOSEN", version))
          .isEqualTo(new Outcome(1, "Java " + version + ", archive " + version, ""));
    }
    assertThat(run("25").out()).isEqualTo("Java 25, archive 25");
    assertThat(Files.readAllLines(directory.resolve("25/dumps"))).hasSize(1);
  }

  @Test
  void aJdkUpdatedInPlaceGetsANewArchive() throws IOException {
    run("17");
    Files.writeString(directory.resolve("17/release"), "JAVA_VERSION=21\n");
    assertThat(run("17").out()).isEqualTo("Java 21, archive 21");
    assertThat(home.resolve("cache").toFile().list()).hasSize(1);
  }

  @Test
  void theArchiveGivesWayToOptionsThatRuleItOut() {
    assertThat(run("25", "JAVA_TOOL_OPTIONS", "-Xshare:off").out()).endsWith("archive none");
    assertThat(run("25", "INSTDEP_OPTS", "-Xshare:off").out()).endsWith("archive none");
    assertThat(run("25", "INSTDEP_OPTS", "-Xmx1g").out()).endsWith("archive 25");
  }

  @Test
  void aJvmThatCannotRunItExitsWithThreeAndOneLine() throws IOException {
    assertFails(run("1.8"), "is Java 8; install a JDK, version 17");
    assertFails(run("shim", "CHOSEN", "11"), "is Java 11");
    assertFails(run("shim", "CHOSEN", "absent"), "does not start");
    assertFails(run("absent"), "no Java found");
    assertFails(run("17", "INSTDEP_OPTS", "-Xbad"), "Unrecognized option: -Xbad");
    Files.delete(home.resolve("lib/instdep.jar"));
    assertFails(run("17"), "instdep.jar");
  }
}
