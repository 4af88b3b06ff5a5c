package instdep.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InstancesTest {
  private static Instances read(String members) {
    return Instdep.create()
        .read(
            List.of(
                Input.ofText(
                    "A.java",
                    """
        class A {
          static class N { N left; N right; int v; int w; }
          private static final int[] a = new int[9];
          private static final int[] b = new int[9];
          private static final int[][] m = new int[9][9];
          static int x;
                          static int g(int i) { return i; }
        """
                        + members
                        + "}")))
        .instances();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "flow              | s: a[i] = 1; t: x = a[i];                                  | s   | t     | flow A.a[i]",
        "anti              | s: x = a[i]; t: a[i] = 1;                                  | s   | t     | anti A.a[i]",
        "static            | s: x = 1; t: x = 2;                                        | s   | t     | output A.x",
        "two reads         | s: i = a[0]; t: j = a[0];                                  | s   | t     | independent",
        "neighbours        | s: p[i] = 1; t: q[i + 1] = 1;                              | s   | t     | independent",
        "two arrays        | s: a[i] = 1; t: b[i] = 1;                                  | s   | t     | independent",
        "two rows          | s: m[i][0] = 1; t: m[i + 1][0] = 1;                        | s   | t     | independent",
        "roots may alias   | s: p[i] = 1; t: q[i] = 1;                                  | s   | t     | unknown",
        "two parameters    | s: a[i] = 1; t: a[j] = 1;                                  | s   | t     | unknown",
        "one unknown value | int k = x; s: a[k] = 1; t: a[k] = 2;                       | s   | t     | output A.a[k]",
        "two unknown ones  | F: while (i > 0) { int k = x; s: a[k] = 1; }               | F.s | F.f.s | unknown",
        "iterations        | F: for (int k = 0; k < i; k++) s: a[k + 2] = a[k];         | F.s | F.f.f.s | flow A.a[2]",
        "other iterations  | F: for (int k = 0; k < i; k++) s: a[k + 2] = a[k];         | F.s | F.f.s | independent",
        "accumulator       | F: for (int k = 0; k < i; k++) s: j += k;                  | F.s | F.f.s | flow j",
        "local of the body | F: while (i > 0) { int k; s: k = x; }                      | F.s | F.f.s | independent",
        "another frame     | s: j = i; c: f(i, j, p, q, n);                             | s   | c.s   | independent",
        "fresh arrays      | F: while (i > 0) { int[] r = new int[1]; s: r[0] = 1; }    | F.s | F.f.s | independent",
        "swapped arrays    | s: p[0] = 1; c: f(i, j, q, p, n);                          | s   | c.c.s | output p[0]",
        "implicit tree     | s: a[i] = 1; t: a[4 * i + 3] = 1; c: f(2 * i + 1, j, p, q, n); | t | c.c.s | output A.a[4 * i + 3]",
        "one path          | s: n.v = 1; t: n.left.v = 1; c: f(i, j, p, q, n.left);     | t   | c.s   | output n.left.v",
        "two paths         | s: n.left.v = 1; t: n.right.v = 1;                         | s   | t     | unknown",
        "two fields        | s: n.v = 1; t: n.w = 1;                                    | s   | t     | independent",
        "relinked          | s: n.left.v = 1; n.left = n.right; t: n.left.v = 1;        | s   | t     | unknown",
        "in a slice        | s: java.util.Arrays.fill(a, 2, 5, 0); t: x = a[4];         | s   | t     | flow A.a[4]",
        "past a slice      | s: java.util.Arrays.fill(a, 2, 5, 0); t: x = a[5];         | s   | t     | independent",
        "loop test         | F: while (i > 0) s: i--;                                   | F.s | F.f   | flow i",
        "call's result     | c: j = g(i); d: g(j);                                      | c   | d     | flow j",
        "inside of calls   | c: g(i); d: g(j);                                          | c   | d     | unknown",
        "two branches      | if (i > 0) T: { s: x = 1; } else E: { t: x = 2; }          | T.s | E.t   | independent"
      })
  void query(String name, String body, String source, String sink, String expected) {
    Instances instances =
        read("static void f(int i, int j, int[] p, int[] q, N n) { " + body + " }");
    QueryResult result = instances.query(instances.at("f:" + source), instances.at("f:" + sink));
    if (result.outcome() == QueryResult.Outcome.DEPENDENT) {
      assertThat(result.pairs())
          .filteredOn(pair -> pair.outcome() == QueryResult.Outcome.DEPENDENT)
          .map(pair -> pair.kind() + " " + pair.cell())
          .contains(expected);
    } else {
      assertThat(result.outcome()).hasToString(expected);
    }
  }

  @Test
  void aQueryNeedsItsInstancesInOrder() {
    Instances instances = read("static void f() { F: while (x > 0) s: x--; }");
    assertThatThrownBy(() -> instances.query(instances.at("F.f.s"), instances.at("F.s")))
        .hasMessage("the sink runs before the source; swap the two");
  }

  @Test
  void valuesAreThoseBeforeTheStatement() {
    Instances instances =
        read(
            "static void f(int n) { F: for (int i = 3; i < n; i += 2) { int k = x; int rest = n - i; s: i++; } }");
    assertThat(instances.at("F.f.f.s").values())
        .map(VariableValue::toString)
        .containsExactly("n = n", "i = 9", "k = ?", "rest = n - 9");
    assertThat(instances.at("F" + ".f".repeat(100_000) + ".s").values().get(1).integer())
        .hasValue(300_003);
  }
}
