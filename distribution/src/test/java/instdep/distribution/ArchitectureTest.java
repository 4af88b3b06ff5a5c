package instdep.distribution;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.Location;
import com.tngtech.archunit.core.importer.Locations;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The shape of the code: no cycles, modules in layers, and each library in its place. */
class ArchitectureTest {
  private static final Path ROOT = Path.of(System.getProperty("instdep.root"));
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "JavaParser", "com.github.javaparser",
          "ASM", "org.objectweb.asm",
          "BRICS", "dk.brics",
          "Z3", "com.microsoft.z3",
          "picocli", "picocli",
          "Jackson", "com.fasterxml.jackson",
          "ELK", "org.eclipse.elk");

  /** The plugin is on no class path but its own, so its classes are read where they were built. */
  private static final Path PLUGIN = ROOT.resolve("maven-plugin/target/classes");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(
              location -> !location.contains("test-classes") && !location.contains("-test-"))
          .importLocations(
              Stream.concat(
                      Locations.ofPackage("instdep").stream(),
                      Stream.of(PLUGIN).filter(Files::exists).map(Location::of))
                  .toList());

  @Test
  void packagesHaveNoCycles() {
    slices().matching("instdep.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  /** The rows of the architecture page's table: each module, and what it names as used. */
  private static Map<String, List<String>> table() throws IOException {
    Map<String, List<String>> uses = new TreeMap<>();
    String section =
        Files.readString(ROOT.resolve("docs/architecture.md"))
            .split("\n## Modules\n")[1]
            .split("\n## ")[0];
    for (String row : section.lines().filter(line -> line.startsWith("| `")).toList()) {
      String[] cells = row.split("\\|", -1);
      uses.put(cells[1].strip().replace("`", ""), List.of(cells[3].strip().split(", ")));
    }
    return uses;
  }

  private static String packageOf(String module) {
    return LIBRARIES.getOrDefault(module, "instdep." + module.replaceAll("control-|-plugin", ""))
        + "..";
  }

  @Test
  void theArchitecturePageHasEveryModule() throws IOException {
    assertThat(table().keySet())
        .containsExactlyInAnyOrderElementsOf(
            Pattern.compile("<module>(.*)</module>")
                .matcher(Files.readString(ROOT.resolve("pom.xml")))
                .results()
                .map(module -> module.group(1))
                .toList());
  }

  private static Set<String> modules() throws IOException {
    return table().keySet();
  }

  /** The benchmarks come after this module, and may use all the others. */
  static Stream<String> checkedModules() throws IOException {
    return modules().stream()
        .filter(module -> !module.equals("benchmarks"))
        .filter(module -> Files.exists(PLUGIN) || !module.equals("maven-plugin"));
  }

  @ParameterizedTest
  @MethodSource("checkedModules")
  void aModuleUsesOnlyWhatTheArchitecturePageGivesIt(String module) throws IOException {
    Set<String> forbidden = new TreeSet<>(modules());
    forbidden.addAll(LIBRARIES.keySet());
    forbidden.remove(module);
    forbidden.removeAll(table().get(module));
    noClasses()
        .that()
        .resideInAPackage(packageOf(module))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            forbidden.stream().map(ArchitectureTest::packageOf).toArray(String[]::new))
        .check(CLASSES);
  }

  @Test
  void noSimpleNameServesMoreThanTwoFiles() throws IOException {
    assertThat(
            sources("main", "test").stream()
                .filter(file -> !file.endsWith("package-info.java"))
                .collect(Collectors.groupingBy(Path::getFileName))
                .values())
        .isNotEmpty()
        .filteredOn(files -> files.size() > 2)
        .isEmpty();
  }

  @Test
  void everyPackageButTheApiIsMarkedInternal() throws IOException {
    assertThat(sources("main").stream().map(Path::getParent).distinct())
        .filteredOn(directory -> !directory.endsWith("instdep/api"))
        .isNotEmpty()
        .allSatisfy(
            directory ->
                assertThat(directory.resolve("package-info.java")).content().contains("Internal."));
  }

  private static List<Path> sources(String... kinds) throws IOException {
    List<Path> sources = new ArrayList<>();
    for (String module : modules()) {
      for (String kind : kinds) {
        Path directory = ROOT.resolve(module).resolve("src").resolve(kind).resolve("java");
        if (Files.isDirectory(directory)) {
          try (Stream<Path> files = Files.walk(directory)) {
            files.filter(file -> file.toString().endsWith(".java")).forEach(sources::add);
          }
        }
      }
    }
    return sources;
  }
}
