package instdep.cli.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** A source file as javac understands it, which owes nothing to instdep's own front end. */
record Javac(String text, CompilationUnitTree unit, Trees trees) {
  /** Parses and type-checks texts, by file name, and fails if there is an error. */
  static List<Javac> check(Map<String, String> texts) throws IOException {
    List<JavaFileObject> files = new ArrayList<>();
    texts.forEach(
        (name, text) ->
            files.add(
                new SimpleJavaFileObject(
                    URI.create("memory:///" + name), JavaFileObject.Kind.SOURCE) {
                  @Override
                  public CharSequence getCharContent(boolean ignoreErrors) {
                    return text;
                  }
                }));
    DiagnosticCollector<JavaFileObject> problems = new DiagnosticCollector<>();
    JavacTask task =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(
                    null, null, problems, List.of("-proc:none", "-nowarn", "-cp", ""), null, files);
    List<Javac> units = new ArrayList<>();
    for (CompilationUnitTree unit : task.parse()) {
      units.add(
          new Javac(
              unit.getSourceFile().getCharContent(true).toString(), unit, Trees.instance(task)));
    }
    task.analyze();
    assertThat(problems.getDiagnostics())
        .filteredOn(d -> d.getKind() == javax.tools.Diagnostic.Kind.ERROR)
        .isEmpty();
    return units;
  }

  int start(Tree tree) {
    return (int) trees.getSourcePositions().getStartPosition(unit, tree);
  }

  /** Negative for code that javac made up. */
  int end(Tree tree) {
    return (int) trees.getSourcePositions().getEndPosition(unit, tree);
  }

  String text(Tree tree) {
    return text.substring(start(tree), end(tree));
  }
}
