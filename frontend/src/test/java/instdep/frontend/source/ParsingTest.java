package instdep.frontend.source;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.javaparser.JavaParser;
import com.github.javaparser.ParserConfiguration;
import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.Node;
import com.github.javaparser.ast.body.EnumDeclaration;
import com.github.javaparser.ast.body.TypeDeclaration;
import com.github.javaparser.ast.expr.BinaryExpr;
import com.github.javaparser.ast.expr.NameExpr;
import com.github.javaparser.ast.expr.StringLiteralExpr;
import com.github.javaparser.ast.expr.TextBlockLiteralExpr;
import com.github.javaparser.ast.stmt.LocalClassDeclarationStmt;
import com.github.javaparser.ast.type.VarType;
import instdep.model.Diagnostic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** From text to a tree with positions, or to one error. */
class ParsingTest {
  private static ParsedFile parse(String text) {
    Sources sources = Sources.parse("dir/A.java", text);
    assertThat(sources.diagnostics()).isEmpty();
    return sources.files().get(0);
  }

  private static String error(String text) {
    Sources sources = Sources.parse("A.java", text);
    assertThat(sources.files()).isEmpty();
    assertThat(sources.diagnostics()).hasSize(1);
    Diagnostic error = sources.diagnostics().get(0);
    return error.line() + ":" + error.column() + ": " + error.message();
  }

  private static List<String> outline(CompilationUnit unit) {
    return unit.findAll(Node.class).stream()
        .filter(node -> node != unit)
        .map(node -> node.getClass().getSimpleName() + node.getRange())
        .sorted()
        .toList();
  }

  private static void assertSameAsPlainParse(String text) {
    ParserConfiguration plain =
        new ParserConfiguration()
            .setLanguageLevel(ParserConfiguration.LanguageLevel.JAVA_25)
            .setAttributeComments(false);
    CompilationUnit expected = new JavaParser(plain).parse(text).getResult().orElseThrow();
    CompilationUnit actual = parse(text).unit();
    assertThat(actual).isEqualTo(expected);
    assertThat(outline(actual)).isEqualTo(outline(expected));
  }

  @Test
  void compactionChangesNeitherTreesNorPositions() throws IOException {
    try (Stream<Path> files =
        Files.walk(Path.of(System.getProperty("instdep.root"), "cases", "heap"))) {
      List<Path> cases = files.filter(Files::isRegularFile).toList();
      assertThat(cases).isNotEmpty();
      for (Path file : cases) {
        assertSameAsPlainParse(Files.readString(file));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a + + b - - c",
        "a/**/+/**/+b",
        "a - -1 + 0xE + 1e+3 - 1. / .5",
        "non - sealed",
        "(List<List<A> >) x",
        "a > b >> c >>> d",
        "\"/* \" + '\"' + \"\\\\\" + '\\'' // \"\n",
        "a\r\n\t+\rb\f",
        "\"\" + \"\"\"\n  a \\\"\"\" // b\n  \"\"\" + c",
        "gr\u00f6\u00dfe + \u53d8\u91cf"
      })
  void tokensStayApart(String expression) {
    assertSameAsPlainParse("class A { Object x = " + expression + "; }");
  }

  @Test
  void unicodeEscapesAreTranslatedEverywhereAndKeepTheirPlace() {
    ParsedFile file =
        parse(
            "class A { int x = 1 // \\u000a + \\uu0062\\u0063\n; String s = \"\\\\u0041\\u0042\"; }");
    NameExpr name = file.unit().findFirst(BinaryExpr.class).orElseThrow().getRight().asNameExpr();
    assertThat(name.getNameAsString()).isEqualTo("bc");
    assertThat(file.span(name).text()).isEqualTo("\\uu0062\\u0063");
    assertThat(file.unit().findFirst(StringLiteralExpr.class).orElseThrow().getValue())
        .isEqualTo("\\\\u0041B");
  }

  @Test
  void namesMayHoldAnyLetter() {
    String name = Character.toString(0x1D465);
    ParsedFile file = parse("class A { int x = " + name + " + a\u200bb; }");
    assertThat(file.unit().findAll(NameExpr.class))
        .extracting(NameExpr::getNameAsString)
        .containsExactly(name, "ab");
  }

  @Test
  void aTextBlockHasUnixLineEnds() {
    ParsedFile file = parse("class A {\r\n String s = \"\"\"\r\n  a\r\n  b\"\"\"; int x = y; }");
    assertThat(file.unit().findFirst(TextBlockLiteralExpr.class).orElseThrow().asString())
        .isEqualTo("a\nb");
    assertThat(file.span(file.unit().findFirst(NameExpr.class).orElseThrow()))
        .hasToString("dir/A.java:4:17");
  }

  @Test
  void enumsMayBeLocal() {
    ParsedFile file =
        parse(
            "public enum A { X; private enum B { Y { void f() { @Tag({1}) enum C implements I { Z; enum D {} } } } } }");
    TypeDeclaration<?> local =
        ParsedFile.declaredBy(file.unit().findFirst(LocalClassDeclarationStmt.class).orElseThrow());
    assertThat(file.span(local).text()).isEqualTo("@Tag({1}) enum C implements I { Z; enum D {} }");
    assertThat(local.getAnnotations()).hasSize(1);
    assertThat(local.getMember(0).asEnumDeclaration().getNameAsString()).isEqualTo("D");
    EnumDeclaration top = file.unit().getType(0).asEnumDeclaration();
    assertThat(top.isPublic()).isTrue();
    assertThat(top.getMember(0).asEnumDeclaration().isPrivate()).isTrue();
  }

  @Test
  void aCompactSourceFileIsAClassNamedAfterIt() {
    assertThat(parse("int n;\nvoid main() {}").unit().getType(0).getNameAsString()).isEqualTo("A");
  }

  @Test
  void varIsNoClass() {
    assertThat(
            parse(
                    "class A { void f() { var a = 1; for (var b : c) {} F f = (var d) -> d; if (a instanceof P(var e)) {} } }")
                .unit()
                .findAll(VarType.class))
        .hasSize(4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "// nothing",
        "class A {}\u001a",
        "open module a.b { requires transitive c; exports d to e; }",
        "@Deprecated package a;",
        "import module java.base; class A {}",
        "class A { int _ = 1; int f(int yield, int record) { return _; } }",
        "class A extends B { A(int x) { if (x < 0) throw new E(); super(x); } }",
        "sealed interface S permits A {} non-sealed class A implements S {}",
        "class A { int f(Object o) { return switch (o) { case P(int x, _) when x > 0 -> 1; case Q _, R _ -> 2; case null, default -> { yield 3; } }; } }",
        "class A { void f() { record R(int x) {} interface I {} try (var _ = g()) {} catch (E _) {} } }",
        "record R(int x) {} void main() {}",
        "static int n; enum E {} void main() {}",
        "class B {} <T> void f(T t) {} void main() {}"
      })
  void acceptsJavaOldAndNew(String text) {
    assertThat(parse(text).source().text()).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      class A {~  int x = 1~  int y; }       | 3:3: syntax error: unexpected 'int', expected ';'
      class A { void f() { g(1; } }          | 1:25: syntax error: unexpected ';', expected ')'
      class A { void f() {~}~                | 2:1: syntax error: unexpected end of file
      class { }                              | 1:7: syntax error: unexpected '{'
      class A {~ /* a                        | 2:2: syntax error: this comment is never closed
      class A { String s = "a~"; }           | 1:22: syntax error: this string is never closed
      class A { char c = 'ab'; }             | 1:22: syntax error: malformed literal or name
      class A { int # }                      | 1:15: syntax error: illegal character '#'
      class A {\u00a0}                       | 1:10: syntax error: illegal character U+00A0
      class A {} // C:\\users                | 1:17: syntax error: a Unicode escape needs four hexadecimal digits
      class A { { try {} } }                 | 1:13: syntax error: a try needs a catch, a finally or a resource
      class A { { enum E {}~ int x = ; } }   | 2:10: syntax error: unexpected ';'
      """)
  void anErrorIsOneLineAtItsToken(String text, String expected) {
    assertThat(error(text.replace('~', '\n'))).isEqualTo(expected);
  }

  @Test
  void longChainsParse() {
    assertThat(
            parse("class A { void f() { " + "if (a) b(); else ".repeat(3000) + "c(); } }")
                .unit()
                .getTypes())
        .hasSize(1);
  }

  @Test
  void limitsAreNamed() {
    assertThat(error("class A { int x = " + "(".repeat(100_000)))
        .isEqualTo("1:218: brackets are nested more than 200 deep, which is the limit");
    assertThat(error("class A { int x = " + "a + ".repeat(20_000) + "a; }"))
        .endsWith("nested more than 10000 levels deep, which is the limit");
    assertThat(error("class A { int[] x = {" + "1,".repeat(300_000) + "}; }"))
        .endsWith("more than 500000 tokens, which is the limit");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"g(() -> { | });", "new R() { void r() { | } };", "g(switch (a) { default: | });"})
  void bodiesInExpressionsAreRefusedBeforeTheyTakeForever(String open, String close) {
    assertThat(parse("class A { {" + open.repeat(10) + close.repeat(10) + "} }").unit().getTypes())
        .hasSize(1);
    assertThat(error("class A { {" + open.repeat(40) + close.repeat(40) + "} }"))
        .contains("nested too deeply to parse");
  }
}
