package instdep.testkit.random;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Writes loops of all four forms. */
final class LoopWriter {
  private final Choices choices;
  private final Terms terms;
  private final StatementWriter statements;

  LoopWriter(Choices choices, Terms terms, StatementWriter statements) {
    this.choices = choices;
    this.terms = terms;
    this.statements = statements;
  }

  /** A loop whose counter picks the cells. */
  String outer(Context context) {
    return switch (choices.below(12)) {
      case 7, 8 -> forEach(context);
      case 9 -> chase(context);
      case 10, 11 -> secondary(context);
      default ->
          counted(
              context,
              Bounded.of(choices.below(2)),
              Data.SIZE,
              inner -> inner.withHome(terms.spread(inner.home(), context)).withRow(inner.home()));
    };
  }

  /** A loop over the cells from one bound up to the other. */
  String over(Context context, Bounded from, Bounded to) {
    return counted(context, from, to, inner -> inner);
  }

  /** A loop inside another task: over a row, a tile, a triangle or the task's own cell. */
  String nested(Context context) {
    Bounded own = context.home();
    if (own.max() > 2 * Data.SHORT || own.min() < -Data.SHORT) {
      return over(context, Bounded.of(0), Bounded.of(2));
    }
    Bounded width = choices.percent(50) ? Data.SIZE : Bounded.of(3);
    return switch (choices.below(7)) {
      case 0, 1 ->
          counted(
              context,
              Bounded.of(0),
              width,
              inner -> inner.withHome(own.times(width).plus(inner.home())).withRow(own));
      case 2 -> counted(context, Bounded.of(0), width, inner -> inner.withRow(own));
      case 3 -> over(context, own.times(Bounded.of(3)), own.times(Bounded.of(3)).plus(3));
      case 4 ->
          counted(
              context,
              Bounded.of(0),
              own,
              inner ->
                  choices.percent(50)
                      ? inner.withRow(own)
                      : inner.withHome(own).withRow(inner.home()));
      case 5 ->
          counted(
              context,
              Bounded.of(0),
              width,
              inner -> inner.withHome(inner.home().times(Data.SIZE).plus(own)));
      default -> counted(context, Bounded.of(0), width, inner -> inner.withHome(own));
    };
  }

  /** Counts up or down between the bounds, and sometimes takes in the upper one too. */
  private String counted(Context context, Bounded from, Bounded to, UnaryOperator<Context> layout) {
    String i = statements.fresh("i");
    Bounded counter = new Bounded(i, from.min(), Math.max(from.max(), to.max()));
    boolean inclusive = choices.percent(12);
    int form = choices.below(10);
    String step = choices.percent(15) ? i + " += 2" : i + "++";
    String test =
        choices.percent(15)
            ? to.text() + (inclusive ? " >= " : " > ") + i
            : i + (inclusive ? " <= " : " < ") + to.text();
    String label = form < 7 && choices.percent(10) ? statements.fresh("L") : "";
    List<String> jumps =
        new ArrayList<>(form < 7 ? List.of("continue;", "continue;", "break;") : List.of("break;"));
    context.jumps().stream().filter(jump -> jump.contains(" ")).forEach(jumps::add);
    if (!label.isEmpty()) {
      jumps.addAll(List.of("continue " + label + ";", "break " + label + ";"));
    }
    String body =
        statements.block(layout.apply(context.withInt(counter).withHome(counter)).withJumps(jumps));
    String start = "int " + i + " = " + from.text() + ";";
    String head = label.isEmpty() ? "for (" : label + ": for (";
    return switch (form) {
      case 6 ->
          head
              + "int "
              + i
              + " = "
              + to.plus(inclusive ? 0 : -1).text()
              + "; "
              + i
              + " >= "
              + from.text()
              + "; "
              + i
              + "--) {\n"
              + body
              + "}\n";
      case 7, 8 -> start + "\nwhile (" + test + ") {\n" + body + step + ";\n}\n";
      case 9 -> start + "\ndo {\n" + body + step + ";\n} while (" + test + ");\n";
      default -> head + start + " " + test + "; " + step + ") {\n" + body + "}\n";
    };
  }

  private String forEach(Context context) {
    String x = statements.fresh("x");
    Context inner = context.withJumps(List.of("continue;", "break;"));
    Bounded index = new Bounded(x, 0, Data.SHORT - 1);
    return switch (choices.below(5)) {
      case 0 ->
          "for (int "
              + x
              + " : p) {\n"
              + statements.block(inner.withInt(index).withHome(index))
              + "}\n";
      case 1 ->
          "for (Node "
              + x
              + " : "
              + choices.oneOf("nodes", "t.kids")
              + ") {\n"
              + statements.block(inner.withNode(x))
              + "}\n";
      case 2 ->
          "for (int[] "
              + x
              + " : m) {\n"
              + x
              + "["
              + choices.below(2)
              + "] += "
              + choices.oneOf("1", x + "[1]", "w[1][1]", "a[0]")
              + ";\n}\n";
      case 3 ->
          "for (int "
              + x
              + " : list) {\n"
              + choices.oneOf(
                  "count += " + x,
                  "view.set(2, " + x + ")",
                  "a[" + x + " & 7]++",
                  "log.add(" + x + ")")
              + ";\n}\n";
      default ->
          "for (Node "
              + x
              + " : nodes) {\n"
              + x
              + ".val += "
              + choices.oneOf("1", "nodes[0].val", "nodes[0].aux", "digest(" + x + ")")
              + ";\n}\n";
    };
  }

  /** Follows one link of the nodes. */
  private String chase(Context context) {
    String q = statements.fresh("q");
    String next = q + choices.oneOf(".right", ".left", ".left()");
    return "for (Node "
        + q
        + " = t; "
        + q
        + " != null; "
        + q
        + " = "
        + next
        + ") {\n"
        + statements.block(context.withNode(q).withJumps(List.of("continue;", "break;")))
        + "}\n";
  }

  /** A loop with a second variable that steps, swaps or is reset, and that picks the cells. */
  private String secondary(Context context) {
    String i = statements.fresh("i");
    String k = statements.fresh("k");
    String j = statements.fresh("j");
    Bounded position = new Bounded(k, -7, 30);
    Context inner =
        context
            .withInt(new Bounded(i, 0, 7))
            .withInt(position)
            .withHome(position)
            .withJumps(List.of());
    String step =
        choices.oneOf(
                k + " += 2;",
                k + "++;",
                k + " += s;",
                k + " += " + i + ";",
                "if (" + terms.condition(inner) + ") " + k + "++;",
                k + " = " + i + " == 2 ? 0 : " + k + " + 1;",
                "int old"
                    + k
                    + " = "
                    + k
                    + ";\n"
                    + k
                    + " = "
                    + j
                    + ";\n"
                    + j
                    + " = old"
                    + k
                    + " + "
                    + choices.below(3)
                    + ";",
                k + " = " + j + "--;")
            + "\n";
    String body = statements.block(inner);
    return "int "
        + k
        + " = 0;\nint "
        + j
        + " = 1;\nfor (int "
        + i
        + " = 0; "
        + i
        + " < n; "
        + i
        + "++) {\n"
        + (choices.percent(25) ? step + body : body + step)
        + "}\n"
        + (choices.percent(20) ? "count += " + k + ";\n" : "");
  }
}
