package instdep.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shape of the code: no cycles, modules in layers, and each library in its place. */
class ArchitectureTest {
  private static final Path ROOT = Path.of(System.getProperty("instdep.root"));
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("test-classes") && !location.contains("-test-"))
          .importPackages("instdep");

  @Test
  void packagesHaveNoCycles() {
    slices().matching("instdep.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      model        |
      frontend     | model
      automaton    | model
      transducers  | model automaton
      solver       |
      analysis     | model solver
      invariants   | model solver analysis
      dependence   | model automaton transducers solver analysis invariants
      api          | model automaton transducers solver analysis invariants dependence frontend
      parallelizer | model api frontend
      cli          | api parallelizer tracer
      """)
  void aModuleUsesOnlyThoseBelowIt(String module, String allowed) {
    List<String> forbidden =
        new ArrayList<>(
            List.of(
                "model",
                "frontend",
                "automaton",
                "transducers",
                "solver",
                "analysis",
                "invariants",
                "dependence",
                "api",
                "parallelizer",
                "tracer",
                "cli"));
    forbidden.remove(module);
    forbidden.removeAll(allowed == null ? List.of() : List.of(allowed.split(" ")));
    noClasses()
        .that()
        .resideInAPackage("instdep." + module + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            forbidden.stream().map(name -> "instdep." + name + "..").toArray(String[]::new))
        .check(CLASSES);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      com.github.javaparser | frontend parallelizer tracer
      dk.brics              | automaton
      com.microsoft.z3      | dependence
      picocli               | cli
      """)
  void aLibraryStaysInItsModules(String library, String modules) {
    noClasses()
        .that()
        .resideOutsideOfPackages(
            Arrays.stream(modules.split(" "))
                .map(name -> "instdep." + name + "..")
                .toArray(String[]::new))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library + "..")
        .check(CLASSES);
  }

  @Test
  void everyPackageButTheApiIsMarkedInternal() throws IOException {
    try (Stream<Path> files =
        Files.find(
            ROOT,
            Integer.MAX_VALUE,
            (file, attributes) ->
                ROOT.relativize(file)
                    .toString()
                    .replace('\\', '/')
                    .matches("[^/]+/src/main/java/.*\\.java"))) {
      List<Path> packages =
          files
              .map(Path::getParent)
              .distinct()
              .filter(directory -> !directory.endsWith("instdep/api"))
              .toList();
      assertThat(packages)
          .isNotEmpty()
          .allSatisfy(
              directory ->
                  assertThat(directory.resolve("package-info.java"))
                      .content()
                      .contains("Internal."));
    }
  }
}
