package instdep.invariants.heap;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.model.Stmt;
import instdep.model.Type;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the call {@code g(..)} may modify. */
class WritesTest {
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
    Sample sample = new Sample("void f() { g(); } int v; " + members);
    assertThat(sample.heap.writes(sample.call("g(")).mayWrite(sample.field("v")))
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
    Sample sample = new Sample(members);
    assertThat(
            sample
                .heap
                .writes(sample.call("g("))
                .mayWriteElements(sample.referents("x"), new Type.Array(Type.Primitive.INT)))
        .as(name)
        .isEqualTo(expected);
  }

  @Test
  void aListMayBeAViewOfAnArray() {
    Sample sample =
        new Sample("void f(T[] x, List<T> y) { g(y); } void g(List<T> l) { l.set(0, null); }");
    assertThat(
            sample
                .heap
                .writes(sample.call("g("))
                .mayWriteElements(sample.referents("x"), new Type.Array(new Type.Named("T"))))
        .isTrue();
  }

  @Test
  void callbacksAreNamedAndNotCounted() {
    Sample sample =
        new Sample("int v = 1; void f(Runnable r) { g(r); } void g(Runnable r) { r.run(); }");
    Writes writes = sample.heap.writes(sample.call("g("));
    assertThat(writes.callbacks()).containsExactly("Runnable.run");
    assertThat(writes.isOpaque() || writes.mayWrite(sample.field("v"))).isFalse();
  }

  @Test
  void anInitializerCountsOnlyForOtherClasses() {
    Sample sample =
        new Sample(
            "static int other; static class U { static int own = other++; static final int[] TABLE = new int[2]; static { TABLE[0] = 1; } } void f() { g(); } int g() { return U.own; }");
    Writes writes = sample.heap.writes(sample.call("g("));
    assertThat(writes.mayWrite(sample.field("other"))).isTrue();
    assertThat(writes.mayWrite(sample.field("own"))).isFalse();
    assertThat(writes.mayWriteElements(sample.heap.anything(), new Type.Array(Type.Primitive.INT)))
        .isFalse();
  }

  @Test
  void anObjectOfTheLastIterationIsOldToTheNext() {
    Sample sample =
        new Sample(
            "int v; void f(int n) { T last = new T(); while (n-- > 0) { last.v = 1; last = new T(); } }");
    assertThat(
            sample
                .heap
                .writes(sample.all(Stmt.Loop.class).findFirst().orElseThrow().body())
                .mayWrite(sample.field("v")))
        .isTrue();
    assertThat(sample.heap.writes(sample.procedure("T.f").body()).mayWrite(sample.field("v")))
        .isFalse();
  }
}
