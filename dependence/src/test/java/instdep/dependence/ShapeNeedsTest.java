package instdep.dependence;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.dependence.result.Need;
import instdep.frontend.Frontend;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShapeNeedsTest {
  /** The needs of the first site. */
  private static List<String> needs(String members) {
    return DependenceAnalysis.run(
            Frontend.lower("A.java", "import java.util.*; class A { " + members + " }"),
            new DependenceAnalysis.Options(false, procedure -> true, (done, total) -> {}))
        .sites()
        .get(0)
        .needs()
        .stream()
        .map(Need::text)
        .toList();
  }

  @Test
  void aPlainTreeIsAskedFor() {
    assertThat(needs("A l, r; int v; void f() { v++; if (l != null) { l.f(); r.f(); } }"))
        .containsExactly("nothing is reachable twice from this along l, r");
  }

  @Test
  void queuesWithATailNeedOnlyBeSeparate() {
    assertThat(
            needs(
                """
                static void f(A[] all) { for (A a : all) a.age(); }
                static class N { N next; int v; }
                N head, tail;
                void age() { tail.v /= 2; for (N p = head; p != null; p = p.next) p.v /= 3; }
                """))
        .singleElement()
        .asString()
        .startsWith("nothing is reachable from two elements of all along")
        .contains("head", "tail", "next");
  }

  @Test
  void neighboursMayBeSharedIfNoTaskStartsFromThem() {
    assertThat(
            needs(
                """
                A next; A[] near; int v;
                static void f(A head) {
                  for (A p = head; p != null; p = p.next) p.v = p.near[0].v;
                }
                """))
        .containsExactly(
            "for two nodes from head along next, p and q, p.near and q have no object in common");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "private"})
  void privateLinksAreNoWorse(String modifier) {
    assertThat(
            needs(
                """
                void f() { v /= 2; if (l != null) { A t = l.l; l.l = r.r; r.r = t; l.f(); r.f(); } }
                %s A l, r; int v;
                static A grow(int n) {
                  A a = new A();
                  if (n > 0) { a.l = grow(n - 1); a.r = grow(n - 1); }
                  return a;
                }
                public static void main(String[] args) { grow(3).f(); }
                """
                    .formatted(modifier)))
        .singleElement()
        .asString()
        .startsWith("nothing is reachable");
  }

  @Test
  void distinctListsMustNotBeViewsOfOneAnother() {
    assertThat(
            needs(
                """
                static void f(List<List<Integer>> rows) {
                  for (List<Integer> r : rows) r.set(1, r.get(0) + 1);
                }
                """))
        .anyMatch(text -> text.endsWith("no two are views of one collection"));
  }
}
