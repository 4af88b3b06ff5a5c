package instdep.testkit.random;

import java.util.LinkedHashSet;
import java.util.List;

/**
 * Writes a method and the helpers that only it calls. All of them take the data that any of them
 * uses: the text has {@link #PARAMETERS} where that is declared, and {@link #SAME} or {@link
 * #SWAPPED} where it is passed on. {@link #MODIFIERS} starts each method.
 */
final class Kernel {
  static final String MODIFIERS = "<modifiers>";
  static final String PARAMETERS = "<parameters>";
  static final String SAME = "<same>";
  static final String SWAPPED = "<swapped>";

  private final String name;
  private final Choices choices;
  private final StatementWriter statements;
  private final boolean hasResult;
  private final StringBuilder methods = new StringBuilder();
  private final String call;

  Kernel(String name, Choices choices) {
    this.name = name;
    this.choices = choices;
    int shape = choices.below(17);
    hasResult = choices.percent(35);
    statements = new StatementWriter(choices);
    String arguments =
        switch (shape) {
          case 6, 7, 8 -> divide();
          case 9 -> implicitTree();
          case 10, 11 -> tree();
          case 12 -> counters();
          case 13 -> backtrack();
          case 14, 15 -> stages();
          case 16 -> formula();
          default -> loops();
        };
    String invocation = name + "(" + arguments + SAME + ")";
    call = hasResult ? "System.out.println(" + invocation + ");\n" : invocation + ";\n";
  }

  String methods() {
    return methods.toString();
  }

  /** The statement that starts it. */
  String call() {
    return call;
  }

  private Context start() {
    return hasResult ? Context.empty().withAccumulator("sum") : Context.empty();
  }

  private String leave() {
    return hasResult ? "return sum;\n" : "return;\n";
  }

  private void method(String method, String parameters, String body) {
    methods.append(
        MODIFIERS
            + (hasResult ? "int " : "void ")
            + method
            + "("
            + parameters
            + PARAMETERS
            + ") {\n"
            + (hasResult ? "int sum = 0;\n" + body + leave() : body)
            + "}\n\n");
  }

  private String maybe(int chance, Context context) {
    return choices.percent(chance) ? "{\n" + statements.block(context) + "}\n" : "";
  }

  private String loops() {
    Context context = start().withJumps(List.of(hasResult ? "return sum;" : "return ;"));
    String body = statements.loops().outer(context);
    if (choices.percent(15)) {
      body = "for (int round = 0; round < 2; round++) {\n" + body + "}\n";
    } else if (choices.percent(10)) {
      body =
          "int[] from = a;\nint[] to = "
              + choices.oneOf("b", "new int[200]")
              + ";\nfor (int round = 0; round < 3; round++) {\n"
              + "for (int i = 0; i < n; i++) {\nto[i] = from[i + 1] + 1;\n}\n"
              + choices.oneOf("int[] old = from;\nfrom = to;\nto = old;\n", "from = to;\n")
              + "}\n"
              + body;
    } else if (choices.percent(15)) {
      body =
          "for (int i = 0; i < 24; i++) {\np[i] = "
              + choices.oneOf("i", "23 - i", "i / 2", "(i + 5) % 24", "i == 3 ? 2 : i")
              + ";\n}\n"
              + body;
    }
    method(name, "", body + maybe(10, start()));
    return "";
  }

  /**
   * Two calls, side by side, in one expression, or tied by a result or a statement between them.
   */
  private String calls(String first, String second, Context context) {
    String one = first + choices.mostly(SAME, SAME, SWAPPED) + ")";
    String two = second + choices.mostly(SAME, SWAPPED) + ")";
    if (!hasResult) {
      return one + ";\n" + maybe(15, context) + two + ";\n";
    }
    return switch (choices.below(5)) {
      case 0, 1 -> "sum += " + one + " + " + two + ";\n";
      case 2 -> "sum += " + one + ";\n" + maybe(25, context) + "sum += " + two + ";\n";
      case 3 ->
          "int one = " + one + ";\n" + maybe(25, context) + "sum += Math.max(one, " + two + ");\n";
      default -> "int one = " + one + ";\nif (one % 3 != 1) sum += " + two + ";\n";
    };
  }

  /** The start of a recursive call, which may go through a second method. */
  private String recursion(String parameters, Context context) {
    if (!choices.percent(20)) {
      return name + "(";
    }
    String forwarded = parameters.replaceAll("(int|Node) ", "");
    method(
        name + "Via",
        parameters,
        maybe(40, context) + (hasResult ? "sum += " : "") + name + "(" + forwarded + SAME + ");\n");
    return name + "Via(";
  }

  /** Splits a range at its middle or at a pivot. Both parts are shorter than the whole. */
  private String divide() {
    Bounded lo = new Bounded("lo", 0, 20);
    Bounded hi = new Bounded("hi", 0, 20);
    Bounded mid = new Bounded("mid", 0, 20);
    Context context = start().withInt(hi).withInt(lo).withHome(lo);
    Context split = context.withInt(mid).withHome(mid);
    String callee = recursion("int lo, int hi, ", context);
    String middle =
        choices.oneOf(
            "(lo + hi) / 2",
            "(lo + hi) >>> 1",
            "lo + (hi - lo) / 2",
            "lo + (hi - lo >> 1)",
            "pivot(a, lo, hi)",
            "partition(a, lo, hi)",
            "lo + 2");
    boolean anywhere = middle.startsWith("partition");
    String first =
        callee + "lo, " + (anywhere ? "mid" : choices.mostly("mid", "mid + 1", "mid - 1")) + ", ";
    String second =
        callee + (anywhere ? "mid + 1" : choices.mostly("mid", "mid + 1", "mid - 1")) + ", hi, ";
    String base =
        choices.percent(70) ? statements.loops().over(context, lo, hi) : maybe(100, context);
    String after = choices.percent(30) ? statements.loops().over(split, lo, hi) : maybe(20, split);
    method(
        name,
        "int lo, int hi, ",
        "if (hi - lo < 4) {\n"
            + base
            + leave()
            + "}\nint mid = "
            + middle
            + ";\n"
            + calls(first, second, split)
            + after);
    return choices.oneOf("0, 2 * n + 3, ", "1, 20, ", "0, 16, ");
  }

  private String implicitTree() {
    Bounded node = new Bounded("k", 0, 20);
    Context context = start().withInt(node).withHome(node);
    String callee = recursion("int k, ", start());
    List<String> children =
        choices.among(
            List.of(
                List.of("2 * k", "2 * k + 1"),
                List.of("2 * k + 1", "2 * k + 2"),
                List.of("2 * k", "2 * k + 2"),
                List.of("3 * k", "3 * k + 1"),
                List.of("2 * k + 1", "2 * k + 3"),
                List.of("2 * k", "3 * k"),
                List.of("k << 1", "k << 1 | 1"),
                List.of("2 * k + 1", "4 * k + 3")));
    String combine =
        choices.percent(20)
            ? "a[k] = a[2 * k] + a[2 * k + " + choices.mostly("1", "2", "3") + "];\n"
            : "";
    method(
        name,
        "int k, ",
        "if (k > 20) "
            + leave()
            + statements.block(context)
            + calls(callee + children.get(0) + ", ", callee + children.get(1) + ", ", context)
            + combine);
    return "1, ";
  }

  private String tree() {
    Context context = start().withNode("x");
    boolean paired = choices.percent(20);
    String parameters = paired ? "Node x, Node y, " : "Node x, ";
    String callee = recursion(parameters, start());
    Context both = paired ? start().withNode("y").withNode("x") : context;
    String left =
        choices.mostly("x.left", "x.left()", "x.left == null ? null : x.left.right")
            + ", "
            + (paired ? choices.mostly("y.left", "y.right", "y") + ", " : "");
    String right =
        choices.mostly("x.right", "x.left", "x.left == null ? null : x.left.left")
            + ", "
            + (paired ? "y.right, " : "");
    String descent =
        !paired && choices.percent(25)
            ? "for (Node kid : x.kids) {\n"
                + (hasResult ? "sum += " : "")
                + callee
                + "kid, "
                + SAME
                + ");\n}\n"
            : calls(callee + left, callee + right, both);
    method(
        name,
        parameters,
        "if (x == null"
            + (paired ? " || y == null" : "")
            + ") "
            + leave()
            + statements.block(both)
            + descent
            + maybe(25, both));
    return paired ? "t, u, " : "t, ";
  }

  /** Two counters that are translated, swapped or reset on the way down. */
  private String counters() {
    Bounded i = new Bounded("i", 0, 40);
    Bounded j = new Bounded("j", 0, 40);
    Context context = start().withInt(j).withInt(i).withHome(i).withRow(j);
    String parameters = "int i, int j, int d, ";
    String callee = recursion(parameters, context);
    List<String> moves =
        choices.among(
            List.of(
                List.of("i, 2 * j", "i + j, 2 * j"),
                List.of("i + 2, j", "j, j"),
                List.of("i + 2, j + 2", "j + 2, i + 2"),
                List.of("i + 2, j", "i + 1, j"),
                List.of("j + 2, i", "i + 4, j"),
                List.of("i, j + 1", "i + 1, j"),
                List.of("0, j + 1", "i + 1, j"),
                List.of("i, j", "i + (1 << d - 1), j"),
                List.of("i, 2 * j", "i + j, j")));
    String work = statements.block(context);
    String body =
        choices.percent(50)
            ? "if (d == 0) {\n" + work + leave() + "}\n"
            : "{\n" + work + "}\nif (d == 0) " + leave();
    method(
        name,
        parameters,
        body
            + calls(
                callee + moves.get(0) + ", d - 1, ", callee + moves.get(1) + ", d - 1, ", context));
    return "0, 1, 3, ";
  }

  /** A loop around a recursive call, on one shared board. */
  private String backtrack() {
    Bounded level = new Bounded("d", 0, 3);
    Context context = start().withInt(level).withHome(level);
    String board = choices.mostly("tmp", "a");
    String test = "span(" + board + ", 0, " + choices.mostly("d", "d + 1", "d + 2") + ") % 4 != c";
    method(
        name,
        "int d, ",
        "if (d == 3) {\n"
            + (hasResult ? "sum++;\n" : "count++;\n")
            + leave()
            + "}\nfor (int c = 0; c < 3; c++) {\nif ("
            + test
            + ") {\n"
            + board
            + "[d] "
            + choices.mostly("=", "+=")
            + " c;\n"
            + maybe(20, context)
            + (hasResult ? "sum += " : "")
            + name
            + "(d + 1, "
            + SAME
            + ");\n"
            + choices.mostly("", board + "[d] = 0;\n")
            + "}\n}\n");
    return "0, ";
  }

  private String formula() {
    method(name, "", new Formulas(choices).statements());
    return "";
  }

  /** Calls of loops on ranges that meet, overlap or lie apart. */
  private String stages() {
    Bounded lo = new Bounded("lo", 0, 8);
    Bounded hi = new Bounded("hi", 0, 15);
    Context context = start().withInt(hi).withInt(lo);
    String first = name + "First";
    String second = choices.percent(40) ? name + "Second" : first;
    for (String stage : new LinkedHashSet<>(List.of(first, second))) {
      method(stage, "int lo, int hi, ", statements.loops().over(context, lo, hi));
    }
    String body =
        calls(
            first + "(0, " + choices.mostly("n", "n + 1") + ", ",
            second + "(" + choices.mostly("n", "n - 1", "0", "n + 1") + ", 2 * n, ",
            start());
    if (choices.percent(20)) {
      body += first + "(" + choices.oneOf("n, n + 2, ", "0, 2, ") + SWAPPED + ");\n";
    }
    method(name, "", body);
    return "";
  }
}
