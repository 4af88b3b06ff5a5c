package instdep.api;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.api.Need.Reduction.Extent;
import instdep.api.Need.Reduction.Operator;
import instdep.api.Need.Reduction.Ties;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The needs that give each task storage of its own. */
class TaskNeedsTest {
  private static Need.Reduction reduction(String members) {
    Site site =
        Instdep.create()
            .read(Input.ofText("A.java", "class A {" + members + "}"))
            .analyze()
            .sites()
            .get(0);
    List<Need> found = site.needs().stream().filter(Need.Reduction.class::isInstance).toList();
    assertThat(found).as(site.reason()).hasSize(1);
    return (Need.Reduction) found.get(0);
  }

  @Test
  void aMaximumNamesItsTiesAndCompanions() {
    Need.Reduction need =
        reduction(
            """
            int f(double[] a) {
              double top = 0;
              int at = -1;
              for (int i = 0; i < a.length; i++) if (a[i] >= top) { top = a[i]; at = i; }
              return at;
            }""");
    assertThat(need.text()).isEqualTo("top is split and recombined by max, together with at");
    assertThat(List.of(need.operator(), need.ties(), need.extent()))
        .containsExactly(Operator.MAX, Ties.LAST, Extent.LOCAL);
    assertThat(need.changesRounding()).isFalse();
  }

  @Test
  void theAccumulatorIsTheSmallestThatWillDo() {
    assertThat(reduction("void f(int n, long[] h) { for (int i = 0; i < n; i++) h[2] += i; }"))
        .returns("h[2]", Need.Reduction::variable)
        .returns(Extent.CELL, Need.Reduction::extent);
    assertThat(reduction("void f(int n, long[] h) { for (int i = 0; i < n; i++) h[i % 3]++; }"))
        .returns("h", Need.Reduction::variable)
        .returns(Extent.ARRAY, Need.Reduction::extent);
    assertThat(
            reduction("void f(int n, long[][] h) { for (int i = 0; i < n; i++) h[i % 3][0]++; }"))
        .returns("h[]", Need.Reduction::variable)
        .returns(Extent.EVERY_ARRAY, Need.Reduction::extent);
  }

  @Test
  void aHelperThatAlsoUpdatesNewObjectsIsNotExclusive() {
    String helper = "long sum; void add(long x) { sum += x; }";
    assertThat(
            reduction("void f(int n) { for (int i = 0; i < n; i++) add(i); }" + helper)
                .isExclusive())
        .isTrue();
    String twice = "static long twice(int i) { A a = new A(); a.add(i); a.add(i); return a.sum; }";
    assertThat(
            reduction(
                "void f(int n) { for (int i = 0; i < n; i++) add(twice(i)); }" + twice + helper))
        .returns(true, Need.Reduction::isExclusive)
        .returns(
            "[add(twice(i))]",
            need -> need.entries().stream().map(SourceRange::excerpt).toList().toString());
    String inOneCall =
        "void f(int n) { for (int i = 0; i < n; i++) step(i); } void step(int i) { add(twice(i)); }";
    assertThat(reduction(inOneCall + twice + helper).isExclusive()).isFalse();
  }

  @Test
  void whatARootInAnotherFileCanReadIsNotDiscarded() {
    Input solver =
        Input.ofText(
            "Solver.java",
            """
            public class Solver {
              private final int[] last = new int[1];
              final View view = new View(last);
              public void run(int[] a) {
                for (int i = 0; i < a.length; i++) { last[0] = a[i]; a[i] = last[0] * 2; }
              }
            }""");
    String view = "public class View { private final int[] d; View(int[] d) { this.d = d; } %s }";
    assertThat(outcomes(solver, view.formatted("public int get() { return d[0]; }")))
        .containsExactly(Need.Privatize.Outcome.LAST_TASK);
    assertThat(outcomes(solver, view.formatted("public int size() { return d.length; }")))
        .containsExactly(Need.Privatize.Outcome.DISCARDED);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a[i] = dice.nextInt(6);|GENERATOR_PER_TASK",
        "a[i] = Math.random() < 0.5 ? 0 : 1;|GENERATOR_PER_TASK",
        "seed = seed * 31 + 7; a[i] = seed;|GENERATOR_PER_TASK",
        "list.add(0, i);|LIST_PER_TASK",
        "set.add(i);|COLLECTION_PER_TASK",
        "total += i; a[i] = total;|LOCAL_ACCUMULATOR",
        "System.out.println(i);|DEFER_OUTPUT",
        "a[i] = a[i - 1];|COMPUTE_DIRECTLY",
        "a[i - 1] = a[i];|READ_FROM_COPY"
      })
  void theRemedyFitsTheStorage(String body, Remedy remedy) {
    String text =
        """
        import java.util.*;
        public class A {
          public int seed, total;
          void f(int[] a) {
            Random dice = new Random(1);
            List<Integer> list = new ArrayList<>();
            Set<Integer> set = new HashSet<>();
            for (int i = 1; i < a.length; i++) { %s }
          }
        }""";
    Site site =
        Instdep.create()
            .read(Input.ofText("A.java", text.formatted(body)))
            .analyze()
            .sites()
            .get(0);
    assertThat(site.dependences().get(0).remedy()).isEqualTo(remedy);
  }

  private static List<Need.Privatize.Outcome> outcomes(Input solver, String view) {
    return Instdep.create()
        .read(solver, Input.ofText("View.java", view))
        .analyze()
        .sites()
        .get(0)
        .needs()
        .stream()
        .filter(Need.Privatize.class::isInstance)
        .map(need -> ((Need.Privatize) need).outcome())
        .toList();
  }
}
