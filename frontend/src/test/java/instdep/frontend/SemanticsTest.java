package instdep.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.model.Program;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The model of a program computes what the program does. */
class SemanticsTest {
  static final Path ROOT = Path.of(System.getProperty("instdep.root"));
  static final Path PROGRAMS =
      ROOT.resolve("frontend/src/test/resources/instdep/frontend/semantics");

  private static Program lower(String name) throws IOException {
    Program program =
        Frontend.lower(name + ".java", Files.readString(PROGRAMS.resolve(name + ".java")));
    assertThat(ModelValidator.faults(program)).isEmpty();
    return program;
  }

  @ParameterizedTest
  @ValueSource(strings = {"Control", "Instances"})
  void agreesWithJava(String name, @TempDir Path classes) throws Exception {
    Interpreter model = new Interpreter(lower(name));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-d",
                    classes.toString(),
                    PROGRAMS.resolve(name + ".java").toString()))
        .isZero();
    Map<String, Object> expected = new TreeMap<>();
    Map<String, Object> actual = new TreeMap<>();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()}, null)) {
      for (Method method : loader.loadClass(name).getDeclaredMethods()) {
        for (int n = 0; n < 8 && method.getModifiers() == Modifier.STATIC; n++) {
          method.setAccessible(true);
          expected.put(method.getName() + n, method.invoke(null, n));
          actual.put(method.getName() + n, model.run(name + "." + method.getName(), n));
        }
      }
    }
    assertThat(actual).hasSizeGreaterThan(50).containsAllEntriesOf(expected);
  }

  @ParameterizedTest
  @CsvSource({"0, -1, 100", "1, 0, 202", "2, 1002, 104", "3, 3, 206", "4, 12, 108", "5, 1004, 210"})
  void runsNewSyntaxAsJava25Does(int n, long patterns, long prologue) throws IOException {
    Interpreter model = new Interpreter(lower("Modern"));
    assertThat(model.run("Modern.patterns", n)).isEqualTo(patterns);
    assertThat(model.run("Modern.prologue", n)).isEqualTo(prologue);
  }
}
