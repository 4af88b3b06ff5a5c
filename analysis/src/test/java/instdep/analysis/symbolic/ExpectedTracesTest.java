package instdep.analysis.symbolic;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import instdep.analysis.heap.Heap;
import instdep.frontend.Frontend;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.testkit.Expected;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each {@code X.java} in the resources evaluates to the {@code X.trace} beside it. */
class ExpectedTracesTest {
  private static final Path INPUTS =
      Path.of(System.getProperty("instdep.root"), "analysis/src/test/resources/symbolic");

  static List<String> inputs() throws IOException {
    try (Stream<Path> files = Files.list(INPUTS)) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".java"))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void evaluatesAsExpected(String name) throws IOException {
    Program program = Frontend.lower(name, Files.readString(INPUTS.resolve(name)));
    SymbolicEvaluation evaluation = new SymbolicEvaluation(program, Heap.of(program));
    String actual =
        program.procedures().stream()
            .filter(procedure -> procedure.kind() == Procedure.Kind.METHOD)
            .map(procedure -> TracePrinter.print(evaluation.trace(procedure)))
            .collect(joining("\n"));
    assertThat(actual)
        .isEqualTo(Expected.text(INPUTS.resolve(name.replace(".java", ".trace")), actual));
  }
}
