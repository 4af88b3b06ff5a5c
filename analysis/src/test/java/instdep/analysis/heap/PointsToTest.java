package instdep.analysis.heap;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Procedure;
import instdep.model.derived.CallSite;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What references point to, and what calls reach. */
class PointsToTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      parameters of a root       # true  # void f(int[] x, int[] y) {}
      a local and a parameter    # false # void f(int[] x) { int[] y = new int[1]; }
      two escaped sites          # false # int[] f(boolean c) { int[] x = new int[1], y = new int[1]; return c ? x : y; }
      a root's result            # true  # int[] f() { int[] x = new int[1]; return x; } void g(int[] y) {}
      private parameters         # false # void f() { g(new int[1], new int[1]); } private void g(int[] x, int[] y) {}
      one argument twice         # true  # void f() { int[] a = {}; g(a, a); } private void g(int[] x, int[] y) {}
      never called               # true  # private void g(int[] x, int[] y) { g(x, y); }
      a private field            # false # private int[] a = {}; void f(int[] y) { int[] x = a; }
      a getter                   # true  # private int[] a = {}; int[] get() { return a; } void f(int[] y) { int[] x = a; }
      a final field is visible   # true  # final int[] a = {}; void f(int[] y) { int[] x = a; }
      final fields               # false # final int[] a = {}, b = {}; void f() { int[] x = a, y = b; }
      open fields                # true  # int[] a = {}, b = {}; void f() { int[] x = a, y = b; }
      a field never assigned     # true  # private int[] a; void f(int[] y) { int[] x = a; }
      levels of a matrix         # false # void f() { Object[][] x = new Object[2][2]; Object[] y = x[0]; }
      rows of an escaped matrix  # true  # static int[][] m = new int[2][2]; void f(int[] y) { int[] x = m[0]; }
      stored in an outside array # true  # void f(int[][] m, int[] y) { int[] x = {}; m[0] = x; }
      given to foreign code      # true  # void f(Consumer<int[]> c, int[] y) { int[] x = {}; c.accept(x); }
      given to the library       # false # void f(int[] y) { int[] x = {}; Arrays.hashCode(x); Arrays.toString(x); Arrays.sort(x); }
      rows given to the library  # false # void f(int[] y) { int[][] m = new int[2][2]; int[] x = m[0]; Arrays.deepHashCode(m); Arrays.deepToString(m); }
      through a list             # true  # void f() { int[] x = {}; List<int[]> l = new ArrayList<>(); l.add(x); int[] y = l.iterator().next(); }
      a local list keeps it      # false # void f(int[] y) { int[] x = {}; List<int[]> l = new ArrayList<>(); l.add(x); l.iterator().next(); }
      swapped in a loop          # true  # void f(int n) { int[] y = {}, a = y, b = {}; while (n-- > 0) { int[] x = b; b = a; a = x; } }
      an escaped lambda          # true  # Consumer<int[]> f(int[] y) { return x -> {}; }
      a lambda that stays        # false # void f(int[] y) { Consumer<int[]> c = x -> {}; c.accept(new int[1]); }
      thrown                     # true  # static class E extends Error {} void f() { E x = new E(); try { throw x; } catch (E e) { E y = e; } }
      """)
  void aliases(String name, boolean expected, String members) {
    HeapFixture symbolicPath = new HeapFixture(members);
    assertThat(
            symbolicPath.heap.mayAlias(
                symbolicPath.pointsToSet("x"), symbolicPath.pointsToSet("y")))
        .as(name)
        .isEqualTo(expected);
  }

  @Test
  void sitesBeyondTheBoundEscape() {
    int count = AnalysisBudgets.SITES + 3;
    String calls =
        IntStream.range(0, count)
            .mapToObj(i -> "int[] a%d = {}; g(a%<d);".formatted(i))
            .collect(Collectors.joining());
    HeapFixture symbolicPath =
        new HeapFixture("void f() { " + calls + " } private void g(int[] x) {}");
    assertThat(symbolicPath.pointsToSet("x").isOutside()).isTrue();
    assertThat(IntStream.range(0, count))
        .allMatch(
            i ->
                symbolicPath.heap.mayAlias(
                    symbolicPath.pointsToSet("x"), symbolicPath.pointsToSet("a" + i)));
  }

  @Test
  void namedRootsCloseTheOtherMethods() {
    String members =
        "static void main() { g(new int[1], new int[1]); } static void g(int[] x, int[] y) {} static void unused(int[] z) { h(); } static void h() {}";
    HeapFixture symbolicPath = new HeapFixture(members, "T.main");
    assertThat(
            symbolicPath.heap.mayAlias(
                symbolicPath.pointsToSet("x"), symbolicPath.pointsToSet("y")))
        .isFalse();
    assertThat(symbolicPath.heap.isOpen(symbolicPath.procedure("T.g"))).isFalse();
    assertThat(symbolicPath.pointsToSet("z").isOutside()).isTrue();
    assertThat(new HeapFixture(members).pointsToSet("x").isOutside()).isTrue();
  }

  @Test
  void libraryCodeMayCallBackOnWhatItIsGiven() {
    HeapFixture symbolicPath =
        new HeapFixture(
            "static class R implements Runnable { public void run() {} } static void main() { R r = new R(); r.run(); new Thread(r).start(); }",
            "T.main");
    assertThat(symbolicPath.heap.isOpen(symbolicPath.procedure("T.R.run"))).isTrue();
  }

  @Test
  void receiversSelectTargets() {
    HeapFixture symbolicPath =
        new HeapFixture(
            """
        void f(IntSupplier given) {
          IntSupplier one = () -> 1, two = () -> 2;
          one.getAsInt(); two.getAsInt(); given.getAsInt();
          A b = new B(); b.m();
        }
        static class A { void m() {} } static class B extends A { void m() {} }""");
    Heap heap = symbolicPath.heap;
    assertThat(heap.targets(symbolicPath.call("one")))
        .hasSize(1)
        .doesNotContainAnyElementsOf(heap.targets(symbolicPath.call("two")));
    assertThat(heap.callsForeign(symbolicPath.call("one"))).isFalse();
    assertThat(heap.targets(symbolicPath.call("given"))).isEmpty();
    assertThat(heap.callsForeign(symbolicPath.call("given"))).isTrue();
    assertThat(heap.targets(symbolicPath.call("b.m")))
        .containsExactly(symbolicPath.procedure("T.B.m"));
    assertThat(heap.callers(symbolicPath.procedure("T.B.m")))
        .containsExactly(new CallSite(symbolicPath.procedure("T.f"), symbolicPath.call("b.m")));
  }

  @Test
  void componentsComeCalleesFirst() {
    HeapFixture symbolicPath =
        new HeapFixture(
            "static void top() { even(); } static void even() { odd(); } static void odd() { even(); leaf(); } static void leaf() {}");
    assertThat(
            symbolicPath.heap.components().stream()
                .map(component -> component.stream().map(Procedure::name).sorted().toList()))
        .containsSubsequence(List.of("T.leaf"), List.of("T.even", "T.odd"), List.of("T.top"));
    assertThat(
            symbolicPath.program.procedures().stream()
                .filter(symbolicPath.heap::isRecursive)
                .map(Procedure::name))
        .containsExactlyInAnyOrder("T.even", "T.odd");
  }

  @Test
  void lengthsAreKnownWhereAllSitesAgree() {
    HeapFixture symbolicPath =
        new HeapFixture(
            "void f(int n, int[] given) { int[][] m = new int[3][5]; int[] row = m[0], same = n > 0 ? row : new int[5], mixed = n > 0 ? row : new int[n]; }");
    assertThat(
            Stream.of("m", "row", "same", "mixed", "given")
                .map(name -> symbolicPath.heap.length(symbolicPath.pointsToSet(name)).orElse(-1)))
        .containsExactly(3L, 5L, 5L, -1L, -1L);
  }
}
