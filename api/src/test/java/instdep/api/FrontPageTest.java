package instdep.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example in the comment of {@link Instdep}, which the manual repeats, compiles and runs. */
class FrontPageTest {
  private static final Path ROOT = Path.of(System.getProperty("instdep.root"));

  @Test
  void theExamplePrintsWhatTheManualSays(@TempDir Path scratch) throws Exception {
    String example =
        between("<pre>{@code\n", " * }</pre>", "api/src/main/java/instdep/api/Instdep.java")
            .replaceAll("(?m)^ \\* ", "");
    assertThat(between("```java\n", "```", "docs/api.md")).isEqualTo(example);
    String body = example.replace("Path.of(\"", "root.resolve(\"").replace("System.out", "out");
    Path source =
        Files.writeString(
            scratch.resolve("Page.java"),
            "import instdep.api.*; public class Page { public static void run(java.nio.file.Path root, java.io.PrintStream out) {"
                + body
                + "} }");
    Path api = Path.of(Instdep.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", api.toString(), source.toString()))
        .isZero();
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {scratch.toUri().toURL()}, getClass().getClassLoader())) {
      loader
          .loadClass("Page")
          .getMethod("run", Path.class, PrintStream.class)
          .invoke(null, ROOT, new PrintStream(printed, true));
    }
    assertThat(printed.toString())
        .isEqualToNormalizingNewlines(between("```text\n", "```", "docs/api.md"));
  }

  private static String between(String start, String end, String file) throws IOException {
    Matcher matcher =
        Pattern.compile("(?s)" + Pattern.quote(start) + "(.*?)" + Pattern.quote(end))
            .matcher(Files.readString(ROOT.resolve(file)).replace("\r\n", "\n"));
    assertThat(matcher.find()).as("%s has %s", file, start).isTrue();
    return matcher.group(1);
  }
}
