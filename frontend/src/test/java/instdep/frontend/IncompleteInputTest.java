package instdep.frontend;

import static instdep.frontend.LoweringTest.all;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import instdep.frontend.effects.Effects;
import instdep.frontend.lowering.Dispatch;
import instdep.frontend.lowering.Lowering;
import instdep.frontend.symbols.ClassTable;
import instdep.frontend.symbols.JType;
import instdep.frontend.tree.Census;
import instdep.frontend.tree.Closure;
import instdep.frontend.tree.Routine;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Diagnostic;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.SourceFile;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.testkit.ModelPrinter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is missing or wrong in the input costs precision, and never an effect. */
class IncompleteInputTest {
  @TempDir Path directory;

  private static Program lower(String text) {
    Program program = Frontend.lower("T.java", text);
    assertThat(ModelValidator.faults(program)).isEmpty();
    return program;
  }

  private Path write(String name, String text) throws IOException {
    Path file = directory.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  @Test
  void missingImportsGiveOpaqueCallsAndKeepLoops() {
    Program program =
        lower(
            "import x.M; class T { void f(M m, int[] a) { for (var e : m.all(a)) { m.count++; M.run(() -> { for (int i : a) {} }); } } }");
    assertThat(all(program, "T.f", Stmt.Opaque.class))
        .map(Stmt.Opaque::cause)
        .contains(
            "the unresolved call to all",
            "the unresolved field count",
            "the unresolved call to run");
    assertThat(all(program, "T.f", Stmt.Opaque.class).get(0).operands())
        .map(Expr::type)
        .containsExactly(Type.Special.UNRESOLVED, new Type.Array(Type.Primitive.INT));
    assertThat(all(program, "T.f", Stmt.Loop.class)).hasSize(1);
    assertThat(all(program, "T.f.lambda", Stmt.Loop.class)).hasSize(1);
  }

  @Test
  void anUncertainOverloadCallsEveryCandidate() {
    Program program =
        lower(
            "class T { void g(int x) {} void g(String x) {} void g(int x, int y) {} void f(M m) { g(m.get()); } }");
    assertThat(all(program, "T.f", Stmt.Call.class))
        .map(call -> call.targets().toString())
        .containsExactlyInAnyOrder("[T.g(int)]", "[T.g(java.lang.String)]");
  }

  @Test
  void aMissingSuperclassMayHaveABetterOverload() {
    Program program = lower("class T extends M { void g(long x) {} void f() { g(1L); g(1); } }");
    assertThat(all(program, "T.f", Stmt.Call.class))
        .map(call -> call.span().text())
        .containsExactly("g(1L)");
    assertThat(all(program, "T.f", Stmt.Opaque.class))
        .map(opaque -> opaque.span().text() + opaque.operands())
        .singleElement()
        .asString()
        .startsWith("g(1)[this#0");
  }

  @Test
  void anUnresolvedCallMayReachAPrivateMethod() {
    Program program =
        lower("class T { private void g() {} private void h() {} void f(M m) { m.get().g(); } }");
    assertThat(program.procedures().stream().filter(Procedure::isPrivate).map(Procedure::name))
        .containsExactly("T.h");
  }

  @Test
  void aLambdaOfUnknownTypeMayImplementASourceInterface() {
    Program program =
        lower(
            "class T { interface I { void m(int x); } I one = x -> {}; void f(M m, I i) { m.add(x -> {}); i.m(0); } }");
    assertThat(all(program, "T.f", Stmt.Call.class))
        .map(Stmt.Call::foreign)
        .containsExactly("T.I.m");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "class T extends U {} class U extends T { void f() { toString(); } }",
        "class T<A extends B, B extends A> { void f(A a) { a.g(); } }",
        "class T { static final int A = T.B + 1, B = T.A; int f() { return A; } }",
        "class T { int x; static void f() { x = 1; break; } }",
        "class T { void g() {} void f() { int x = g() + 1; x = g(); f(g()); } }",
        "class T { void f() {} void f() { 1 = 2; long x = 99999999999999999999; } }",
        "class T { void f(Runnable r) { int x = () -> 1; r = (a, b) -> a; r = x::y; } }"
      })
  void codeThatDoesNotCompileStillLowers(String text) {
    assertThat(lower(text).procedures()).isNotEmpty();
  }

  @Test
  void anExpressionThatCannotBeTypedKeepsItsParts() {
    // The operator that stands for Math.min finds no second operand.
    Program program =
        lower(
            "package java.lang; class Math { static int min(Runnable r) { return 0; } int f(int[] a) { return min(() -> { for (int i : a) {} }); } }");
    assertThat(all(program, "Math.f", Stmt.Opaque.class))
        .singleElement()
        .matches(
            opaque ->
                opaque.cause().contains("could not be typed") && opaque.operands().size() == 2);
    assertThat(program.procedures()).filteredOn(p -> p.kind() == Procedure.Kind.LAMBDA).hasSize(1);
    assertThat(all(program, "Math.f.lambda", Stmt.Loop.class)).hasSize(1);
  }

  @Test
  void aFailureInLoweringCostsOneProcedure() {
    ClassTable table = new ClassTable(ClassLoader.getPlatformClassLoader());
    Span span = new Span(new SourceFile("T.java", "x"), 0, 1);
    Tree broken = new Tree.Pure(List.of(), operands -> operands.get(0), JType.Primitive.INT, span);
    Routine routine =
        new Routine(
            new Procedure.Id("T.f()"),
            "T.f",
            new Closure(table.object().symbol(), null),
            Procedure.Kind.METHOD,
            false,
            false,
            List.of(),
            broken.type(),
            new Step.Return(broken, span),
            Set.of(),
            span);
    Lowering.Outcome outcome =
        Lowering.lower(
            routine, new Dispatch(table, Effects.load(List.of()), List.of(), Census.of(List.of())));
    assertThat(ModelPrinter.print(outcome.procedure()))
        .contains("opaque \"an internal error in reading T.f\" (this#0)");
    assertThat(outcome.failure())
        .get()
        .matches(error -> error.severity() == Diagnostic.Severity.ERROR);
  }

  @Test
  void aSyntaxErrorNamesItsPlace() {
    assertThatThrownBy(() -> Frontend.lower("T.java", "class T {\n int x }"))
        .hasMessageStartingWith("T.java:2:");
  }

  @Test
  void aClassDeclaredTwiceIsReported() throws IOException {
    Path first = write("a/T.java", "package p; class T { void f() {} }");
    Path second = write("b/T.java", "package p;\nclass T { void g() {} }");
    Frontend.Result result = Frontend.read(List.of(first, second), null, List.of(), List.of());
    assertThat(result.diagnostics())
        .singleElement()
        .matches(
            d ->
                d.file().equals(second.toString())
                    && d.line() == 2
                    && d.message().contains("p.T is already declared at " + first));
    assertThat(result.program().procedures())
        .map(Procedure::name)
        .containsExactlyInAnyOrder("T.T", "T.f");
  }

  @Test
  void theClassPathSuppliesTypesAndConstantsWithoutRunning() throws IOException {
    Path library =
        write(
            "lib/Lib.java",
            "public class Lib { static { if (true) throw new Error(); } public static final int SIZE = 12; public int[] cells; public Lib next() { return this; } }");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", library.toString()))
        .isZero();
    Path source = write("T.java", "class T { int f(Lib l) { return l.next().cells[Lib.SIZE]; } }");
    Frontend.Result result =
        Frontend.read(
            List.of(source),
            null,
            List.of(library.getParent(), directory.resolve("absent.jar")),
            List.of());
    assertThat(ModelPrinter.print(result.program()))
        .contains("the call to Lib.next, whose effects are not known", ".cells", "[12]");
    assertThat(result.diagnostics())
        .map(Diagnostic::message)
        .containsExactly("no such file or directory on the class path");
  }

  @Test
  void theOrderOfThreadsDoesNotShow() {
    List<Path> cases = List.of(SemanticsTest.ROOT.resolve("cases/heap"), SemanticsTest.PROGRAMS);
    Supplier<String> text =
        () -> ModelPrinter.print(Frontend.read(cases, null, List.of(), List.of()).program());
    assertThat(text.get()).isNotEmpty().isEqualTo(text.get());
  }
}
