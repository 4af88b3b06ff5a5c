package instdep.parallelizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import instdep.api.Input;
import instdep.api.Instdep;
import instdep.api.Need;
import instdep.parallelizer.fork.Settings;
import instdep.testkit.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which sites fork, and why the others do not. */
class ChoiceTest {
  private static final Pattern EXPECTATION =
      Pattern.compile("// (forks|never|proves|is tested|left: (.*))$");

  static Stream<Arguments> shapes() throws IOException {
    return Programs.under(Transforms.ROOT.resolve(SameOutputTest.SHAPES))
        .texts()
        .entrySet()
        .stream()
        .map(file -> Arguments.of(file.getKey(), file.getValue()));
  }

  /**
   * A comment says that a site on its line forks, that none does, or why one is left alone; or
   * whether a call on its line proves a need on shape.
   */
  @ParameterizedTest(name = "{0}")
  @MethodSource("shapes")
  void asTheCommentsSay(String name, String text) {
    Parallelizer result = Transforms.transform(name, text, Transforms.EAGER);
    List<String> lines = text.lines().toList();
    assertSoftly(
        softly -> {
          for (int i = 0; i < lines.size(); i++) {
            Matcher expected = EXPECTATION.matcher(lines.get(i));
            if (expected.find()) {
              var outcomes = softly.assertThat(outcomes(result, i + 1)).as(name + ":" + (i + 1));
              switch (expected.group(1)) {
                case "forks" -> outcomes.contains("forks");
                case "never" -> outcomes.doesNotContain("forks");
                case "proves", "is tested" ->
                    softly
                        .assertThat(remarks(result).contains(":" + (i + 1) + " needs no test"))
                        .as(name + ":" + (i + 1))
                        .isEqualTo(expected.group(1).equals("proves"));
                default -> outcomes.anyMatch(outcome -> outcome.contains(expected.group(2)));
              }
            }
          }
        });
  }

  private static String remarks(Parallelizer result) {
    return result.outcomes().stream().flatMap(o -> o.remark().stream()).toList().toString();
  }

  private static List<String> outcomes(Parallelizer result, int line) {
    return result.outcomes().stream()
        .filter(o -> o.site().position().line() == line)
        .map(o -> o.refusal().orElse("forks"))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      try { work(a); } catch (RuntimeException e) { } print(a);  # the catch of the try at line 4 in A.main
      try { work(a); } finally { print(a); }                     # the finally of the try at line 4
      try { work(a); } catch (RuntimeException e) { e.printStackTrace(); } #
      work(a); print(a);                                         #
      """)
  void aCatchAllIsNamedIfItCanSeeTheWork(String main, @Nullable String remark) {
    String text =
        """
        class A {
          static void work(int[] a) { for (int i = 0; i < a.length; i++) a[i] = 7 / a[i]; }
          static void print(int[] a) { System.out.println(a[0]); }
          public static void main(String[] args) { int[] a = new int[9]; %s }
        }
        """
            .formatted(main);
    Parallelizer.Outcome outcome =
        Transforms.transform("A.java", text, Transforms.EAGER).outcomes().get(0);
    assertThat(outcome.refusal()).isEmpty();
    if (remark == null) {
      assertThat(outcome.remark()).isEmpty();
    } else {
      assertThat(outcome.remark().orElseThrow()).contains(remark);
    }
  }

  @Test
  void onlyTheOutermostSiteThatPaysForks() {
    Parallelizer result =
        Transforms.transform(
            "A.java",
            """
        class A {
          static void run(double[] a, int n) {
            for (int i = 0; i < n; i++) a[i] = i;
            for (int i = 0; i < 8; i++) a[i] = Math.sin(i);
            for (int i = 0; i < n; i++) a[i] = Math.sin(i);
            for (int i = 0; i < n; i++)
              for (int j = 0; j < n; j++) a[i * n + j] = Math.sin(j);
            for (int i = 0; i < n; i++) a[i] = sum(i);
          }
          private static long sum(int n) {
            long sum = 0;
            for (int i = 0; i < n; i++) sum += (long) Math.cbrt(i);
            return sum;
          }
        }
        """,
            Transforms.DEFAULT);
    assertThat(
            result.outcomes().stream()
                .map(o -> o.site().position().line() + " " + o.refusal().orElse("forks")))
        .containsExactly(
            "3 an iteration does too little to pay for a fork",
            "4 the loop is too short to pay for a fork",
            "5 forks",
            "6 forks",
            "7 it shares code with the loop at line 6",
            "8 forks",
            "12 it runs within the work of the loop at line 8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      for (int i = 0; i < Space.AXES; i++) a[i] = Math.sin(i);                                  # too short
      int i; for (i = 2 * Space.AXES; i >= 1; i--) a[i] = Math.sin(i);                          # too short
      for (int k = 0; k < Space.AXES; k++) for (int i = 0; i < n; i++) a[k * n + i] = Math.sin(i); # shares code,forks
      for (int k = 0; k < 64; k++) for (int i = 0; i < n; i++) a[k * n + i] = Math.sin(i);      # forks,shares code
      for (int t = 0; t < 99; t++) for (int i = 0; i < n; i++) a[i] = a[i] * a[i] + 1;          # forks
      for (int t = 0; t < n; t++) for (int i = t; i < n; i++) a[i] = a[i] * a[i] + 1;           # does too little
      """)
  void loopsAreChosenByTheirConstantsAndTheirPlace(String code, String expected) {
    String text =
        "class A { static class Space { static final int AXES = 3; } static void run(double[] a, int n) { %s } }"
            .formatted(code);
    assertThat(outcomes(Transforms.transform("A.java", text, Transforms.DEFAULT), 1))
        .zipSatisfy(
            List.of(expected.split(",")), (found, part) -> assertThat(found).contains(part));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "total += a[0][0]; # true",
        "a[t] = a[0]; # false",
        "a = b; # false",
        "mix(a); # false"
      })
  void aLoopAroundTheSiteRemembersATestThatItCannotSpoil(String between, boolean remembers) {
    String text =
        """
        class A {
          static void mix(double[][] a) { a[1] = a[0]; }
          static double run(double[][] a, double[][] b, int n) {
            double total = 0;
            for (int t = 0; t < n; t++) {
              for (int i = 0; i < n; i++) a[i][0] = Math.sin(a[i][0]);
              %s
            }
            return total;
          }
        }
        """
            .formatted(between);
    String code = Transforms.transform("A.java", text, Transforms.DEFAULT).files().get(0).text();
    assertThat(code).contains(".stillDistinct(");
    assertThat(code.contains("(tested = tested || Forks.RUN.holds(")).isEqualTo(remembers);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      int j; for (j = 0; m > j; j++) s += j;                      # (long) n * m
      for (int j = 0; j < m; j++) s += j;                         # (long) n * m
      for (int j = m + 1; j < n; j++) s += j;                     # (long) n * (n - (m + 1))
      for (int j = i - 1; j >= 0; j--) s += j;                    # (long) n * n
      for (double x : a[i]) s += x;                               # (long) n * Forks.rowLength(a)
      for (double[] row : a) for (double x : row) s += x;         # (long) n * Forks.length(a) * Forks.rowLength(a)
      s = sum(a[0]);                                              # (long) n * Forks.rowLength(a)
      for (int j = 0; j < m; j++) s += j; s += sum(a[i]);         # (long) n * ((long) m + (long) Forks.rowLength(a))
      for (int j = 0; j < a[i][0]; j++) s += j;                   # n
      for (int j = -m; j < 0; j++) s += j;                        # n
      for (int j = 0; j < m; j++) s += Arrays.hashCode(a[j]);     # n
      int k = 0; while (k * k < m) s += k++;                      # n
      """)
  void aNestIsSizedByItsInnerLoopsWhereTheTextTells(String body, String size) {
    String text =
        """
        import java.util.Arrays;
        class A {
          static double[] run(double[][] a, int n, int m) {
            double[] out = new double[n];
            for (int i = 0; i < n; i++) { double s = 0; %s out[i] = s; }
            return out;
          }
          private static double sum(double[] row) {
            int cells = row.length;
            double total = 0;
            for (int k = 0; k < cells; k++) total += row[k];
            return total;
          }
        }
        """
            .formatted(body);
    assertThat(
            Transforms.transformed(new Programs(Map.of("A.java", text)), Transforms.DEFAULT)
                .texts()
                .get("A.java"))
        .contains(".pays(" + size + ")");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      a[i][j] = b[i][j + 1];          #                                               # true
      a[i][j] = b[i][j] + 1;          #                                               # false
      a[i][j] = Math.abs(b[i][j]);    #                                               # false
      a[i][j] -= x * b[0][j];         # for (int k = 0; k < n; k++) x += a[k][t];     # true
      a[i][j] -= x * b[0][j];         # x = largest(a, t);                            # true
      a[i][j] -= x * b[0][j];         # for (int k = 0; k < n; k++) x += a[t][k];     # false
      a[i][j] -= x * b[0][j];         # for (int k = 0; k < n; k++) x += c[k][t];     # false
      a[i][j] -= x * b[j][i];         #                                               # false
      """)
  void aNestThatMostlyMovesDataDoesNotStartTheForking(String cell, String between, boolean waits) {
    String text =
        """
        class A {
          static void run(double[][] a, double[][] b, int[][] c, int n, double x) {
            for (int t = 0; t < n; t++) {
              %s
              for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) %s
              if (a[t][t] == 0) return;
            }
          }
          static double largest(double[][] a, int column) {
            double most = 0;
            for (int k = 0; k < a.length; k++) if (most * most < a[k][column]) most++;
            return most;
          }
        }
        """
            .formatted(between == null ? "" : between, cell);
    assertThat(Transforms.transform("A.java", text, Transforms.DEFAULT).files().get(0).text())
        .contains("Forks.RUN." + (waits ? "paysInTime(" : "pays("));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      out[i] = Math.sin(i);                                         # true
      out[i] = wave(i);                                             # true
      for (int j = 0; j < n; j++) out[i] += j;                      # true
      out[i] = big.pow(i).bitLength();                              # false
      while (out[i] > 1) out[i] /= 2;                               # false
      for (double x = 0; x < 1; x += 1e-6) out[i] += x;             # false
      """)
  void theFirstForkWaitsOnlyIfTheTextShowsAllTheWork(String body, boolean waits) {
    String text =
        """
        class A {
          static void run(double[] out, int n, java.math.BigInteger big) {
            for (int i = 0; i < n; i++) { %s }
          }
          private static double wave(int x) { return Math.sin(x) * Math.cos(x); }
        }
        """
            .formatted(body);
    assertThat(Transforms.transform("A.java", text, Transforms.DEFAULT).files().get(0).text())
        .containsPattern("RUN = new Forks\\(\\d+, " + (waits ? "\\d+000" : "0") + "\\)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"walk(d - 1); walk(d - 2);", "for (int i = 0; i < d; i++) walk(i);"})
  void aRecursionThatAddsToAFieldForksAgainWithinItsTasks(String calls) {
    String text =
        "class A { private static long count; static void walk(int d) { if (d < 2) { count++; return; } %s } }"
            .formatted(calls);
    assertThat(
            Transforms.transformed(new Programs(Map.of("A.java", text)), Transforms.DEFAULT)
                .texts()
                .get("A.java"))
        .contains("void walkInTasks(long[] outerCount, int d)", "outerCount[0] += share;");
  }

  @ParameterizedTest
  @CsvSource({
    "cases/heap/GenericQuickSort.java, PURE",
    SameOutputTest.SHAPES + "/LoopShapes.java, REDUCTION"
  })
  void untestableNeedsTakeAnAssumption(String file, Need.Kind kind) throws IOException {
    String text = Files.readString(Transforms.ROOT.resolve(file));
    List<Integer> held =
        Transforms.transform("A.java", text, Transforms.EAGER).outcomes().stream()
            .filter(o -> o.refusal().orElse("").contains("--assume " + kind))
            .map(o -> o.site().position().line())
            .toList();
    Parallelizer assumed = Transforms.transform("A.java", text, new Settings(Set.of(kind), true));
    assertThat(held)
        .isNotEmpty()
        .allSatisfy(at -> assertThat(outcomes(assumed, at)).contains("forks"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "update(n.left); update(n.right);|holdsOnce",
        "Node l = n.left; n.left = n.right; n.right = l; update(n.left); update(n.right);|holds("
      })
  void aNeedIsTestedOnceOnlyIfTheRecursionKeepsIt(String calls, String test) {
    String text =
        "class A { static class Node { Node left, right; int v; }\n static void update(Node n) { if (n == null) return; n.v = 3 * n.v + 1; %s }\n}"
            .formatted(calls);
    assertThat(Transforms.transform("A.java", text, Transforms.DEFAULT).files().get(0).text())
        .contains("Forks.UPDATE." + test);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "for (Object o : names) total++; # true",
        "a[t] = a[0]; # false",
        "synchronized (names) { total++; } # false",
        "while (busy) total++; # false",
        "total += ROUNDS.get(); # false",
        "other.run(); # false"
      })
  void aLoopOfACallerKeepsATestThatItCannotSpoil(String between, boolean keeps) {
    String text =
        """
        public class A {
          static volatile boolean busy;
          static final java.util.concurrent.atomic.AtomicInteger ROUNDS = new java.util.concurrent.atomic.AtomicInteger();
          static void step(double[][] a) { for (int i = 0; i < a.length; i++) a[i][0] = Math.sin(a[i][0]); }
          public static void run(double[][] a, java.util.ArrayList<String> names, Runnable other) {
            int total = 0;
            for (int t = 0; t < 9; t++) { step(a); %s }
          }
        }
        """
            .formatted(between);
    String code = Transforms.transform("A.java", text, Transforms.DEFAULT).files().get(0).text();
    assertThat(code.contains("Forks.STEP.keepTests();")).isEqualTo(keeps);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "for (int j = 0; j < i; j++) { %s %s } # true",
        "int j = 0; while (j < i) { %s %s j++; } # true",
        "int j = -1; while (j < i) { j++; %s %s } # true",
        "int j = 0; while (j < i) { %s j++; %s } # false"
      })
  void aSweepFindsItsSharesByIndex(String loop, boolean byIndex) {
    String text =
        "class A { static class Body { long pull; int mass; }\n static void all(Body[] a) { for (int i = 0; i < a.length; i++) { %s } }\n}"
            .formatted(loop.formatted("Body b = a[j]; int f = b.mass * i;", "b.pull += f;"));
    String code = Transforms.transform("A.java", text, Transforms.EAGER).files().get(0).text();
    assertThat(code).contains(byIndex ? "ownPullCells[j] += f" : "ownPull.apply(b)[0] += f");
  }

  @ParameterizedTest
  @CsvSource({"'', it runs within the work of the calls at line 8", "package p;, forks"})
  void aLeafOfAVirtualRecursionForksOnlyIfOthersMayCallIt(String header, String outcome) {
    String text =
        """
        %s public abstract class A {
          public abstract long sum(int n);
          public static final class Leaf extends A {
            public long sum(int n) { long s = 0; for (int i = 0; i < n; i++) s += (long) Math.cbrt(i); return s; }
          }
          public static final class Pair extends A {
            A left, right;
            public long sum(int n) { return left.sum(n) + right.sum(n); }
          }
          static long all(A root) { return root.sum(99); }
        }
        """
            .formatted(header);
    Parallelizer result = Transforms.transform("A.java", text, Transforms.DEFAULT);
    assertThat(outcomes(result, 4)).containsExactly(outcome);
    assertThat(outcomes(result, 8)).containsExactly("forks");
  }

  @ParameterizedTest
  @CsvSource({"slow(n), forks", "log(n), the calls do too little to pay for a fork"})
  void twoOfTheCallsMustBeAbleToTakeLong(String second, String outcome) {
    String text =
        """
        class A {
          static long both(int n) { return slow(n) + %s; }
          static long slow(int n) { long s = 1; for (int i = 0; i < n; i++) s = s * s + 1; return s; }
          static int log(int n) { int bits = 0; for (int k = 1; k < n; k *= 2) bits++; return bits; }
        }
        """
            .formatted(second);
    assertThat(outcomes(Transforms.transform("A.java", text, Transforms.DEFAULT), 2))
        .containsExactly(outcome);
  }

  @ParameterizedTest
  @CsvSource({"B.fill(a);, A.java B.java Forks.java", "'', A.java B.java"})
  void filesOutsidePackagesShareASchedulerIfCallsConnectThem(String call, String files) {
    String fill =
        "static void fill(double[] a) { for (int i = 0; i < a.length; i++) a[i] = Math.sin(i); %s }";
    List<Input> inputs =
        List.of(
            Input.ofText("A.java", "class A { " + fill.formatted(call) + " }"),
            Input.ofText("B.java", "class B { " + fill.formatted("") + " }"));
    Parallelizer result =
        Parallelizer.run(Instdep.create().read(inputs).analyze(), inputs, null, Transforms.DEFAULT);
    assertThat(result.outcomes()).hasSize(2).allMatch(outcome -> outcome.refusal().isEmpty());
    assertThat(result.files()).extracting(RewrittenFile::name).containsExactly(files.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      n.v = 3 * n.v + 1;                                            # FEW_NODES
      for (Node at = n; at != null; at = at.left) at.v = 3 * at.v + 1; # FEW_NODES
      for (int i = 0; i < 999; i++) n.v = n.v * n.v + 1;            # ALL_NODES
      """)
  void onlyWorkThatDoesMoreThanFollowLinksRepaysTheTestOfALargeTree(String work, String limit) {
    String text =
        "class A { static class Node { Node left, right; int v; }\n static void update(Node n) { if (n == null) return; %s update(n.left); update(n.right); }\n}"
            .formatted(work);
    assertThat(Transforms.transform("A.java", text, Transforms.DEFAULT).files().get(0).text())
        .containsPattern("(isTree|areSeparate)\\(Forks." + limit);
  }
}
