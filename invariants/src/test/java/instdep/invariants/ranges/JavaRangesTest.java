package instdep.invariants.ranges;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.invariants.flow.Machine;
import instdep.invariants.flow.ReportPoint;
import instdep.invariants.ranges.RangeReport.Cause;
import instdep.solver.fixpoint.Options;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Java's own arithmetic, heap, calls and exceptions. Each case is about the method {@code f}. */
class JavaRangesTest {
  private static Reports strict(String members) {
    return Reports.of(
        "class T { " + members + " }",
        new RangeAnalysis.Settings(new Machine(32, true), true, Options.DEFAULT));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "int f(int x) { return x % 10; } @ -9 <= \\result <= 9",
        "int f(int x) { return x & 255; } @ 0 <= \\result <= 255",
        "int f(int x) { return x >>> 28; } @ 0 <= \\result <= 15",
        "int f(int x) { return (byte) x; } @ -128 <= \\result <= 127",
        "int f() { int x = 2147483647; x++; return x; } @ \\result == -2147483648",
        "int f(int x) { return Math.max(Math.min(x, 5), 1); } @ 1 <= \\result <= 5",
        "int f(int n) { return n <= 0 ? 0 : Math.min(f(n - 1) + 1, 7); } @ 0 <= \\result <= 7",
        "private int size; void grow() { if (size < 50) size++; } int f() { return size; } @ 0 <= \\result <= 50",
        "int f(int i) { int[] a = {3, 4}; a[1] = 9; return a[i]; } @ 0 <= \\result <= 9",
        "int[] f(int n) { return n > 0 ? f(n - 1) : new int[4]; } @ \\result.length == 4",
        "T next; T f() { T a = new T(), b = a; T c = new T(); if (hashCode() > 0) a.next = c; else b.next = a; return a.next; } @ \\result != null"
      })
  void boundsTheResult(String members, String fact) {
    assertThat(Reports.of(members).facts("f", ReportPoint.Kind.RETURN)).contains(fact);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "int f(int x) { return Math.abs(x); }",
        "int f(int n) { int i = 0; while (i <= n) i++; return i - n; }",
        "int f(int x) { if (x < 0) return 0; return x * 2; }",
        "int size; int f() { return size; }",
        "int n; int f(T other) { n = 1; other.n = hashCode(); return n; }",
        "int n; int f(Runnable r) { n = 1; r.run(); return n; }",
        "int n; int f(int k) { n = 1; while (k-- > 0) n = k * k; return n; }",
        "int f(int[] a, int[] b) { a[0] = 1; b[0] = hashCode(); return a[0]; }",
        "static native void fill(int[] a); int f() { int[] a = new int[1]; fill(a); return a[0]; }",
        "int f(int x) { int y = 0; try { y = x; hashCode(); y = 1; } catch (Error e) { return y; } return y; }",
        "T next; T f(T a, T b) { a.next = a; b.next = null; return a.next; }"
      })
  void claimsNothingThatMayBeFalse(String members) {
    assertThat(Reports.of(members).facts("f", ReportPoint.Kind.RETURN))
        .noneMatch(fact -> fact.matches(".*result [<>=!]=? -?(\\d+|null).*"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "void f(int[] a) { for (int i = 0; i < a.length; i++) a[i] = 0; } @ a != null on entry",
        "void f(int[] a) { for (int i = a.length - 1; i > 0; i--) a[i] = a[i - 1]; } @ a != null on entry",
        "void f(int n) { int[] a = new int[n]; for (int i = 0; i < n; i++) for (int j = 0; j < i; j++) a[j] += a[i]; } @ n >= 0 on entry",
        "void f(int[] a, int x) { int lo = 0, hi = a.length - 1; while (lo <= hi) { int m = (lo + hi) >>> 1; if (a[m] < x) lo = m + 1; else hi = m - 1; } } @ a != null on entry",
        "void f(int[] a, int x) { int lo = 0, hi = a.length; while (lo < hi) { int m = lo + (hi - lo) / 2; if (a[m] < x) lo = m + 1; else hi = m; } } @ a != null on entry",
        "void f(int[] a, int x) { int lo = 0, hi = a.length - 1; while (lo <= hi) { int m = (lo + hi) / 2; if (a[m] < x) lo = m + 1; else hi = m - 1; } } @ a != null on entry, m >= 0 once computed, m < a.length",
        "int[] a; void f(int i) { a[i]++; a[i]++; } @ i >= 0 on entry, a != null once computed, i < a.length",
        "int f(int x, int y) { return y > 0 ? x / y : x % (y + 1); } @ y + 1 != 0",
        "int f(int x) { return Math.addExact(x, 1) + 1; } @ x <= 2147483646 on entry",
        "private void f(int[] a, int i) { a[i] = 0; if (i > 0) f(a, i - 1); } void g() { f(new int[9], 8); } @"
      })
  void keepsOnlyTheChecksThatCanFail(String members, String checks) {
    assertThat(String.join(", ", Reports.of(members).checks("f")))
        .isEqualTo(Objects.toString(checks, ""));
  }

  @Test
  void preconditionsCrossCallsAndRecursion() {
    Reports reports =
        strict(
            """
        static int f(int n) { return n == 0 ? 1 : g(n - 1); }
        static int g(int n) { return n == 0 ? 0 : f(n - 1); }
        static int depth(int[] a, int n) { return n < 1 ? a[0] : depth(a, n / 2); }
        static int h(int[] a, int k) { return depth(a, 5) & f(k - 3); }""");
    assertThat(reports.facts("f", ReportPoint.Kind.ENTRY)).containsExactly("n >= 0 *");
    assertThat(reports.facts("h", ReportPoint.Kind.ENTRY))
        .containsExactlyInAnyOrder("a != null *", "a.length >= 1 *", "k >= 3 *");
  }

  @Test
  void aCaughtFailureIsNoPreconditionButOneThroughFinallyIs() {
    assertThat(
            Reports.of(
                    "int f(int[] a) { try { return a[0]; } catch (RuntimeException e) { return 0; } }")
                .facts("f", ReportPoint.Kind.ENTRY))
        .isEmpty();
    Reports reports = Reports.of("int n; int f(int[] a) { try { return a[0]; } finally { n++; } }");
    assertThat(reports.facts("f", ReportPoint.Kind.ENTRY)).contains("a != null *");
    assertThat(reports.faults("f")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "int f(int x) { if (x > 5 && x < 3) return 1; return 0; } @ IMPOSSIBLE_BRANCH",
        "int f(T a) { T b = new T(); if (a == b) return 1; return 0; } @ IMPOSSIBLE_BRANCH",
        "int f() { int x; return x; } @ UNINITIALIZED_USE",
        "int f(int x) { return x > 100000 ? Math.multiplyExact(x, x) : 0; } @ OVERFLOW",
        "int f(int[] a) { return a[a.length]; } @ RANGE_VIOLATED",
        "static void in(int v) { if (v > 9) throw new Error(); } void f() { in(10); } @ RANGE_VIOLATED",
        "static void in(int v, boolean abort) { if (v > 9) { if (abort) throw new Error(); } } void f(int x) { in(x, true); } @",
        "byte f(int x) { return x > 200 ? (byte) x : 0; } @ INCOMPATIBLE_ASSIGNMENT",
        "int f(int x) { return x == 0 ? 1 / x : 0; } @ ILLEGAL_OPERAND",
        "int n; int f(T t) { return t == null ? t.n : 0; } @ ILLEGAL_OPERAND",
        "void f(int[] a) { for (int i = 0; i >= 0; i++) a[i] = 0; } @ CONTRADICTION",
        "void f(int x) { if (x < 0) throw new Error(); if (x < -1) throw new Error(); } @"
      })
  void explainsCodeThatCannotWork(String members, Cause cause) {
    assertThat(strict(members).faults("f")).isEqualTo(Stream.ofNullable(cause).toList());
  }
}
