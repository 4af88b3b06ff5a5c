package instdep.analysis.symbolic;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.analysis.heap.Heap;
import instdep.frontend.Frontend;
import instdep.model.Program;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SymbolicEvaluationTest {
  private final Map<String, Trace> traces = new HashMap<>();
  private SymbolicEvaluation evaluation;

  private Trace evaluate(String members) {
    Program program = Frontend.lower("A.java", "class A {" + members + "}");
    evaluation = new SymbolicEvaluation(program, Heap.of(program));
    program
        .procedures()
        .forEach(procedure -> traces.put(procedure.name(), evaluation.trace(procedure)));
    return traces.get("A.f");
  }

  /** The procedure's last store to an array. */
  private static Event lastStore(Trace trace) {
    return trace.events().stream()
        .filter(
            event ->
                event.action() instanceof Event.Touch touch
                    && touch.stored() != null
                    && touch.place() instanceof AccessPath.Element)
        .reduce((a, b) -> b)
        .orElseThrow();
  }

  private static Term subscript(Event store) {
    return ((AccessPath.Element) ((Event.Touch) store.action()).place()).index();
  }

  /** Whether the subscript of the last store is proved to lie between the parameters lo and hi. */
  private static boolean isWithin(Trace trace) {
    Event store = lastStore(trace);
    List<Term> bounds = trace.integerParameters();
    return ConeOfInfluence.implies(
        store.point().facts().formulas(),
        Formula.and(
            Formula.le(bounds.get(0), subscript(store)),
            Formula.le(subscript(store), bounds.get(1))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
      true  # a[(lo + hi) / 2] = 0;
      true  # a[lo + (hi - lo >> 1)] = 0;
      false # a[(lo + hi) / 2 + 1] = 0;
      true  # a[Math.min(lo + 7, hi)] = 0;
      true  # a[lo + Math.abs(lo - hi) % 3] = 0;
      false # a[lo + (lo - hi) % 3] = 0;
      true  # int k = lo; for (int i = lo; i < hi; i++) if (a[i] > 0) k++; a[k] = 0;
      false # int k = lo; for (int i = lo; i <= hi; i++) if (a[i] > 0) k++; a[k] = 0;
      true  # int i = lo; while (i != hi) i++; a[i] = 0;
      true  # a[search(a, lo, hi)] = 0;
      false # a[search(a, lo, hi + 1)] = 0;
      false # a[lo + (byte) (hi - lo)] = 0;
      """)
  void boundsFollowFromJavasArithmetic(boolean within, String body) {
    Trace trace =
        evaluate(
            "static void f(int[] a, int lo, int hi) { if (lo > hi) return; "
                + body
                + "}"
                + "static int search(int[] a, int lo, int hi) { if (lo >= hi) return lo; int mid = lo + (hi - lo) / 2;"
                + " if (a[mid] > 0) return search(a, lo, mid); return search(a, mid + 1, hi); }");
    assertThat(isWithin(trace)).isEqualTo(within);
  }

  @Test
  void aCursorMovedInEvenStepsKeepsItsParity() {
    Trace trace =
        evaluate(
            "static void f(int[] a, int n) { int k = 0; for (int i = 0; i < n; i++) { if (a[i] > 0) k += 2; else k += 4; } a[k] = 0; }");
    Event store = lastStore(trace);
    List<Formula> facts = store.point().facts().formulas();
    assertThat(ConeOfInfluence.implies(facts, Formula.ne(subscript(store), Term.of(7)))).isTrue();
    assertThat(ConeOfInfluence.implies(facts, Formula.ne(subscript(store), Term.of(6)))).isFalse();
  }

  @Test
  void aFieldSetByAConstructorIsReadBack() {
    Trace trace =
        evaluate(
            "final int at; A(int at) { this.at = at; } static void f(int[] a, int n) { a[new A(n + 1).at] = 0; }");
    assertThat(subscript(lastStore(trace))).isEqualTo(trace.integerParameters().get(0).plus(1));
  }

  @Test
  void aStoreThroughAnotherReferenceHidesTheField() {
    Trace trace =
        evaluate("int at; static void f(int[] a, A x, A y) { x.at = 1; y.at = 2; a[x.at] = 0; }");
    assertThat(subscript(lastStore(trace)).isConstant()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"private, true", "public, false"})
  void onlyAPrivateMethodHasAContext(String access, boolean known) {
    Trace trace =
        evaluate(
            access
                + " static void f(int[] a, int i) { if (i < a.length) { a[i] = 0; f(a, i + 2); } } static void g(int[] a) { f(a, 1); }");
    List<Formula> context = new CallingContexts(evaluation).of(trace, trace.table().child());
    assertThat(
            ConeOfInfluence.implies(
                context, Formula.le(Term.ONE, trace.integerParameters().get(0))))
        .isEqualTo(known);
  }
}
