package instdep.dependence;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.analysis.AnalysisBudgets;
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
}
