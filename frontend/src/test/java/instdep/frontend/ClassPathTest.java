package instdep.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.frontend.source.Sources;
import instdep.model.Diagnostic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** A class path entry that cannot serve says why. */
class ClassPathTest {
  @TempDir Path directory;
  private Path classes;

  @BeforeEach
  void compile() throws IOException {
    classes = directory.resolve("classes");
    Path source =
        Files.writeString(
            directory.resolve("Lib.java"),
            "package p; public class Lib { public static class Base {} public static class Heir extends Base {} public static class User { public void use(Base b) {} } }");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-d", classes.toString(), source.toString()))
        .isZero();
  }

  private List<String> warnings(String members, Path... classpath) {
    List<Diagnostic> all =
        Frontend.lower(
                Sources.parse("T.java", "class T { " + members + " }"),
                List.of(classpath),
                List.of())
            .diagnostics();
    assertThat(all).allMatch(each -> each.severity() == Diagnostic.Severity.WARNING);
    return all.stream()
        .map(each -> directory.relativize(Path.of(each.file())) + ": " + each.message())
        .toList();
  }

  private Path jar(String name, String entry, byte[] bytes) throws IOException {
    Path file = directory.resolve(name);
    Files.createDirectories(file.getParent());
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      zip.putNextEntry(new ZipEntry(entry));
      zip.write(bytes);
    }
    return file;
  }

  @Test
  void aClassThatIsTooNewNamesBothVersions() throws IOException {
    byte[] bytes = Files.readAllBytes(classes.resolve("p/Lib.class"));
    bytes[7] = 44 + 70;
    assertThat(warnings("p.Lib lib;", directory, jar("new.jar", "p/Lib.class", bytes)))
        .singleElement()
        .asString()
        .startsWith(
            "new.jar: class p.Lib is left unresolved: compiled for Java 70, but instdep runs on Java "
                + Runtime.version().feature());
  }

  @Test
  void aMissingDependencyIsNamedOnce() throws IOException {
    Files.delete(classes.resolve("p/Lib$Base.class"));
    assertThat(warnings("p.Lib.Heir heir; void f(p.Lib.User u) { u.use(null); }", classes))
        .containsExactly(
            "classes: class p.Lib$Heir and 1 more are left unresolved: the class path lacks p.Lib$Base");
  }

  @Test
  void whatIsNoLibraryIsNamed() throws IOException {
    assertThat(
            warnings(
                "Lib lib;",
                Files.writeString(directory.resolve("page.jar"), "<html>"),
                jar("sources.jar", "A.java", new byte[0]),
                classes.resolve("p")))
        .satisfiesExactly(
            line -> assertThat(line).startsWith("page.jar: left off the class path"),
            line -> assertThat(line).startsWith("sources.jar: holds sources"),
            line -> assertThat(line).contains("class Lib", "not the root of its packages"));
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aWildcardStandsForTheJarsOfADirectory() throws IOException {
    byte[] bytes = Files.readAllBytes(classes.resolve("p/Lib.class"));
    Path second = jar("lib/b.JAR", "p/Lib.class", bytes);
    Path first = jar("lib/a.jar", "README", bytes);
    jar("lib/c.zip", "README", bytes);
    assertThat(ClassPath.expand(List.of(classes, directory.resolve("lib/*"))))
        .containsExactly(classes, first, second);
    assertThat(warnings("", directory.resolve("lib/*"), classes.resolve("*")))
        .containsExactly("classes/*: this class path entry matches no jar");
  }
}
