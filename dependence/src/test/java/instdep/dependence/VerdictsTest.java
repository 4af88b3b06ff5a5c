package instdep.dependence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import instdep.dependence.result.Dependence;
import instdep.dependence.result.Need;
import instdep.dependence.result.Site;
import instdep.dependence.result.Verdict;
import instdep.frontend.Frontend;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Holds the verdicts against model-labelled comments at the sites of the programs beside this
 * class. A comment is {@code loop:} or {@code calls+N:}, then a verdict with the kinds of its
 * needs, or {@code unsafe} for anything but parallel, {@code free} for anything but sequential, or
 * {@code dependent} for sequential or unknown.
 */
class VerdictsTest {
  private static final Pattern MARK = Pattern.compile("// (?:loop|calls\\+(\\d+)): (\\w+) ?(.*)$");

  @TestFactory
  Stream<DynamicTest> verdictsAreAsMarked() {
    return Stream.of(
            "Blocks.java",
            "Scans.java",
            "Splices.java",
            "Grids.java",
            "Clients.java",
            "Reports.java",
            "Witnesses.java",
            "Answers.java",
            "Unproved.java",
            "Formulas.java",
            "Inductions.java",
            "Receivers.java",
            "Loops.java",
            "Abrupt.java",
            "Copies.java",
            "Objects.java",
            "Recursions.java",
            "Reductions.java")
        .flatMap(VerdictsTest::marks);
  }

  @Test
  void aNodeIsNeverAskedToBeSeparateFromItsOwnChild() {
    String text =
        """
        class Node {
          Node left, right;
          static void mirror(Node n) {
            if (n == null) return;
            Node t = n.left; n.left = n.right; n.right = t;
            mirror(n.left);
            mirror(n.right);
          }
        }
        """;
    Site site = sites("Node.java", text).get(0);
    assertThat(site.needs().stream().map(Need::text))
        .anyMatch(need -> need.startsWith("nothing is reachable twice from n along"))
        .noneMatch(need -> need.contains("both n.left and n "));
  }

  @Test
  void aReasonDoesNotSayThatAValueFlowsThroughScratchSpace() {
    String text =
        """
        class A {
          static void f(int[] a, Object[] kept) {
            int[] t = new int[1];
            for (int i = 0; i < a.length; i++) {
              t[0] = a[i];
              a[i] = t[0] * t[0];
              kept[i] = t;
            }
          }
        }
        """;
    assertThat(sites("A.java", text).get(0).reason())
        .startsWith(
            "the iterations use t[0] as scratch space, written at line 5 and read at line 6");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      AtomicInteger x           | x.decrementAndGet() == 0      | false
      AtomicLong x              | x.getAndAdd(2) == 4           | false
      AtomicBoolean x           | x.compareAndSet(false, true)  | false
      AtomicBoolean x           | !x.getAndSet(true)            | false
      AtomicReference<String> x | x.compareAndSet(null, "a")    | false
      AtomicIntegerArray x      | x.getAndIncrement(0) == 1     | false
      Set<String> x             | x.add("a")                    | false
      Map<String, String> x     | x.putIfAbsent("a", "b") == null | false
      AtomicInteger x           | x.incrementAndGet() > 0       | true
      AtomicInteger x           | x.compareAndSet(x.get(), i)   | true
      Set<Integer> x            | x.add(i)                      | true
      """)
  void noWitnessGivesTwoIterationsAResultThatOnlyOneCanGet(
      String parameter, String test, boolean passesTwice) {
    String text =
        """
        import java.util.*;
        import java.util.concurrent.atomic.*;
        class A {
          static void f(%s, int[] a) {
            for (int i = 0; i < 8; i++) { if (%s) a[0] = 3 * a[0] + i; }
          }
        }
        """
            .formatted(parameter, test);
    List<String> witnessed =
        DependenceAnalysis.run(
                Frontend.lower("A.java", text),
                new DependenceAnalysis.Options(true, procedure -> true, (done, total) -> {}))
            .dependences()
            .stream()
            .filter(dependence -> dependence.witness() != null)
            .map(Dependence::storage)
            .toList();
    assertThat(witnessed).contains("x");
    assertThat(witnessed.contains("a")).isEqualTo(passesTwice);
  }

  @Test
  void anInitializerTooLongToRunLeavesItsFieldsLost() {
    String text =
        """
        class Table {
          private static int last, step;
          static { %s step = 1; }
          static int step() { return step; }
        }
        class A {
          static void apart(int[] a) {
            for (int i = 0; i < 4; i++) a[i * Table.step()] = i;
          }
          static void carried(int[] a) {
            for (int i = 0; i < 4; i++) a[0] = 3 * a[0] + Table.step();
          }
        }
        """
            .formatted("last = 0; ".repeat(1500));
    List<Site> sites = sites("A.java", text);
    assertThat(sites.get(0).verdict()).isNotEqualTo(Verdict.SEQUENTIAL);
    assertThat(sites.get(1).verdict()).isEqualTo(Verdict.SEQUENTIAL);
  }

  private static List<Site> sites(String file, String text) {
    return DependenceAnalysis.run(
            Frontend.lower(file, text),
            new DependenceAnalysis.Options(false, procedure -> true, (done, total) -> {}))
        .sites();
  }

  private static Stream<DynamicTest> marks(String file) {
    String text;
    try (InputStream in = VerdictsTest.class.getResourceAsStream(file)) {
      text = new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<Site> sites = sites(file, text);
    List<String> lines = text.lines().toList();
    return IntStream.rangeClosed(1, lines.size())
        .boxed()
        .flatMap(
            line -> {
              Matcher mark = MARK.matcher(lines.get(line - 1));
              return mark.find()
                  ? Stream.of(
                      DynamicTest.dynamicTest(file + ":" + line, () -> check(sites, line, mark)))
                  : Stream.empty();
            });
  }

  private static void check(List<Site> sites, int line, Matcher mark) {
    List<Site> found =
        sites.stream()
            .filter(
                site ->
                    site.shape().position().line() == line
                        && (site.shape() instanceof Site.Calls calls
                            ? mark.group(1) != null
                                && calls.second().name().line()
                                    == line + Integer.parseInt(mark.group(1))
                            : mark.group(1) == null))
            .toList();
    assertThat(found).isNotEmpty();
    List<String> allowed =
        switch (mark.group(2)) {
          case "unsafe" -> List.of("conditional", "sequential", "unknown");
          case "free" -> List.of("parallel", "conditional", "unknown");
          case "dependent" -> List.of("sequential", "unknown");
          default -> List.of(mark.group(2));
        };
    for (Site site : found) {
      assertThat(site.verdict().name().toLowerCase(Locale.ROOT)).as(site.reason()).isIn(allowed);
      if (mark.group(2).equals("conditional")) {
        assertThat(site.needs().stream().map(Need::kind))
            .isNotEmpty()
            .isSubsetOf(mark.group(3).split(" "));
      }
      if (site.verdict() == Verdict.SEQUENTIAL) {
        assertThat(site.dependences())
            .isNotEmpty()
            .allMatch(dependence -> dependence.witness() != null);
      }
    }
  }
}
