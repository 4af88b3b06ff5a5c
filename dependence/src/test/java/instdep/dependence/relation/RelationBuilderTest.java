package instdep.dependence.relation;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.dependence.result.Dependence;
import instdep.frontend.Frontend;
import instdep.model.Location;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.transducers.Bindings;
import java.util.List;
import org.junit.jupiter.api.Test;

class RelationBuilderTest {
  private RelationBuilder relations;
  private ControlAutomaton automaton;

  private void read(String members) {
    Program program =
        Frontend.lower(
            "A.java",
            "class A { static class N { N left; N right; int v; } static int[] a; static int x;\n"
                + members
                + "}");
    automaton = new ControlAutomaton(program);
    relations = RelationBuilder.of(automaton);
  }

  private Stmt statement(String word) {
    List<Transition> path = automaton.parse(word).path();
    return path.get(path.size() - 1).node().construct();
  }

  /** The last access of a statement to an array or an object. */
  private Dependence.End end(String word) {
    State state = automaton.parse(word).state();
    Stmt access =
        state.statements().stream()
            .filter(
                leaf ->
                    Bindings.locationOf(leaf) != null
                        && !(Bindings.locationOf(leaf) instanceof Location.Static))
            .reduce((a, b) -> b)
            .orElseThrow();
    return new Dependence.End(state.procedure(), access, access.span());
  }

  @Test
  void queensNeedsAsManyCallsAsTrailingIterations() {
    read(
        """
        private static void queens(int n, int k) {
          if (k < n) T: {
            F: for (int i = 0; i < n; i++) {
              G: for (int j = 0; j < k; j++) r: x = a[j];
              if (i != k) U: { s: a[k] = i; Q: queens(n, k + 1); }
            }
          }
        }
        public static void main(String[] args) { R: queens(8, 0); }
        """);
    Dependence.End write = end("R.T.F.U.s");
    Dependence.End read = end("R.T.F.G.r");
    Dependence.Fork fork =
        new Dependence.Sequenced(write.procedure(), write.statement(), statement("R.T.F.U.Q"));
    assertThat(relations.describe(fork, write, read))
        .isEqualTo(
            new Dependence.Relation(
                "R (T F f* U Q)* T F f* U",
                "s",
                "Q (T F f* U Q)* T F f* G g* r",
                "#Q in the source = #g in the sink, where #g counts from the last G"));
    assertThat(relations.isExact(fork, write, read)).isTrue();
  }

  @Test
  void aCarriedDependenceEndsInALaterIteration() {
    read(
        "static void f(int n) { F: for (int i = 1; i < n; i += 2) { r: x = a[i - 2]; s: a[i] = x; t: x = a[a[i]]; } }");
    Dependence.Fork fork =
        new Dependence.Carried(end("F.s").procedure(), (Stmt.Loop) statement("F"));
    assertThat(relations.describe(fork, end("F.s"), end("F.r")))
        .isEqualTo(
            new Dependence.Relation(
                "F f*",
                "s",
                "f f* r",
                "2 * #f + 1 in the source = 2 * #f - 1 in the sink, where #f counts from the last F"));
    assertThat(relations.isExact(fork, end("F.s"), end("F.r"))).isTrue();
    assertThat(relations.isExact(fork, end("F.s"), end("F.t"))).isFalse();
  }

  @Test
  void aPathIsToldByWhatEachCallAppends() {
    read("static void f(N n) { s: n.v = 1; l: f(n.left); r: f(n.right); }");
    Dependence.Fork fork =
        new Dependence.Sequenced(end("s").procedure(), statement("l"), statement("r"));
    assertThat(relations.describe(fork, end("s"), end("s")))
        .isEqualTo(
            new Dependence.Relation(
                "(l + r)*",
                "l (l + r)* s",
                "r (l + r)* s",
                "n in the source is n in the sink, where l moves n by left, r moves n by right"));
  }

  @Test
  void aMidpointMakesTheRelationInexact() {
    read(
        "static void f(int lo, int hi) { s: a[lo] = 1; l: f(lo, (lo + hi) / 2); r: f((lo + hi) / 2, hi); }");
    Dependence.Fork fork =
        new Dependence.Sequenced(end("s").procedure(), statement("l"), statement("r"));
    assertThat(relations.isExact(fork, end("s"), end("s"))).isFalse();
    assertThat(relations.describe(fork, end("s"), end("s")).constraint())
        .isEqualTo("lo in the source = lo in the sink");
  }

  @Test
  void tooManyWaysAreLeftOut() {
    read(
        "private static void g() { s: a[0] = 1; } static void f() { F: while (x > 0) { "
            + "g(); ".repeat(100)
            + "} }");
    Dependence.Fork fork =
        new Dependence.Carried(
            automaton.parse("f:").state().procedure(), (Stmt.Loop) statement("F"));
    assertThat(relations.describe(fork, end("g:s"), end("g:s")))
        .isEqualTo(new Dependence.Relation("F f*", "... s", "f f* ... s", ""));
  }
}
