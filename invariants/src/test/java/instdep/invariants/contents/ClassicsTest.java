package instdep.invariants.contents;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.frontend.Frontend;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The invariants of the thesis's programs, as they are reported where each program returns. */
class ClassicsTest {
  private static final Program PROGRAM = Frontend.lower("Classics.java", Samples.classics());
  private static final Heap HEAP = Heap.of(PROGRAM);

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      emptyFragment    | a[0] == x
      fillThenNext     | a[0..n) == x; a[n] == x + 1
      swapConstants    | a[0] == 7; a[1] == 3
      swapByArithmetic | a[0] == y; a[1] == x
      swapAliased      | a[i] == y; a[j] == x
      init             | a[0..n) == 0
      initPartial      | a[0..w) == 0
      max              | a[0..n) <= best
      range            | a[k] == k for k in [0..n)
      iteratePartial   | a[0..n) >= 0; a[0..n) <= 1
      iterations       | a[0..m) == 3; a[m..j) == 1; a[j..n) == 2
      iterationsFused  | a[0..m) == 3; a[0..n) >= 1; a[m..n) <= 2
      positive         | a[0..n) >= 1
      unrolled         | a[0..n) == 0
      saturation       | a[0..n) >= 1; a[0..n) <= 5
      copy             | b[k] == a[k] for k in [0..n)
      copyTwice        | b[k] == a[k] for k in [0..n); c[k] == b[k] for k in [0..n)
      successors       | a[0] == c; a[k] == a[k + 1] - 1 for k in [0..n - 1)
      bubblePass       | a[0..n - 1) <= a[n - 1]
      insertionPass    | a[j + 1..n + 1) > x
      selectionPass    | a[0] <= a[1..n)
      indexOfMax       | a[0..n) <= a[top]
      partition        | a[0..w - 1) < a[w - 1..a.length); a[0..w) <= a[w..a.length)
      signPartition    | b[0..a.length) >= 0; c[0..v) <= -1; a[0..a.length) is a permutation of b[0..u) and c[0..v)
      dutchFlag        | a[0..lo) == 0; a[lo..a.length) >= 1; a[0..hi + 1) <= 1; a[hi + 1..a.length) == 2
      eraseRepeatedly  | a[0..n) == 0
      bubbleSort       | a[k] <= a[k + 1] for k in [0..a.length - 1); a is a permutation of its initial contents
      insertionSort    | a[k] <= a[k + 1] for k in [0..a.length - 1); a is a permutation of its initial contents
      selectionSort    | a[k] <= a[k + 1] for k in [0..a.length - 1); a is a permutation of its initial contents
      """)
  void finds(String program, String invariants) {
    assertThat(
            atReturn(
                PROGRAM, new ArrayContents(PROGRAM, HEAP, Settings.DEFAULT), "Classics." + program))
        .contains(invariants.split("; "));
  }

  @Test
  void saturationLetsParallelPathsTightenEachOther() {
    for (boolean saturate : List.of(false, true)) {
      ContentState state = new ContentState(0);
      Series cells =
          Series.cells(new Ref(new Type.Array(Type.Primitive.INT), PointsToSet.NONE, true, false));
      OffsetScalar i = OffsetScalar.of(state.unknown(Type.Primitive.INT));
      OffsetScalar j = OffsetScalar.of(state.unknown(Type.Primitive.INT));
      OffsetScalar end = cells.array().end();
      label(state, state.add(cells, OffsetScalar.ZERO, i), 0, 4);
      label(state, state.add(cells, i, end), 2, 5);
      label(state, state.add(cells, OffsetScalar.ZERO, j), 1, 6);
      label(state, state.add(cells, j, end), 3, 4);
      SliceDiagram diagram = new SliceDiagram(state, cells);
      assertThat(diagram.range(OffsetScalar.ZERO, end)).isEqualTo(new Interval(1, 5));
      assertThat(
              state.zone.between(
                  state.zone.index(diagram.build(OffsetScalar.ZERO, i, saturate)), 0))
          .isEqualTo(new Interval(saturate ? 1 : 0, 4));
    }
  }

  private static void label(ContentState state, Fragment edge, long min, long max) {
    state.zone.requireBetween(state.zone.index(edge), 0, new Interval(min, max));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      negation and increment overflow | for (int k = 0; k < n; k++) a[k] = a[k] < 0 ? -a[k] : a[k] + 1; | a[0..n) >= 1
      the other array may be this one | for (int k = 0; k < n; k++) { a[k] = 1; b[k] = 2; }             | a[0..n) == 1
      a copy may overlap its source   | for (int k = 0; k < n; k++) b[k] = a[k + 1];                    | b[k] == a[k + 1] for k in [0..n)
      half a swap loses a value       | for (int k = 1; k < n; k++) a[k] = a[k - 1];                    | a is a permutation of its initial contents
      """)
  void doesNotClaim(String reason, String body, String falsehood) {
    Program program =
        Frontend.lower(
            "T.java", "class T { static void f(int[] a, int[] b, int n) { " + body + " } }");
    assertThat(atReturn(program, ArrayContents.of(program, Heap.of(program)), "T.f"))
        .as(reason)
        .doesNotContain(falsehood);
  }

  private static List<String> atReturn(Program program, ArrayContents contents, String name) {
    Procedure procedure = Samples.procedure(program, name);
    ProcedureContents found = contents.describe(procedure);
    Optional<Stmt> returning =
        Samples.lineStarts(procedure).stream()
            .filter(
                statement ->
                    statement
                        .span()
                        .file()
                        .text()
                        .lines()
                        .toList()
                        .get(statement.span().line() - 1)
                        .contains("return "))
            .findFirst();
    return returning.map(found::before).orElseGet(found::atExit).stream()
        .map(ContentFact::toString)
        .toList();
  }
}
