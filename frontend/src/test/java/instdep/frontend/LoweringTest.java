package instdep.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.frontend.source.ParsedFile;
import instdep.frontend.source.Sources;
import instdep.model.Hierarchy;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.testkit.ModelPrinter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The shapes, labels and spans that the analyses rely on. */
class LoweringTest {
  private static Program lower(String members) {
    Program program = Frontend.lower("T.java", "import java.util.*; class T {" + members + "}");
    assertThat(ModelValidator.faults(program)).isEmpty();
    return program;
  }

  private static Procedure procedure(Program program, String name) {
    return program.procedures().stream().filter(p -> p.isNamed(name)).findFirst().orElseThrow();
  }

  /** The text of the body of the method {@code f}. */
  private static String body(String members) {
    String text = ModelPrinter.print(procedure(lower(members), "T.f"));
    return text.substring(text.indexOf('\n') + 1).indent(-2);
  }

  static <S extends Stmt> List<S> all(Program program, String method, Class<S> kind) {
    List<S> found = new ArrayList<>();
    Stmt.walk(
        procedure(program, method).body(),
        statement ->
            Stream.of(statement).filter(kind::isInstance).map(kind::cast).forEach(found::add));
    return found;
  }

  private static List<String> calls(String members) {
    return all(lower(members), "T.f", Stmt.Call.class).stream()
        .map(c -> c.origin() + " " + c.targets() + (c.foreign() == null ? "" : " " + c.foreign()))
        .toList();
  }

  @Test
  void programmersLabelsNameBranchesLoopsCallsAndLeaves() {
    assertThat(
            body(
                """
        static int[] board;
        private static void f(int n, int k) {
          if (k < n) T: {
            F: for (int i = 0; i < n; i++) {
              s: board[k] = Math.abs(i);
              Q: f(n, board[k]);
            }
          }
        }"""))
        .isEqualTo(
            """
        T: if lt(k#1, n#0)
          s4: i#2 = 0
          block 0
            F/f: loop [i#3 = i#2 then i#7]
              if lt(i#3, n#0)
              else
                loop_test 0
              s: $4 = T.board
              s: $4[k#1] <- abs(i#3)
              s6: $5 = T.board
              s6: $6 = $5[k#1]
              Q: call [T.f(int,int)] (n#0, $6)
              s4_2: i#7 = add(i#3, 1)
        """);
  }

  @Test
  void madeUpLabelsAvoidWrittenOnes() {
    Program program =
        lower("void f(int n) { L: while (n > 0) n--; l: s1: n++; L: while (n > 0) n--; }");
    assertThat(all(program, "T.f", Stmt.Loop.class))
        .map(loop -> loop.label() + "/" + loop.next())
        .containsExactly("L/next1", "L_2/next1_2");
    assertThat(all(program, "T.f", Stmt.Let.class))
        .map(let -> let.label().name())
        .containsExactly("s1_2", "s1", "s1_3");
  }

  @Test
  void onlyChangedLocalsAreMerged() {
    assertThat(
            body(
                "static int f(int a, int b) { if (a > b) a = b; if (a < 0) { int t = 1; } return a > 0 && b > 0 ? a : b; }"))
        .isEqualTo(
            """
        block 0 -> a#3
          then1: if gt(a#0, b#1)
            s1: a#2 = b#1
            merge 0 with a#2
          else
            merge 0 with a#0
        then1_2: if lt(a#3, 0)
          s1_2: t#4 = 1
        return select(and_then(gt(a#3, 0), gt(b#1, 0)), a#3, b#1)
        """);
  }

  @Test
  void aLoadInALoopTestHasItsOwnExit() {
    assertThat(body("static void f(int[] a, int i) { while (i >= 0 && a[i] > 0) i--; }"))
        .isEqualTo(
            """
        block 0 -> i#5
          while1/next1: loop [i#2 = i#1 then i#4]
            if ge(i#2, 0)
            else
              loop_test 0 with i#2
            s1: $3 = a#0[i#2]
            if gt($3, 0)
            else
              loop_test 0 with i#2
            s1_2: i#4 = sub(i#2, 1)
        """);
  }

  @Test
  void spansAreExact() {
    Program program =
        lower("int n; int[] a; T t; int f(int i) { t . a[ i ] += (n); return new T().f(i); }");
    assertThat(all(program, "T.f", Stmt.Load.class))
        .map(load -> load.span().text())
        .containsExactly("t", "t . a", "t . a[ i ]", "n");
    assertThat(all(program, "T.f", Stmt.Store.class))
        .map(store -> store.span().text())
        .containsExactly("t . a[ i ]");
    assertThat(all(program, "T.f", Stmt.Call.class))
        .map(call -> call.name().text() + " in " + call.span().text())
        .containsExactly("new in new T()", "f in new T().f(i)");
  }

  @Test
  void aLibraryCollectionIsWalkedByIndex() {
    Program program =
        lower(
            "int f(List<int[]> rows) { int n = 0; for (int[] row : rows) n += row[0]; return n; }");
    assertThat(all(program, "T.f", Stmt.Call.class)).isEmpty();
    Var index = all(program, "T.f", Stmt.Loop.class).get(0).parameters().get(0).variable();
    assertThat(all(program, "T.f", Stmt.Load.class))
        .anyMatch(
            load -> load.location() instanceof Location.Element cell && cell.index() == index);
  }

  @Test
  void concatenationCallsToString() {
    assertThat(
            calls(
                "static class A { public String toString() { return null; } } static class B {} String f(A a, B b, Integer i, Object o) { return \"\" + a + b + i + o; }"))
        .containsExactly("HIDDEN [T$A.toString()]", "HIDDEN [T$A.toString()] Object.toString");
  }

  @Test
  void aClassIsInitializedOnceAndNotFromInside() {
    String other = "static class A { static int x = 1; static final int C = 2; }";
    assertThat(calls(other + "int f() { return A.x + A.x; }"))
        .containsExactly("INITIALIZER [T$A.<clinit>()]");
    assertThat(calls(other + "static int y = 1; int f() { return A.C + y; }")).isEmpty();
    Program nested =
        lower(
            "static int y = 1; class In { int own() { return y; } static int free() { return y; } }");
    assertThat(all(nested, "In.own", Stmt.Call.class)).isEmpty();
    assertThat(all(nested, "In.free", Stmt.Call.class)).hasSize(1);
  }

  @Test
  void virtualCallsListOverridesAndLambdas() {
    assertThat(
            calls(
                "interface I { void m(); } class A implements I { public void m() {} } class B extends A {} interface J { void m(); } I one = () -> {}; void f(I i, B b, J j) { i.m(); b.m(); j.m(); }"))
        .containsExactly(
            "WRITTEN [T$1lambda.lambda(), T$A.m()]", "WRITTEN [T$A.m()]", "WRITTEN [] T.J.m");
  }

  @Test
  void aSourceSubclassOfALibraryTypeIsOnePossibility() {
    String list =
        "static class L extends ArrayList<T> { public T get(int i) { return null; } } final List<T> own = new ArrayList<>(); private List<T> either = new ArrayList<>(); void g() { either = new L(); }";
    assertThat(body(list + "T f(List<T> any) { return any.get(0); }"))
        .contains("if unknown(dispatch)", "[T$L.get(int)]", "any#1[0]");
    assertThat(calls(list + "T f() { return either.get(0); }"))
        .containsExactly("WRITTEN [T$L.get(int)]");
    assertThat(
            calls(
                list
                    + "T f() { List<T> made = new ArrayList<>(); made.get(0); return own.get(0); }"))
        .isEmpty();
  }

  @Test
  void libraryCodeThatMayCallAnOverrideIsOpaque() {
    assertThat(
            body(
                "static class L extends AbstractList<T> { public T get(int i) { return null; } public int size() { return 0; } } boolean f(L l) { return l.contains(this); }"))
        .contains("which may call methods of T.L");
  }

  @Test
  void aForeignCallCoversInheritedLibraryCode() {
    assertThat(
            body(
                "static class L extends ArrayList<T> { public T get(int i) { return null; } } String f(Object o) { return o.toString(); }"))
        .contains("or Object.toString")
        .doesNotContain("opaque");
  }

  @Test
  void nativeMethodsAreOpaqueAndMonitorsAreMarked() {
    assertThat(
            body(
                "native int g(int[] a); synchronized void f(int[] a) { synchronized (a) { g(a); } }"))
        .contains("lock (this#0)", "lock (a#1)", "opaque \"the native method T.g\" (this#0, a#1)");
  }

  @Test
  void accessDecidesWhatIsPrivate() {
    Program program =
        lower(
            "int x = 1; private static class A { void m() {} } static class B {} enum E { C } private void g() {}");
    assertThat(program.procedures().stream().filter(p -> !program.isRoot(p)).map(p -> p.id().key()))
        .containsExactlyInAnyOrder("T.<instance>()", "T$A.<init>()", "T$E.<init>()", "T.g()");
  }

  @Test
  void aMethodOfPackageAccessIsOverriddenOnlyFromItsPackage() {
    List<ParsedFile> files =
        Stream.of(
                "package p; public class A { void m() {} void f(A a) { a.m(); } public static class Wide extends A { public void m() {} } }",
                "package q; class B extends p.A { public void m() {} } class C extends p.A.Wide { public void m() {} }")
            .map(text -> Sources.parse("T.java", text).files().get(0))
            .toList();
    Program program = Frontend.lower(new Sources(files, List.of()), List.of(), List.of()).program();
    assertThat(all(program, "A.f", Stmt.Call.class).get(0).targets())
        .map(Object::toString)
        .containsExactlyInAnyOrder("p.A.m()", "p.A$Wide.m()", "q.C.m()");
  }

  @Test
  void lombokAccessorsHaveCode() {
    Program program =
        Frontend.lower(
            "T.java",
            "import lombok.*; @Data class T { int size; boolean isOpen; @Getter(AccessLevel.NONE) int secret; void f() { setSize(isOpen() ? getSize() : getSecret()); } }");
    assertThat(all(program, "T.f", Stmt.Call.class))
        .map(call -> call.name().text())
        .containsExactly("isOpen", "getSize", "setSize");
    assertThat(all(program, "T.setSize", Stmt.Store.class)).hasSize(1);
    assertThat(all(program, "T.f", Stmt.Opaque.class))
        .map(Stmt.Opaque::cause)
        .containsExactly("the unresolved call to getSecret");
  }

  @Test
  void theHierarchyKnowsWhichTypesShareObjects() {
    Hierarchy types =
        lower(
                "interface I {} static class A {} static class B extends A implements I {} static class C {}")
            .hierarchy();
    Type i = new Type.Named("T$I");
    assertThat(types.mayOverlap(i, new Type.Named("T$A"))).isTrue();
    assertThat(types.mayOverlap(i, new Type.Named("T$C"))).isFalse();
    assertThat(types.mayOverlap(new Type.Array(i), new Type.Array(Type.OBJECT))).isTrue();
    assertThat(
            types.mayOverlap(
                new Type.Array(Type.Primitive.INT), new Type.Array(Type.Primitive.LONG)))
        .isFalse();
    assertThat(types.mayOverlap(new Type.Named("java.util.List"), new Type.Named("java.util.Set")))
        .isTrue();
    assertThat(types.maybeSubtype(Type.Special.UNRESOLVED, i)).isTrue();
    assertThat(types.isDeclared(Type.STRING)).isFalse();
  }
}
