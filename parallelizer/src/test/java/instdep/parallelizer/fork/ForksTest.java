package instdep.parallelizer.fork;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the whole support class, and runs each method of {@code ForksChecks} against it. */
class ForksTest {
  @TestFactory
  Stream<DynamicTest> checks(@TempDir Path directory) throws Exception {
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "--release", "11", "-Xlint:all,-path", "-Werror"));
    // The checks make their own sites, and must fork on one core too.
    String support =
        SupportClass.whole()
            .replace("private Forks(", "Forks(")
            .replace("Runtime.getRuntime().availableProcessors()", "3")
            .replace("System.nanoTime()", "ForksChecks.now()")
            .replace("ForkJoinPool.commonPool()", "ForksChecks.POOL");
    arguments.add(Files.writeString(directory.resolve("Forks.java"), support).toString());
    try (InputStream in = ForksTest.class.getResourceAsStream("ForksChecks.java")) {
      arguments.add(
          Files.write(directory.resolve("ForksChecks.java"), in.readAllBytes()).toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
    URLClassLoader loader = new URLClassLoader(new URL[] {directory.toUri().toURL()}, null);
    loader.setDefaultAssertionStatus(true);
    Class<?> checks = loader.loadClass("ForksChecks");
    return Stream.of(checks.getMethods())
        .filter(method -> method.getDeclaringClass() == checks)
        .map(
            method ->
                DynamicTest.dynamicTest(
                    method.getName(),
                    () -> {
                      try {
                        method.invoke(null);
                      } catch (InvocationTargetException e) {
                        throw e.getCause();
                      }
                    }));
  }
}
