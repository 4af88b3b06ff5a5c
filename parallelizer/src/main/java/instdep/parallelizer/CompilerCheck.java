package instdep.parallelizer;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;
import javax.tools.ToolProvider;

/** Lets javac check sources in memory. It writes nothing, and runs no annotation processor. */
final class CompilerCheck {
  /** An error at an offset of a file. The path is empty if it concerns no file. */
  record Problem(String path, int offset, String message) {}

  private static final class Text extends SimpleJavaFileObject {
    final String path;
    final String text;

    Text(int number, String path, String text) {
      super(URI.create("memory:///" + number + Kind.SOURCE.extension), Kind.SOURCE);
      this.path = path;
      this.text = text;
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return text;
    }

    @Override
    public boolean isNameCompatible(String simpleName, Kind kind) {
      return !simpleName.equals("module-info")
          && (!simpleName.equals("package-info") || path.endsWith("package-info.java"));
    }
  }

  private CompilerCheck() {}

  /** The errors in the texts, which are given by path. Not to have a compiler is one. */
  static List<Problem> errors(Map<String, String> texts, List<Path> classpath) {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    if (compiler == null) {
      return List.of(new Problem("", 0, "this Java has no compiler"));
    }
    List<Text> units = new ArrayList<>();
    texts.forEach(
        (path, text) -> {
          if (!path.endsWith("module-info.java")) {
            units.add(new Text(units.size(), path, text));
          }
        });
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, null)) {
      files.setLocationFromPaths(StandardLocation.CLASS_PATH, classpath);
      files.setLocationFromPaths(StandardLocation.SOURCE_PATH, List.of());
      List<String> options = List.of("-proc:none", "-nowarn", "-Xlint:none", "-Xmaxerrs", "10000");
      ((JavacTask) compiler.getTask(Writer.nullWriter(), files, found, options, null, units))
          .analyze();
    } catch (IOException | IllegalStateException | IllegalArgumentException e) {
      return List.of(new Problem("", 0, "javac failed: " + e.getMessage()));
    }
    return found.getDiagnostics().stream()
        .filter(problem -> problem.getKind() == Diagnostic.Kind.ERROR)
        .map(
            problem ->
                new Problem(
                    problem.getSource() instanceof Text unit ? unit.path : "",
                    (int) problem.getPosition(),
                    problem.getMessage(Locale.ROOT).lines().findFirst().orElse("")))
        .toList();
  }
}
