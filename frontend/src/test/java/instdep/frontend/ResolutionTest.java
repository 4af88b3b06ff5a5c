package instdep.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.frontend.source.Sources;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Names, constants and overloads resolve as in javac, and the model is well formed. */
class ResolutionTest {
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

  @Test
  void jama() {
    check(5000, SemanticsTest.ROOT.resolve("target/libraries/jama-1.0.3-sources.jar"));
  }
}
