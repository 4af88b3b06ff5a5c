package instdep.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.frontend.source.ParsedFile;
import instdep.frontend.source.Sources;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Names, constants and overloads resolve as in javac, and the model is well formed. */
class ResolutionTest {
  private static final Path LIBRARIES = SemanticsTest.ROOT.resolve("target/libraries");
  private static final String GUAVA = "guava-33.4.8-jre-sources.jar";

  private static void check(int atLeast, Path... inputs) {
    Sources sources = Sources.read(List.of(inputs), null);
    assertThat(sources.diagnostics()).isEmpty();
    JavacOracle.Comparison result = JavacOracle.compare(sources, List.of());
    assertThat(result.wrong()).isEmpty();
    assertThat(result.unresolved()).isEmpty();
    assertThat(result.agreed()).isGreaterThan(atLeast);
    assertThat(ModelValidator.faults(Frontend.lower(sources, List.of(), List.of()).program()))
        .isEmpty();
  }

  @Test
  void finePoints() {
    check(
        400,
        Stream.of("Scopes.java", "Control.java", "Instances.java")
            .map(SemanticsTest.PROGRAMS::resolve)
            .toArray(Path[]::new));
  }

  @Test
  void cases() {
    check(3000, SemanticsTest.ROOT.resolve("cases"));
  }

  /** A call that is left open must still have javac's choice among its candidates. */
  private static void checkMostly(Sources sources, int atLeast, int openPerThousand) {
    String annotations =
        Stream.of(
                LIBRARIES.resolve("error_prone_annotations-2.36.0.jar"),
                LIBRARIES.resolve("j2objc-annotations-3.0.0.jar"),
                System.getProperty("java.class.path"))
            .map(Object::toString)
            .collect(Collectors.joining(File.pathSeparator));
    JavacOracle.Comparison result = JavacOracle.compare(sources, List.of("-cp", annotations));
    System.out.printf(
        "%s: %d agree, %d differ, %d left open%n",
        sources.files().get(0), result.agreed(), result.wrong().size(), result.unresolved().size());
    assertThat(result.wrong()).isEmpty();
    assertThat(result.agreed()).isGreaterThan(atLeast);
    assertThat(result.unresolved()).hasSizeLessThan(1 + result.agreed() * openPerThousand / 1000);
  }

  @Test
  void generatedOverloads() {
    for (int seed = 0; seed < Integer.getInteger("instdep.overloads", 1); seed++) {
      checkMostly(Sources.parse("Sets.java", new OverloadSets(seed).program(150)), 500, 100);
    }
  }

  @Test
  void guavasBasePackage(@TempDir Path directory) throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(LIBRARIES.resolve(GUAVA));
        Stream<Path> entries = Files.walk(jar.getPath("com/google/common"))) {
      for (Path entry : entries.toList()) {
        if (entry.toString().matches(".*/(base|annotations)/\\w+\\.java")) {
          Files.copy(entry, directory.resolve(entry.getFileName().toString()));
        }
      }
    }
    checkMostly(Sources.read(List.of(directory), null), 4000, 2);
  }

  @ParameterizedTest
  @EnabledIfSystemProperty(named = "instdep.libraries", matches = "true")
  @ValueSource(
      strings = {
        GUAVA + " failureaccess-1.0.3-sources.jar",
        "commons-math3-3.6.1-sources.jar",
        "fastutil-core-8.5.18-sources.jar"
      })
  void wholeLibraries(String jars) {
    Sources all = Sources.read(Stream.of(jars.split(" ")).map(LIBRARIES::resolve).toList(), null);
    List<ParsedFile> classes =
        all.files().stream().filter(file -> !file.name().endsWith("module-info.java")).toList();
    checkMostly(new Sources(classes, all.diagnostics()), 50_000, 2);
  }

  @Test
  void protectedMethodsAreCalledOnlyOnTheCallersOwnKind() {
    Sources base =
        Sources.parse(
            "p/A.java",
            """
            package p;
            public class A {
              public A(long i) {} protected A(int i) {}
              protected void put(int i) {} void own(int i) {}
              static void use(q.Main m) { m.own(1); }
            }
            """);
    Sources heir =
        Sources.parse(
            "q/Main.java",
            """
            package q;
            public class Main extends p.A {
              Main() { super(1); new p.A(1); }
              public void own(long i) {} void put(long i) {}
              static class Y extends p.A { Y() { super(1); } void put(long i) {} }
              void run(Y y, Main m) { y.put(1); m.put(1); put(1); super.put(1); }
            }
            """);
    checkMostly(new Sources(List.of(base.files().get(0), heir.files().get(0)), List.of()), 9, 0);
  }

  @Test
  void jama() {
    check(5000, LIBRARIES.resolve("jama-1.0.3-sources.jar"));
  }
}
