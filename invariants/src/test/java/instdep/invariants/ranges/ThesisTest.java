package instdep.invariants.ranges;

import static instdep.invariants.flow.ReportPoint.Kind.AFTER_LOOP;
import static instdep.invariants.flow.ReportPoint.Kind.ASSIGNMENT;
import static instdep.invariants.flow.ReportPoint.Kind.ENTRY;
import static instdep.invariants.flow.ReportPoint.Kind.LOOP_BODY;
import static instdep.invariants.flow.ReportPoint.Kind.LOOP_HEAD;
import static instdep.invariants.flow.ReportPoint.Kind.RETURN;
import static org.assertj.core.api.Assertions.assertThat;

import instdep.invariants.flow.Machine;
import instdep.invariants.ranges.RangeAnalysis.Settings;
import instdep.invariants.ranges.RangeReport.Cause;
import instdep.solver.fixpoint.Options;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * The programs of Jung's thesis, by his method alone: intervals, 16 bits, and overflow as an error.
 */
class ThesisTest {
  private static final Machine PASCAL = new Machine(16, true);
  private static final Settings JUNG = new Settings(PASCAL, false, Options.DEFAULT);

  private static String source;
  private static Reports reports;

  @BeforeAll
  static void analyse() throws IOException {
    source =
        Files.readString(
            Path.of(System.getProperty("instdep.root"), "benchmarks/inputs/Thesis.java"));
    reports = Reports.of(source, JUNG);
  }

  @Test
  void binarySearchNeedsNoIndexCheck() {
    assertThat(
            Reports.of(source, new Settings(PASCAL, false, Options.DEFAULT.withoutNarrowing()))
                .facts("search", LOOP_HEAD))
        .contains("lo >= 1", "hi <= 100");
    List<String> narrowed =
        List.of("1 <= lo <= 101", "0 <= hi <= 100", "1 <= mid <= 100 if assigned");
    assertThat(reports.facts("search", LOOP_HEAD)).hasSameElementsAs(narrowed);
    assertThat(reports.facts("search", AFTER_LOOP)).hasSameElementsAs(narrowed);
    assertThat(reports.facts("search", LOOP_BODY)).contains("1 <= lo <= 100", "1 <= hi <= 100");
    assertThat(reports.facts("search", ASSIGNMENT)).contains("1 <= mid <= 100");
    // Pascal declares the bounds of t; Java must test them once.
    assertThat(reports.checks("search"))
        .containsExactly(
            "t != null on entry", "t.length >= 101 on entry", "t.length <= 101 on entry");
  }

  @Test
  void anUnsetKeyStopsTheSearch() {
    Reports unset = Reports.of(source.replace("int[] t, int key) {", "int[] t) { int key;"), JUNG);
    assertThat(unset.faults("search")).containsExactly(Cause.UNINITIALIZED_USE);
    assertThat(unset.facts("search", ASSIGNMENT)).containsExactly("mid == 50");
  }

  @Test
  void countdownRequiresANaturalNumber() {
    assertThat(reports.facts("countdown", LOOP_BODY)).contains("i >= 1 *", "j >= 0");
    // Intervals do not see j < i, so j++ keeps an overflow check that the thesis does not print.
    assertThat(reports.checks("countdown"))
        .containsExactly("n >= 0 on entry", "j <= 32766 when j != i");
  }

  @Test
  void bubbleSortNeedsThreeChecks() {
    assertThat(reports.checks("bubble"))
        .containsExactly("n >= 0 on entry", "n <= 1000 on entry", "j <= 999 when j != i");
    assertThat(reports.facts("bubble", LOOP_HEAD)).contains("0 <= i <= 1000 *", "0 <= j <= 1000");
    assertThat(reports.facts("bubble", LOOP_BODY)).contains("1 <= i <= 1000 *");
  }

  @Test
  void uniformSearchNeedsSix() {
    assertThat(reports.checks("uniform"))
        .containsExactly(
            "n >= 2 on entry",
            "n <= 1000 on entry",
            "i >= 1 once computed",
            "i <= 1000 once computed",
            "i >= 1 once computed",
            "i <= 1000 once computed");
  }

  @Test
  void oneCheckExposesTheFaultyLoop() {
    assertThat(reports.checks("faultyGcd")).containsExactly("n <= 1 on entry");
    assertThat(reports.method("faultyGcd").faults())
        .map(RangeReport.Fault::message)
        .satisfiesExactly(
            scan -> assertThat(scan).contains("i <= n", "bound to fail"),
            store -> assertThat(store).contains("second != 0", "bound to fail"));
  }

  /**
   * The thesis prints no overflow check for {@code e -= q}, which intervals cannot rule out. Its
   * eighth check, {@code t >= 1}, is proved here: {@code n - s % (n - 1)} is evaluated as one
   * expression.
   */
  @Test
  void justifyNeedsSevenChecksAndOneForOverflow() {
    assertThat(reports.checks("justify"))
        .containsExactly(
            "n >= 0 on entry",
            "z >= 0 on entry",
            "s >= 0 on entry",
            "q <= 32766 once computed",
            "p <= 32766 once computed",
            "k >= 2 when k != t",
            "e - q >= -32768",
            "k >= 2 when e != 0");
    assertThat(
            Reports.of(
                    source.replace(
                        "justify(int n, int z, int s) {", "justify(int z, int s) { int n = 100;"),
                    JUNG)
                .checks("justify"))
        .containsExactly(
            "z >= 0 on entry",
            "s >= 0 on entry",
            "k >= 2 when k != t",
            "e - q >= -32768",
            "k >= 2 when e != 0");
  }

  /** The thesis prints all but the overflows of the three increments of cells, which can happen. */
  @Test
  void ackermannNeedsFiveChecksAndThreeForOverflow() {
    assertThat(reports.checks("ackermann"))
        .containsExactly(
            "m >= 0 on entry",
            "m <= 999 on entry",
            "n <= 32766 when m == 0",
            "n >= -1 when m != 0",
            "val[1] <= 32766 once computed",
            "pos[1] <= 32766 once computed",
            "pos[i + 1] <= 32766 once computed",
            "i <= 998 when !first");
  }

  @Test
  void findDereferencesNoNull() {
    assertThat(reports.method("find").performed()).isEqualTo(2);
    assertThat(reports.checks("find")).isEmpty();
    assertThat(reports.facts("find", RETURN)).isEmpty();
  }

  @Test
  void aCopySharesNothingWithItsOriginal() {
    assertThat(reports.facts("copy", LOOP_HEAD))
        .containsExactlyInAnyOrder(
            "head and cur reach no common object", "last and cur reach no common object");
    assertThat(reports.facts("copy", RETURN))
        .containsExactly("\\result and src reach no common object");
    assertThat(reports.checks("copy")).isEmpty();
  }

  @Test
  void helpersForDeclaredRangesGiveTheSamePreconditions() {
    Reports helpers =
        Reports.of(
            """
        class T {
          static native int input();
          static int in(int v, int lo, int hi) { if (v < lo || v > hi) throw new Error(); return v; }
          static int at(int i) { return in(i, 1, 1000); }
          static int[] fill(int n) { int[] a = new int[1001]; for (int k = 1; k <= n; k++) a[k] = input(); return a; }
          boolean uniform(int n, int key) {
            int[] a = fill(n);
            for (int i = n / 2, w = n / 2; key != a[at(i)]; w /= 2) {
              if (w == 0) return false;
              if (key < a[i]) i -= w / 2; else i += w / 2;
            }
            return true;
          }
        }""",
            JUNG);
    assertThat(helpers.facts("uniform", ENTRY)).containsExactly("2 <= n <= 1000 *");
  }

  @Test
  void differencesSaveChecksThatIntervalsCannot() {
    Reports refined = Reports.of(source, new Settings(PASCAL, true, Options.DEFAULT));
    assertThat(refined.checks("countdown")).containsExactly("n >= 0 on entry");
    assertThat(refined.checks("bubble")).containsExactly("n >= 0 on entry", "n <= 1000 on entry");
  }

  @Test
  void theWorkSetStrategyFindsTheSamePreconditions() {
    Reports other =
        Reports.of(
            source,
            new Settings(PASCAL, false, Options.DEFAULT.withStrategy(Options.Strategy.WORK_SET)));
    for (String method :
        List.of("countdown", "bubble", "uniform", "faultyGcd", "justify", "ackermann")) {
      assertThat(other.facts(method, ENTRY)).isNotEmpty().isEqualTo(reports.facts(method, ENTRY));
    }
  }
}
