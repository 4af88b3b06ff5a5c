package instdep.dependence;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.analysis.AnalysisBudgets;
import instdep.dependence.budget.Budgets;
import instdep.dependence.result.Site;
import instdep.dependence.result.Verdict;
import instdep.frontend.Frontend;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Hundreds of methods are one cycle, which reaches native code, by way of an error message. */
class LargeCycleTest {
  private static final int SIZE = AnalysisBudgets.WHOLE_CYCLE + 20;
  private static final String PROGRAM =
      """
      public class A {
        static int count;
        static native String env();
        static int check(int i) { if (i < 0) throw new IllegalStateException(m0(i)); return i; }
        %s
        static String m%d(int i) { count++; return env() + check(i) + wide(new S0(), i); }
        interface Shape { int area(int i); }
        %s
        static int wide(Shape s, int i) { return s.area(i); }
        public static void checked(int[] a) { for (int i = 0; i < a.length; i++) a[i] = check(i); }
        public static void dispatched(int[] a, Shape s) { for (int i = 0; i < a.length; i++) a[i] = wide(s, i); }
        public static void caught(int[] a) {
          for (int i = 0; i < a.length; i++) {
            try { a[i] = check(a[i]); } catch (IllegalStateException e) { a[i] = 0; }
          }
        }
      }
      """
          .formatted(
              repeat(SIZE, i -> "static String m" + i + "(int i) { return m" + (i + 1) + "(i); }"),
              SIZE,
              repeat(
                  12,
                  i ->
                      "public static class S"
                          + i
                          + " implements Shape { public int area(int i) { return m0(i).length(); } }"));

  private static String repeat(int count, IntFunction<String> text) {
    return IntStream.range(0, count).mapToObj(text).collect(Collectors.joining("\n"));
  }

  @Test
  void onlyTheLoopsThatReachItsEffectsAreUnproved() {
    Map<String, Site> loops =
        DependenceAnalysis.run(
                Frontend.lower("A.java", PROGRAM),
                new DependenceAnalysis.Options(false, procedure -> true, (done, total) -> {}))
            .sites()
            .stream()
            .filter(site -> site.shape() instanceof Site.Iterations)
            .collect(Collectors.toMap(site -> site.procedure().name(), site -> site));
    assertThat(loops.get("A.checked").verdict()).isEqualTo(Verdict.PARALLEL);
    assertThat(loops.get("A.dispatched").verdict()).isEqualTo(Verdict.UNKNOWN);
    assertThat(loops.get("A.dispatched").reason()).contains("the budget for cycles");
    assertThat(loops.get("A.caught").verdict()).isIn(Verdict.UNKNOWN, Verdict.SEQUENTIAL);
  }

  /** The loop is proved, as long as the callee's accesses keep their paths. */
  private static Site loopOver(String members) {
    String program =
        "class A { %s static void run(int[] a) { for (int i = 0; i < a.length; i++) m0(a, i, 9); } }";
    return DependenceAnalysis.run(
            Frontend.lower("A.java", program.formatted(members)),
            new DependenceAnalysis.Options(
                false, procedure -> procedure.name().equals("A.run"), (done, total) -> {}))
        .sites()
        .get(0);
  }

  private static String cycle(int size) {
    String member =
        "static void m%d(int[] a, int i, int n) { if (n > 0) m%d(a, i, n - 1); else a[i * 2 / 2] = i; }";
    return repeat(size, i -> member.formatted(i, (i + 1) % size));
  }

  private static String reads(int fields) {
    return "static final A one = new A();"
        + repeat(fields, i -> "int f" + i + ";")
        + "static void m0(int[] a, int i, int n) { a[i] = a[i] * 3"
        + repeat(fields, i -> "+ one.f" + i)
        + "; }";
  }

  @Test
  void aCoarsenedFootprintNamesItsBudget() {
    assertThat(loopOver(cycle(2)).verdict()).isEqualTo(Verdict.PARALLEL);
    assertThat(loopOver(cycle(AnalysisBudgets.CYCLE + 1)))
        .returns(Verdict.UNKNOWN, Site::verdict)
        .satisfies(site -> assertThat(site.reason()).contains("the budget for cycles of calls"));
    assertThat(loopOver(reads(2)).verdict()).isEqualTo(Verdict.PARALLEL);
    assertThat(loopOver(reads(Budgets.EXACT_ACCESSES)))
        .returns(Verdict.UNKNOWN, Site::verdict)
        .satisfies(site -> assertThat(site.reason()).contains("the budget for footprints"));
  }
}
