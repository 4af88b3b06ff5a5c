package instdep.invariants.heap;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.model.Procedure;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What references point to, and what calls reach. */
class ReferentsTest {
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
    Sample sample = new Sample(members);
    assertThat(sample.heap.mayAlias(sample.referents("x"), sample.referents("y")))
        .as(name)
        .isEqualTo(expected);
  }

  @Test
  void sitesBeyondTheBoundEscape() {
    int count = Propagation.MAX_SITES + 3;
    String calls =
        IntStream.range(0, count)
            .mapToObj(i -> "int[] a%d = {}; g(a%<d);".formatted(i))
            .collect(Collectors.joining());
    Sample sample = new Sample("void f() { " + calls + " } private void g(int[] x) {}");
    assertThat(sample.referents("x").isOutside()).isTrue();
    assertThat(IntStream.range(0, count))
        .allMatch(i -> sample.heap.mayAlias(sample.referents("x"), sample.referents("a" + i)));
  }

  @Test
  void namedRootsCloseTheOtherMethods() {
    String members =
        "static void main() { g(new int[1], new int[1]); } static void g(int[] x, int[] y) {} static void unused(int[] z) { h(); } static void h() {}";
    Sample sample = new Sample(members, "T.main");
    assertThat(sample.heap.mayAlias(sample.referents("x"), sample.referents("y"))).isFalse();
    assertThat(sample.heap.isOpen(sample.procedure("T.g"))).isFalse();
    assertThat(sample.referents("z").isOutside()).isTrue();
    assertThat(new Sample(members).referents("x").isOutside()).isTrue();
  }

  @Test
  void libraryCodeMayCallBackOnWhatItIsGiven() {
    Sample sample =
        new Sample(
            "static class R implements Runnable { public void run() {} } static void main() { R r = new R(); r.run(); new Thread(r).start(); }",
            "T.main");
    assertThat(sample.heap.isOpen(sample.procedure("T.R.run"))).isTrue();
  }

  @Test
  void receiversSelectTargets() {
    Sample sample =
        new Sample(
            """
        void f(IntSupplier given) {
          IntSupplier one = () -> 1, two = () -> 2;
          one.getAsInt(); two.getAsInt(); given.getAsInt();
          A b = new B(); b.m();
        }
        static class A { void m() {} } static class B extends A { void m() {} }""");
    Heap heap = sample.heap;
    assertThat(heap.targets(sample.call("one")))
        .hasSize(1)
        .doesNotContainAnyElementsOf(heap.targets(sample.call("two")));
    assertThat(heap.callsForeign(sample.call("one"))).isFalse();
    assertThat(heap.targets(sample.call("given"))).isEmpty();
    assertThat(heap.callsForeign(sample.call("given"))).isTrue();
    assertThat(heap.targets(sample.call("b.m"))).containsExactly(sample.procedure("T.B.m"));
    assertThat(heap.callers(sample.procedure("T.B.m")))
        .containsExactly(new CallSite(sample.procedure("T.f"), sample.call("b.m")));
  }

  @Test
  void componentsComeCalleesFirst() {
    Sample sample =
        new Sample(
            "static void top() { even(); } static void even() { odd(); } static void odd() { even(); leaf(); } static void leaf() {}");
    assertThat(
            sample.heap.components().stream()
                .map(component -> component.stream().map(Procedure::name).sorted().toList()))
        .containsSubsequence(List.of("T.leaf"), List.of("T.even", "T.odd"), List.of("T.top"));
    assertThat(
            sample.program.procedures().stream()
                .filter(sample.heap::isRecursive)
                .map(Procedure::name))
        .containsExactlyInAnyOrder("T.even", "T.odd");
  }

  @Test
  void lengthsAreKnownWhereAllSitesAgree() {
    Sample sample =
        new Sample(
            "void f(int n, int[] given) { int[][] m = new int[3][5]; int[] row = m[0], same = n > 0 ? row : new int[5], mixed = n > 0 ? row : new int[n]; }");
    assertThat(
            Stream.of("m", "row", "same", "mixed", "given")
                .map(name -> sample.heap.length(sample.referents(name)).orElse(-1)))
        .containsExactly(3L, 5L, 5L, -1L, -1L);
  }
}
