package instdep.testkit.random;

/** Writes the statements of one kernel. */
final class StatementWriter {
  private static final int MAX_DEPTH = 3;

  private final Choices choices;
  private final Terms terms;
  private final LoopWriter loops;
  private int locals;

  StatementWriter(Choices choices) {
    this.choices = choices;
    terms = new Terms(choices);
    loops = new LoopWriter(choices, terms, this);
  }

  LoopWriter loops() {
    return loops;
  }

  String fresh(String stem) {
    return stem + locals++;
  }

  /** One to three statements, some of which may declare a local for the rest. */
  String block(Context outer) {
    Context context = outer.deeper();
    StringBuilder code = new StringBuilder();
    if (choices.percent(25)) {
      context = declare(context, code);
    }
    int count = 0;
    do {
      code.append(statement(context));
    } while (++count < 3 && choices.percent(30));
    return code.toString();
  }

  private Context declare(Context context, StringBuilder code) {
    String name = fresh("v");
    if (!context.nodes().isEmpty() && choices.percent(50)) {
      String node = context.nodes().get(0);
      code.append(
          "Node "
              + name
              + " = "
              + choices.oneOf(
                  node,
                  "new Node()",
                  "or(" + node + ".left, " + node + ")",
                  "or(" + node + ".right, u)",
                  "u")
              + ";\n");
      return context.withNode(name);
    }
    if (choices.percent(50)) {
      String array =
          choices.oneOf(
              "a",
              "new int[200]",
              "b",
              "a.clone()",
              "same(a)",
              "box.data()",
              "Arrays.copyOf(b, 200)",
              "tmp",
              terms.condition(context) + " ? a : b",
              terms.condition(context) + " ? a : new int[200]",
              "new Box(a, 0).data");
      code.append("int[] " + name + " = " + array + ";\n");
      return context.withArray(name);
    }
    Bounded value = terms.spread(context.home(), context);
    code.append("int " + name + " = " + value.text() + ";\n");
    if (choices.percent(25)) {
      code.append(
          "if (" + terms.condition(context) + ") " + name + choices.oneOf("++", "--") + ";\n");
      value = new Bounded(name, value.min() - 1, value.max() + 1);
    }
    return context.withInt(value.named(name)).withHome(value.named(name));
  }

  private String statement(Context context) {
    int kind = choices.below(context.depth() < MAX_DEPTH ? 40 : 28);
    if (kind < 15) {
      return store(context);
    }
    return switch (kind) {
      case 15, 16, 17, 18 -> reduction(context);
      case 19, 20 -> scratch(context);
      case 21, 22 -> bulk(context);
      case 23 -> container(context);
      case 24, 25 ->
          context.jumps().isEmpty()
              ? store(context)
              : "if (" + terms.condition(context) + ") " + choices.among(context.jumps()) + "\n";
      case 26, 27 -> context.nodes().isEmpty() ? relink(context) : links(context);
      case 28, 29, 30 -> "if (" + terms.condition(context) + ") {\n" + block(context) + "}\n";
      case 31, 32 ->
          "if ("
              + terms.condition(context)
              + ") {\n"
              + block(context)
              + "} else {\n"
              + block(context)
              + "}\n";
      case 33 ->
          "switch ("
              + context.home().operand()
              + " % 3) {\ncase 0: {\n"
              + block(context)
              + "}\n"
              + choices.oneOf("break;\n", "")
              + "default: {\n"
              + block(context)
              + "}\n}\n";
      case 34 ->
          "try {\n"
              + "require("
              + terms.condition(context)
              + ");\n"
              + block(context)
              + "} catch (IllegalStateException "
              + fresh("e")
              + ") {\n"
              + block(context)
              + "}\n";
      default -> loops.nested(context);
    };
  }

  private String store(Context context) {
    Terms.Place place = terms.place(context);
    if (place.isVariable() && choices.percent(35)) {
      return place.read()
          + (choices.percent(30) ? "++" : choices.oneOf(" += ", " ^= ") + terms.value(context))
          + ";\n";
    }
    return place.assign(terms.value(context));
  }

  private String reduction(Context context) {
    String sum =
        !context.accumulators().isEmpty() && choices.percent(70)
            ? choices.among(context.accumulators())
            : choices.oneOf("count", "box.hits", "b[0]");
    String value = terms.value(context);
    return switch (choices.below(12)) {
      case 3 -> sum + "++;\n";
      case 4 -> sum + " = Math." + choices.oneOf("max(", "min(") + sum + ", " + value + ");\n";
      case 5 -> {
        String candidate = fresh("v");
        yield "int "
            + candidate
            + " = "
            + value
            + ";\nif ("
            + candidate
            + " > "
            + sum
            + ") "
            + sum
            + " = "
            + candidate
            + choices.mostly("", " - 3")
            + ";\n";
      }
      case 6 -> sum + choices.oneOf(" ^= ", " |= ", " &= ", " -= ") + value + ";\n";
      case 7 ->
          sum
              + " = "
              + choices.oneOf(
                  sum + " + " + value,
                  "(" + value + ") - " + sum,
                  "(2 * " + sum + " + " + value + ") % 101",
                  value)
              + ";\n";
      case 9 ->
          sum
              + " = "
              + choices.oneOf("greater(", "lesser(", "nearlyGreater(")
              + sum
              + ", "
              + value
              + ");\n";
      case 8 -> choices.oneOf("box.hit(", "bump(") + value + ");\n";
      default -> sum + " += " + value + ";\n";
    };
  }

  /** Fills a scratch variable and then reads it, or nearly so. */
  private String scratch(Context context) {
    String k = fresh("k");
    String value = terms.value(context);
    String guard = choices.percent(20) ? "if (" + terms.condition(context) + ") " : "";
    Terms.Place target = terms.place(context);
    return switch (choices.below(5)) {
      case 0 ->
          guard
              + "tmp[0] = "
              + value
              + ";\n"
              + target.assign(choices.mostly("tmp[0]", "tmp[1]", "tmp[0] + tmp[1]++"));
      case 1 -> guard + "spare = " + value + ";\n" + target.assign("spare");
      case 2 ->
          guard
              + "Arrays.fill(tmp, 0, "
              + choices.mostly("3", "2")
              + ", "
              + value
              + ");\ntmp[2]++;\n"
              + target.assign("tmp[2]");
      default ->
          guard
              + "for (int "
              + k
              + " = "
              + choices.mostly("0", "1")
              + "; "
              + k
              + " < "
              + choices.oneOf("3", "n")
              + "; "
              + k
              + "++) tmp["
              + k
              + "] "
              + choices.mostly("=", "+=")
              + " "
              + value
              + ";\n"
              + "tmp[0]++;\n".repeat(choices.below(2))
              + target.assign("tmp[0] + tmp[" + choices.mostly("2", "3", "n - 1") + "]");
    };
  }

  /** A library call on a stretch of cells that is the task's own, or one cell longer. */
  private String bulk(Context context) {
    String from = Bounded.of(3).times(context.home()).within(Data.LONG - 8);
    String length = choices.mostly("3", "4", "2");
    String array = terms.array(context);
    return switch (choices.below(4)) {
      case 0 ->
          "Arrays.fill("
              + array
              + ", "
              + from
              + ", "
              + from
              + " + "
              + length
              + ", "
              + terms.value(context)
              + ");\n";
      case 1 ->
          "System.arraycopy("
              + choices.oneOf("b", "a")
              + ", "
              + from
              + choices.mostly("", " + 1")
              + ", "
              + array
              + ", "
              + from
              + ", "
              + length
              + ");\n";
      case 2 -> "Arrays.sort(" + array + ", " + from + ", " + from + " + " + length + ");\n";
      default ->
          array
              + "["
              + from
              + "] = Arrays.copyOfRange("
              + terms.array(context)
              + ", "
              + from
              + ", "
              + from
              + " + "
              + length
              + ")[1];\n";
    };
  }

  private String container(Context context) {
    String value = terms.value(context);
    return switch (choices.below(7)) {
      case 6 -> {
        String entry = fresh("e");
        yield "map.putIfAbsent(0, 1);\n".repeat(choices.below(2))
            + "for (Map.Entry<Integer, Integer> "
            + entry
            + " : map.entrySet()) {\n"
            + (choices.percent(50)
                ? entry + ".setValue(" + context.home().text() + ");\n"
                : "b[" + context.home().within(Data.SHORT) + "] = " + entry + ".getValue();\n")
            + "}\n";
      }
      case 0 -> "log.add(" + value + ");\n";
      case 1 -> "text.append(" + value + ");\n";
      case 2 -> "map.put(" + context.home().text() + ", " + value + ");\n";
      case 3 -> "System.out.println(" + value + ");\n";
      case 4 ->
          "Collections.swap(list, "
              + context.home().within(Data.SHORT)
              + ", "
              + terms.near(context.home(), context).within(Data.SHORT)
              + ");\n";
      default -> {
        String own = fresh("v");
        yield "List<Integer> "
            + own
            + " = "
            + choices.mostly("new ArrayList<>()", "log", "new ArrayList<>(log)")
            + ";\n"
            + own
            + ".add("
            + value
            + ");\n"
            + terms.place(context).assign(own + ".size()");
      }
    };
  }

  /** Replaces a row, an element or a field that other accesses go through. */
  private String relink(Context context) {
    String own = context.home().within(Data.SHORT);
    String other = terms.near(context.home(), context).within(Data.SHORT);
    return switch (choices.below(6)) {
      case 0 -> "m[" + own + "] = new int[24];\nm[" + own + "][0]++;\n";
      case 1 ->
          "m["
              + own
              + "] = "
              + choices.oneOf("w[" + other + "]", "m[0]", "tmp")
              + ";\nm["
              + own
              + "][0]++;\n";
      case 2 ->
          "nodes["
              + own
              + "] = "
              + choices.oneOf("new Node()", "u", "nodes[" + other + "]")
              + ";\nnodes["
              + own
              + "].val++;\n";
      case 3 -> "box.data = " + choices.oneOf("a", "b", "box.data.clone()") + ";\n";
      case 4 -> "p[" + own + "] = " + choices.oneOf("0", other) + ";\n";
      default -> store(context);
    };
  }

  /** Works on a node's children, or rewrites its links without making a cycle. */
  private String links(Context context) {
    String node = context.nodes().get(0);
    String child = fresh("v");
    String link = node + choices.oneOf(".left", ".right");
    return switch (choices.below(8)) {
      case 0, 1, 2 ->
          "Node "
              + child
              + " = "
              + link
              + ";\nif ("
              + child
              + " != null) {\n"
              + block(context.withNode(child))
              + "}\n";
      case 3 ->
          "Node "
              + child
              + " = "
              + node
              + ".left;\n"
              + node
              + ".left = "
              + node
              + ".right;\n"
              + node
              + ".right = "
              + child
              + ";\n";
      case 4 -> node + ".left = " + node + ".right;\n";
      case 5 -> "if (" + link + " != null) " + node + ".right = " + link + ".left;\n";
      case 6 ->
          "if ("
              + link
              + " != null) "
              + link
              + ".cells = "
              + choices.oneOf(node + ".cells", "new int[2]", "a")
              + ";\n";
      default -> node + ".cells = " + choices.oneOf("new int[2]", "a", "u.cells") + ";\n";
    };
  }
}
