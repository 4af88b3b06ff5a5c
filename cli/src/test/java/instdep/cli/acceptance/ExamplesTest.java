package instdep.cli.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.Input;
import instdep.api.Instdep;
import instdep.api.Region;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.api.VerifyOptions;
import instdep.cli.Run;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each example prints what it should, and its site gets the verdict that the README gives it. */
class ExamplesTest {
  private record Example(String name, String siteText, String verdict, String output) {
    @Override
    public String toString() {
      return name;
    }
  }

  @TempDir static Path classes;

  static List<Example> examples() {
    return List.of(
        new Example("BuildHeap", "build(heap, 2", "parallel", "[10, 9, 7, 8, 5, 6, 3, 1, 4, 2]"),
        new Example(
            "Hanoi",
            "move(discs - 1, from",
            "sequential",
            "disc 1: A to B\ndisc 2: A to C\ndisc 1: B to C"),
        new Example("Integrate", "area(a, mid", "parallel", "pi is about 3.1415927"),
        new Example("MatrixProduct", "for (int i", "parallel", "[[58.0, 64.0], [139.0, 154.0]]"),
        new Example("Memo", "fibonacci(n - 1)", "sequential", "12586269025"),
        new Example(
            "MergeSort",
            "sort(a, buffer, lo, mid)",
            "parallel",
            "[4, 5, 8, 9, 15, 23, 26, 31, 33, 35, 62, 64, 84, 93, 97]"),
        new Example("PrefixSums", "for (int i", "sequential", "[3, 4, 8, 9, 14, 23, 25, 31]"),
        new Example("Queens", "F: for", "conditional privatize reduction", "92 solutions"),
        new Example(
            "QuickSort",
            "sort(a, lo, pivot",
            "parallel",
            "[1, 4, 8, 18, 27, 28, 35, 36, 45, 52, 82, 90]"),
        new Example(
            "Scatter", "for (int i", "conditional distinct range", "[1.5, 3.5, 0.0, 0.5, 2.5]"),
        new Example(
            "Stencil",
            "for (int i",
            "conditional distinct",
            "[0.0, 27.0, 56.0, 70.0, 56.0, 27.0, 0.0]"),
        new Example("TreeUpdate", "scale(node.left", "conditional tree", "6048"),
        new Example("WordLengths", "lengths.add", "race", "[1, 4, 2, 4, 2, 3]"));
  }

  @BeforeAll
  static void compile() {
    Stream<String> sources =
        examples().stream().map(example -> Run.example(example.name()).toString());
    String[] arguments =
        Stream.concat(
                Stream.of(
                    "-proc:none", "-cp", "", "-Xlint:all", "-Werror", "-d", classes.toString()),
                sources)
            .toArray(String[]::new);
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();
  }

  @Test
  void noneIsLeftOut() throws IOException {
    try (Stream<Path> files = Files.list(Run.ROOT.resolve("examples"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".java")))
          .containsExactlyInAnyOrderElementsOf(
              examples().stream().map(example -> Run.example(example.name())).toList());
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("examples")
  void printsItsResult(Example example) throws Exception {
    PrintStream standard = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()}, null)) {
      System.setOut(new PrintStream(printed, true));
      loader
          .loadClass(example.name())
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(standard);
    }
    assertThat(printed.toString()).isEqualToNormalizingNewlines(example.output() + "\n");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("examples")
  void getsItsVerdict(Example example) {
    List<Input> inputs = List.of(Input.of(Run.example(example.name())));
    Predicate<SourceRange> isMeant = at -> at.file().line(at.line()).contains(example.siteText());
    if (example.verdict().equals("race")) {
      assertThat(Instdep.create().verify(inputs, VerifyOptions.defaults()).regions())
          .filteredOn(Region::fails)
          .singleElement()
          .matches(region -> isMeant.test(region.position()));
      return;
    }
    Site site =
        Instdep.create().read(inputs).analyze().sites().stream()
            .filter(s -> isMeant.test(s.position()))
            .findFirst()
            .orElseThrow();
    String needs =
        site.needs().stream()
            .map(need -> " " + need.kind())
            .distinct()
            .sorted()
            .collect(Collectors.joining());
    assertThat(site.verdict() + needs).as(site.reason()).isEqualTo(example.verdict());
  }
}
