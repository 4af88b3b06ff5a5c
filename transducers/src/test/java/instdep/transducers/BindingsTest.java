package instdep.transducers;

import static org.assertj.core.api.Assertions.assertThat;

import instdep.automaton.ControlAutomaton;
import instdep.automaton.ControlWord;
import instdep.automaton.PathLanguage;
import instdep.automaton.Regex;
import instdep.automaton.State;
import instdep.automaton.Transition;
import instdep.frontend.Frontend;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BindingsTest {
  private static final String QUEENS =
      """
      private static void queens(int n, int k) {
        if (k < n) T: {
          F: for (int i = 0; i < n; i++) {
            G: for (int j = 0; j < k; j++) r: x = board[j];
            if (i != k) U: { s: board[k] = i; Q: queens(n, k + 1); }
          }
        }
      }
      public static void main(String[] args) { R: queens(8, 0); }
      """;

  private ControlAutomaton automaton;
  private Bindings bindings;

  private void read(String members) {
    automaton =
        new ControlAutomaton(
            Frontend.lower(
                "A.java",
                """
        class A {
          static class N { N left; N right; N[] kids; int[] cells; N left() { return left; } }
          static int x; static int[] board; static N[][] forest;
        """
                    + members
                    + "}"));
    bindings = new Bindings(automaton);
  }

  private Value variable(State state, String name) {
    return bindings.valueOf(
        state,
        bindings.scope(state).stream()
            .filter(variable -> variable.name().equals(name))
            .findFirst()
            .orElseThrow());
  }

  /** A function from zero, over letters such as {@code Q|1}. */
  private PathLanguage<String> function(String name, String example, Bindings.Method method) {
    State state = automaton.parse(example).state();
    BindingFunction function =
        bindings.function(state, variable(state, name), method).orElseThrow();
    assertThat(function.byOrigin()).containsOnlyKeys(Linear.ZERO);
    return PathLanguage.of(
        function
            .byOrigin()
            .get(Linear.ZERO)
            .substitute(
                label ->
                    automaton
                        .spell(Regex.of(label.transition()), false)
                        .substitute(
                            letter ->
                                Regex.of(
                                    label.increment().isNeutral()
                                        ? letter
                                        : letter + "|" + label.increment()))));
  }

  private static PathLanguage<String> word(String letters) {
    return PathLanguage.word(List.of(letters.split(" ")));
  }

  private static void assertSameLanguage(
      PathLanguage<String> found, PathLanguage<String> expected) {
    assertThat(found.isSubsetOf(expected) && expected.isSubsetOf(found))
        .as("%s = %s", found, expected)
        .isTrue();
  }

  @ParameterizedTest
  @EnumSource(Bindings.Method.class)
  void theFunctionsOfQueensAreThoseOfThePaper(Bindings.Method method) {
    read(QUEENS);
    assertSameLanguage(
        function("j", "R.T.F.G.r", method),
        word("R T F")
            .concat(word("f").union(word("U Q T F")).star())
            .concat(word("G"))
            .concat(word("g|1").star())
            .concat(word("r")));
    assertSameLanguage(
        function("k", "R.T.F.G.r", method).union(function("k", "R.T.F.U.s", method)),
        word("R T F")
            .concat(word("f").union(word("U Q|1 T F")).star())
            .concat(word("U s").union(word("G").concat(word("g").star()).concat(word("r")))));
    ControlWord word = automaton.parse("R.T.F.f.U.Q.T.F.G.g.g.r");
    assertThat(bindings.at(word, variable(word.state(), "j"), method)).isEqualTo(Linear.of(2));
    assertThat(bindings.at(word, variable(word.state(), "k"), method)).isEqualTo(Linear.of(1));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = ';',
      value = {
        "reset;              0, j, n;                 0",
        "constant;           5, j, n;                 5",
        "translation;        i - 2, j, n;             i - 6",
        "capture;            j, j, n;                 j",
        "capture and step;   j + 2, j + 1, n;         j + 4",
        "swap;               j, i, n;                 j",
        "swap and step;      j, i + 4, n;             j + 4",
        "helper;             next(i), j, n;           i + 3",
        "sum;                i + j, j, n;             ?",
        "product;            2 * i, j, n;             ?",
        "midpoint;           (i + j) / 2, j, n;       ?",
        "load;               x, j, n;                 ?",
        "derived;            j, x, n;                 ?",
        "narrowing;          (byte) (i + 1), j, n;    ?",
        "large constant;     i + (1 << 24), j, n;     ?",
        "just small enough;  i + 0xffffff, j, n;      i + 50331645"
      })
  void integerOperationsAfterThreeCalls(String name, String arguments, String expected) {
    read(
        "private static int next(int i) { return i + 1; } static void f(int i, int j, N n) { c: { d: f("
            + arguments
            + "); } }");
    assertValue(callWord(3), "i", expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "i, j, n.left;                  n.left.left",
        "i, j, n.left().right;          n.left.right.left.right",
        "i, j, n.kids[3];               n.kids[3].kids[3]",
        "i + 1, j, forest[i][j - 1];    A.forest[i + 1][j - 1]",
        "i, j, forest[2][9].right.left; A.forest[2][9].right.left",
        "i, j, null;                    null",
        "i, j, n.kids[x];               ?",
        "i, j, n.kids[i];               ?"
      })
  void referenceOperationsAfterTwoCalls(String arguments, String expected) {
    read("static void f(int i, int j, N n) { c: { d: f(" + arguments + "); } }");
    assertValue(callWord(2), "n", expected);
  }

  /** The word of some calls of {@code f} by itself, whatever label the call has in its block. */
  private String callWord(int calls) {
    State block = automaton.parse("f:c").state();
    Transition call =
        automaton.outgoing(block).stream()
            .filter(edge -> edge.target() == block.parent())
            .findFirst()
            .orElseThrow();
    return "f:"
        + String.join(".", Collections.nCopies(calls, "c." + automaton.spelling().letter(call)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "int v = i; W: while (v < j) { s: x = v; v += 3; }                          | W.w.w.s | i + 6",
        "N v = n; W: do { s: x = 1; v = v.right; } while (v != null);               | W.w.w.s | n.right.right",
        "W: for (int v = 0; v < j; v++) { if (x > 0) continue; s: x = v; }          | W.w.w.s | 2",
        "W: for (int v = 0; v < j; v++) { s: x = v; if (x > 0) v++; }               | W.w.s   | ?",
        "W: for (int v = 0; v < j; v++) { s: x = v; if (x > 0) v++; }               | W.s     | 0",
        "int v = 0; W: while (v < j) v++; s: x = v;                                 | s       | ?",
        "int v; if (x > 0) v = i + 1; else v = 1 + i; s: x = v;                     | s       | i + 1",
        "int v = 0; try { v = 1; x = 1 / x; v = 2; } catch (Error e) { } s: x = v;  | s       | ?",
        "W: for (int u = 0; u < j; u++) { int v = 2 * u + i; s: x = v; }            | W.w.w.s | i + 4",
        "W: for (N v : n.kids) s: x = 1;                                            | W.w.w.s | n.kids[2]",
        "W: for (byte v = 0; v < j; v++) s: x = v;                                  | W.w.s   | ?"
      })
  void loopsAndMerges(String body, String word, String expected) {
    read("static void f(int i, int j, N n) { " + body + " }");
    assertValue("f:" + word, "v", expected);
  }

  private void assertValue(String text, String name, String expected) {
    ControlWord word = automaton.parse(text);
    for (Bindings.Method method : Bindings.Method.values()) {
      assertThat(bindings.at(word, variable(word.state(), name), method)).hasToString(expected);
    }
  }

  @Test
  void aCellOfATreeInAnArrayIsWrittenWithNestedIncrements() {
    read(
        "private static void f(N n) { s: n.cells[3] = 0; l: f(n.left); } static void g() { R: f(forest[2][9].right); }");
    Bindings.Subject cell =
        bindings.subjects(automaton.parse("f:").state().procedure()).stream()
            .filter(subject -> subject.name().equals("n.cells[3]"))
            .findFirst()
            .orElseThrow();
    BindingFunction function =
        bindings.function(cell.state(), cell.value(), Bindings.Method.TRANSDUCER).orElseThrow();
    assertThat(
            function.byOrigin().entrySet().stream()
                .map(
                    entry ->
                        entry.getKey()
                            + " "
                            + BiLabel.format(
                                entry.getValue(), words -> automaton.spell(words, false))))
        .containsExactly("A.forest[0][0] (R | (2,9).right) (l | left)* (s | cells.3)");
  }
}
