package instdep.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReachingDefinitionsTest {
  private Codebase codebase;

  private void read(String members) {
    codebase = Instdep.create().read(Input.ofText("A.java", "class A { " + members + " }"));
  }

  /** The definitions of the statement's last read, then {@code initial} and {@code inexact}. */
  private List<String> at(String word) {
    List<ReadInstance> reads = codebase.instances().reads(codebase.instances().at(word));
    ReadInstance read = reads.get(reads.size() - 1);
    return listed(
        read.definitions().stream().map(ReachingDefinition::words),
        read.isInitial(),
        read.isExact());
  }

  private List<String> line(int number) {
    List<Read> reads = codebase.instances().reads(codebase.files().get(0), number);
    Read read = reads.get(reads.size() - 1);
    return listed(
        read.definitions().stream().map(ReachingDefinition::description),
        read.isInitial(),
        read.isExact());
  }

  private static List<String> listed(Stream<String> definitions, boolean initial, boolean exact) {
    return Stream.concat(definitions, Stream.of(initial ? "initial" : "", exact ? "" : "inexact"))
        .filter(text -> !text.isEmpty())
        .toList();
  }

  @Test
  void queensReadsTheWriteOfItsAncestorAtThatDepth() {
    codebase =
        Instdep.create()
            .read(Input.of(Path.of(System.getProperty("instdep.root"), "examples/Queens.java")));
    assertThat(line(16)).containsExactly("in the ancestor at depth j");
    assertThat(at("R.T.F.f.U.Q.T.F.f.f.U.Q.T.F.f.G.r")).containsExactly("R.T.F.f.U.s");
    assertThat(at("R.T.F.f.U.Q.T.F.f.f.U.Q.T.F.f.G.g.r"))
        .containsExactly("R.T.F.f.U.Q.T.F.f.f.U.s");
    assertThat(codebase.instances().reads(codebase.instances().at("R.T.F.G.r")).get(0).isReached())
        .isFalse();
  }

  @Test
  void anAffineNestHasOneLastWriter() {
    read(
        """
        static void f(int[] c, int n) {
          F: for (int i = 0; i < n; i++)
            G: for (int j = 0; j < n; j++)
              s: c[i + j] += i * j;
        }
        """);
    assertThat(line(4))
        .containsExactly(
            "in an earlier iteration of the loop at line 2, with i' = i - 1 and j' = j + 1, if i >= 1 and j < n - 1",
            "initial");
    assertThat(at("F.f.f.f.G.g.s")).containsExactly("F.f.f.G.g.g.s");
    assertThat(at("F.G.g.s")).containsExactly("initial");
  }

  @Test
  void stridesWhileLoopsAndHelpersAreFollowed() {
    read(
        """
        private static void put(int[] a, int at) { w: a[at] = 1; }
        static int f(int[] a) {
          F: for (int i = 0; i < 9; i++) s: a[i] = 0;
          int k = 8;
          G: while (k >= 0) { c: put(a, k); k -= 2; }
          int v;
          x: v = a[4];
          y: v = a[5];
          return v;
        }
        """);
    assertThat(at("x")).containsExactly("G.g.g.c.w");
    assertThat(at("y")).containsExactly("F.f.f.f.f.f.s");
  }

  @Test
  void aWriteUnderATestOfDataOverwritesNothingUnlessBothBranchesWrite() {
    read(
        """
        static int f(int[] a, double[] d) {
          int v;
          s: a[0] = 1;
          F: for (int i = 0; i < d.length; i++) if (d[i] > 0) T: { t: a[0] = 2; }
          x: v = a[0];
          if (d[0] > 0) U: { u: a[0] = 3; } else V: { w: a[0] = 4; }
          y: v = a[0];
          return v;
        }
        """);
    assertThat(at("x")).containsExactly("F f* T t", "s");
    assertThat(at("y")).containsExactlyInAnyOrder("U.u", "V.w");
  }

  @Test
  void aWriteThatAnExceptionMaySkipOverwritesNothing() {
    read(
        """
        static int f(int[] a, int n) {
          int v;
          s: a[0] = 1;
          try { a[n] += 0; t: a[0] = 2; } catch (RuntimeException e) { v = 0; }
          x: v = a[0];
          return v;
        }
        """);
    assertThat(at("x")).contains("t", "s").doesNotContain("initial");
  }

  @Test
  void aWriteBeforeAReturnReachesNothingAfterIt() {
    read(
        """
        static int f(int[] a, double[] d) {
          int v;
          for (int i = 0; i < d.length; i++) if (d[i] > 0) { a[0] = 2; return 0; }
          x: v = a[0];
          return v;
        }
        """);
    assertThat(at("x")).containsExactly("initial");
  }

  @Test
  void anArrayThatMayBeAnAliasOrIsReplacedOverwritesNothing() {
    read(
        """
        static int[] shared;
        static int f(int[] a, int[] b) { int v; s: a[0] = 1; t: b[0] = 2; x: v = a[0]; return v; }
        static int g(int[] b) { int v; u: shared[0] = 1; shared = b; y: v = shared[0]; return v; }
        """);
    assertThat(at("x")).containsExactly("t", "s", "inexact");
    assertThat(at("y")).containsExactly("u", "initial", "inexact");
  }

  @Test
  void aNodeOfATreeSeesWhatItsParentPushedDown() {
    read(
        """
        private static final class N { int v; private N l; private N r; }
        private static N grow(int d) { if (d == 0) return null; N n = new N(); n.l = grow(d - 1); n.r = grow(d - 1); return n; }
        private static void push(N n) {
          if (n == null || n.l == null) return;
          s: n.l.v = 1;
          t: n.r.v = 2;
          L: push(n.l);
          int v;
          M: push(n.r);
          x: v = n.v;
        }
        public static void main(String[] args) { N root = grow(5); P: push(root); }
        """);
    assertThat(at("P.L.M.x")).containsExactly("P.L.t");
    assertThat(at("P.M.L.x")).containsExactly("P.M.s");
  }
}
