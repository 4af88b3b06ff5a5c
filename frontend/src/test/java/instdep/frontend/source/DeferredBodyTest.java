package instdep.frontend.source;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.stmt.BlockStmt;
import instdep.frontend.Frontend;
import instdep.model.SourceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeferredBodyTest {
  /** Lists the nodes with their ranges, and counts the bodies that were deferred. */
  private static int list(Node node, List<String> into) {
    int[] deferred = {0};
    Consumer<Node> visit =
        open -> {
          into.add(open.getClass().getSimpleName() + open.getRange());
          deferred[0] += open == node ? 0 : 1;
          List.copyOf(open.getChildNodes()).forEach(child -> deferred[0] += list(child, into));
        };
    if (node instanceof BlockStmt block) {
      DeferredBody.open(block, visit::accept);
    } else {
      visit.accept(node);
    }
    return deferred[0];
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "2 # class A { A() { this(1); } A(int x) throws Error { super(); var y = x; } }",
        "2 # class A { void f() { g(\"}\", '{', \"\\\"}\"); } /* } */ void g() { f(); } }",
        "1 # `class A { String f() { return \"\"\"\n }\"\n \"\"\" + 1; } void g() {} }`",
        "1 # class A { Object o = new A() { int f() { return 1; } }; int g() { return \\u0032; } }",
        "1 # class A { static { if (true) { f(); } } @B({1}) static void f() { f(); } }",
        "2 # record A(int x) { A { if (x > 0) { x++; } } int f() { return x; } record B() { void g() { g(); } } }",
        "1 # interface A { int[] X = {1}, Y = {2}; void f(); default void g() { f(); } }",
        "0 # enum A { B(1) { void f() { f(); } }; A(int x) { x++; } }",
        "0 # class A { void record(int x) { if (x > 0) { x++; } } }",
        "0 # class A { void f() { enum E { X } } void g() { f(); } }"
      })
  void theTreeIsThatOfTheWholeFile(int deferred, String text) throws Rejection {
    SourceFile source = new SourceFile("A.java", text);
    List<String> whole = new ArrayList<>();
    List<String> inParts = new ArrayList<>();
    list(SyntaxTrees.parse(source), whole);
    assertThat(list(SyntaxTrees.outline(source), inParts)).isEqualTo(deferred);
    assertThat(inParts).isEqualTo(whole);
  }

  @Test
  void aFileWithAMalformedBodyIsLeftOut(@TempDir Path directory) throws IOException {
    Files.writeString(directory.resolve("A.java"), "class A {\n  static void f() { int x = ; }\n}");
    Files.writeString(directory.resolve("B.java"), "class B { void g() { A.f(); } }");
    Frontend.Result result = Frontend.read(List.of(directory), null, List.of(), List.of());
    assertThat(result.diagnostics().get(0).message()).startsWith("syntax error: unexpected ';'");
    assertThat(result.diagnostics().get(0).line()).isEqualTo(2);
    assertThat(result.program().procedures()).allMatch(each -> each.name().startsWith("B."));
  }
}
