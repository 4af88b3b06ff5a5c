package instdep.analysis.heap;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.model.Stmt;
import instdep.model.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the call {@code g(..)} may modify. */
class ModAnalysisTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      its receiver            # true  # void g() { v = 1; }
      through recursion       # true  # void g() { h(); } void h() { if (v > 0) g(); else v++; }
      a new object            # false # void g() { new T().v = 1; }
      through a helper        # false # void g() { set(new T()); } void set(T t) { t.v = 1; }
      a factory's object      # false # void g() { make(3).v = 1; } T make(int n) { return n == 0 ? new T() : make(n - 1); }
      a factory that may not  # true  # void g() { make(3).v = 1; } T make(int n) { return n == 0 ? this : make(n - 1); }
      in a constructor        # false # T() { v = 1; } void g() { new T(); }
      a constructor's argument # true # T(T other) { other.v = 1; } void g() { new T(this); }
      a lambda                # true  # void g() { Runnable r = () -> v++; r.run(); }
      code that is not given  # true  # native void h(); void g() { h(); } void set() { v = 1; }
      """)
  void fields(String name, boolean expected, String members) {
    HeapFixture symbolicPath = new HeapFixture("void f() { g(); } int v; " + members);
    assertThat(symbolicPath.heap.writes(symbolicPath.call("g(")).mayWrite(symbolicPath.field("v")))
        .as(name)
        .isEqualTo(expected);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      the argument       # true  # void f() { int[] x = {0}; g(x); } private void g(int[] a) { a[0] = 1; }
      another caller's   # false # void f() { int[] x = {0}; g(new int[1]); g(x); } private void g(int[] a) { a[0] = 1; }
      a possible alias   # true  # void f(int[] x, int[] y) { g(y); } void g(int[] a) { Arrays.fill(a, 0); }
      another array type # false # void f(int[] x, long[] y) { g(y); } void g(long[] a) { a[0] = 1; }
      a list and ints    # false # void f(int[] x, List<T> y) { g(y); } void g(List<T> l) { l.set(0, null); }
      a scratch array    # false # void f(int[] x) { g(); } int[] g() { int[] a = new int[1]; a[0] = 1; return a; }
      """)
  void elements(String name, boolean expected, String members) {
    HeapFixture symbolicPath = new HeapFixture(members);
    assertThat(
            symbolicPath
                .heap
                .writes(symbolicPath.call("g("))
                .mayWriteElements(
                    symbolicPath.pointsToSet("x"), new Type.Array(Type.Primitive.INT)))
        .as(name)
        .isEqualTo(expected);
  }

  @Test
  void aListMayBeAViewOfAnArray() {
    HeapFixture symbolicPath =
        new HeapFixture("void f(T[] x, List<T> y) { g(y); } void g(List<T> l) { l.set(0, null); }");
    assertThat(
            symbolicPath
                .heap
                .writes(symbolicPath.call("g("))
                .mayWriteElements(
                    symbolicPath.pointsToSet("x"), new Type.Array(new Type.Named("T"))))
        .isTrue();
  }

  @Test
  void callbacksAreNamedAndNotCounted() {
    HeapFixture symbolicPath =
        new HeapFixture("int v = 1; void f(Runnable r) { g(r); } void g(Runnable r) { r.run(); }");
    ModSet writes = symbolicPath.heap.writes(symbolicPath.call("g("));
    assertThat(writes.callbacks()).containsExactly("Runnable.run");
    assertThat(writes.isOpaque() || writes.mayWrite(symbolicPath.field("v"))).isFalse();
  }

  @Test
  void anInitializerCountsOnlyForOtherClasses() {
    HeapFixture symbolicPath =
        new HeapFixture(
            "static int other; static class U { static int own = other++; static final int[] TABLE = new int[2]; static { TABLE[0] = 1; } } void f() { g(); } int g() { return U.own; }");
    ModSet writes = symbolicPath.heap.writes(symbolicPath.call("g("));
    assertThat(writes.mayWrite(symbolicPath.field("other"))).isTrue();
    assertThat(writes.mayWrite(symbolicPath.field("own"))).isFalse();
    assertThat(
            writes.mayWriteElements(
                symbolicPath.heap.anything(), new Type.Array(Type.Primitive.INT)))
        .isFalse();
  }

  @Test
  void anObjectOfTheLastIterationIsOldToTheNext() {
    HeapFixture symbolicPath =
        new HeapFixture(
            "int v; void f(int n) { T last = new T(); while (n-- > 0) { last.v = 1; last = new T(); } }");
    assertThat(
            symbolicPath
                .heap
                .writes(symbolicPath.all(Stmt.Loop.class).findFirst().orElseThrow().body())
                .mayWrite(symbolicPath.field("v")))
        .isTrue();
    assertThat(
            symbolicPath
                .heap
                .writes(symbolicPath.procedure("T.f").body())
                .mayWrite(symbolicPath.field("v")))
        .isFalse();
  }
}
