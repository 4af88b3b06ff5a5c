package instdep.transducers;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A random program in the exact model, with an interpreter of its own that evaluates a control word
 * directly. Values are kept as the Java text of an origin, and an offset.
 */
final class RandomProgram {
  private static final int PROCEDURES = 2;
  private static final List<String> PARAMETERS = List.of("ia", "ib", "na", "nb");

  /** A value; a name that starts with {@code i} holds an integer, any other a node. */
  record Known(String origin, long offset) {
    @Override
    public String toString() {
      if (origin.isEmpty()) {
        return Long.toString(offset);
      }
      return offset == 0 ? origin : origin + (offset < 0 ? " - " : " + ") + Math.abs(offset);
    }
  }

  /** A control word, and the variables at its end. */
  record Walk(String word, Map<String, Known> values) {}

  private record Operation(String text, Function<Map<String, Known>, Known> meaning) {}

  /** A labelled statement. Entering it binds {@code entry}; a loop rebinds {@code next}. */
  private record Node(
      String label,
      Map<String, Operation> entry,
      Map<String, Operation> next,
      List<Node> children) {}

  private final Random random;
  private final StringBuilder text = new StringBuilder();
  private final List<List<Node>> bodies =
      Stream.<List<Node>>generate(ArrayList::new).limit(PROCEDURES).toList();
  private int labels;

  RandomProgram(long seed) {
    random = new Random(seed);
    text.append(
        "class A { static class N { N left; N right; N[] kids; N[][] grid; } static N[][] forest; static boolean more;\n");
    for (int i = 0; i < PROCEDURES; i++) {
      text.append(i == 0 ? "" : "private ")
          .append("static void p")
          .append(i)
          .append("(int ia, int ib, N na, N nb) {\n");
      bodies.get(i).addAll(statements(PARAMETERS, 2));
      text.append("}\n");
    }
    text.append("}\n");
  }

  String text() {
    return text.toString();
  }

  /** Takes random letters from the start of the root. */
  Walk walk() {
    Map<String, Known> values = new HashMap<>();
    PARAMETERS.forEach(name -> values.put(name, new Known(name, 0)));
    StringJoiner word = new StringJoiner(".", "p0:", "");
    List<Node> choices = bodies.get(0);
    for (int length = random.nextInt(1, 14); length > 0 && !choices.isEmpty(); length--) {
      Node node = choices.get(random.nextInt(choices.size()));
      word.add(node.label());
      assign(node.entry(), values);
      if (node.label().startsWith("c")) {
        values.keySet().retainAll(PARAMETERS);
      }
      for (int n = node.next().isEmpty() ? 0 : random.nextInt(4); n > 0; n--) {
        word.add(node.label().toLowerCase(Locale.ROOT));
        assign(node.next(), values);
      }
      choices = node.children();
    }
    return new Walk(word.toString(), values);
  }

  private static void assign(Map<String, Operation> operations, Map<String, Known> values) {
    Map<String, Known> before = Map.copyOf(values);
    operations.forEach((name, operation) -> values.put(name, operation.meaning().apply(before)));
  }

  private List<Node> statements(List<String> scope, int depth) {
    List<Node> nodes = new ArrayList<>();
    for (int n = random.nextInt(1, 3); n > 0; n--) {
      int kind = random.nextInt(depth == 0 ? 3 : 6);
      int id = labels++;
      if (kind == 0) {
        text.append("s").append(id).append(": more = false;\n");
        nodes.add(new Node("s" + id, Map.of(), Map.of(), List.of()));
      } else if (kind < 3) {
        int target = random.nextInt(PROCEDURES);
        Map<String, Operation> arguments = operations(PARAMETERS, scope);
        text.append("c")
            .append(id)
            .append(": p")
            .append(target)
            .append(
                arguments.values().stream()
                    .map(Operation::text)
                    .collect(Collectors.joining(", ", "(", ");\n")));
        nodes.add(new Node("c" + id, arguments, Map.of(), bodies.get(target)));
      } else if (kind == 3) {
        text.append("if (more) T").append(id).append(": {\n");
        nodes.add(new Node("T" + id, Map.of(), Map.of(), statements(scope, depth - 1)));
        text.append("}\n");
      } else {
        nodes.add(loop(id, scope, depth));
      }
    }
    return nodes;
  }

  private Node loop(int id, List<String> scope, int depth) {
    List<String> own = List.of("ix" + id, "iy" + id, "nx" + id);
    List<String> inner = Stream.concat(scope.stream(), own.stream()).toList();
    Map<String, Operation> entry = operations(own, scope);
    Map<String, Operation> next = operations(own, inner);
    text.append("{\n");
    declare(entry, "");
    text.append("W").append(id).append(": while (more) {\n");
    List<Node> children = statements(inner, depth - 1);
    declare(next, "Next");
    own.forEach(name -> text.append(name).append(" = ").append(name).append("Next;\n"));
    text.append("}}\n");
    return new Node("W" + id, entry, next, children);
  }

  private void declare(Map<String, Operation> operations, String suffix) {
    operations.forEach(
        (name, operation) ->
            text.append(name.startsWith("i") ? "int " : "N ")
                .append(name)
                .append(suffix)
                .append(" = ")
                .append(operation.text())
                .append(";\n"));
  }

  private Map<String, Operation> operations(List<String> names, List<String> scope) {
    Map<String, Operation> all = new LinkedHashMap<>();
    names.forEach(name -> all.put(name, name.startsWith("i") ? integer(scope) : node(scope)));
    return all;
  }

  private Operation integer(List<String> scope) {
    int constant = random.nextBoolean() ? 0 : random.nextInt(-3, 6);
    if (random.nextInt(5) == 0) {
      return new Operation(Integer.toString(constant), values -> new Known("", constant));
    }
    String name = pick(scope, "i");
    return new Operation(
        name + " + " + constant,
        values -> new Known(values.get(name).origin(), values.get(name).offset() + constant));
  }

  private Operation node(List<String> scope) {
    String steps =
        pick(
            List.of(
                "",
                "",
                ".left",
                ".right",
                ".right.left",
                ".kids[0]",
                ".kids[3].left",
                ".grid[2][9]"),
            "");
    if (random.nextInt(6) == 0) {
      Operation row = integer(scope);
      Operation column = integer(scope);
      return new Operation(
          "forest[" + row.text() + "][" + column.text() + "]" + steps,
          values ->
              new Known(
                  "A.forest["
                      + row.meaning().apply(values)
                      + "]["
                      + column.meaning().apply(values)
                      + "]"
                      + steps,
                  0));
    }
    String name = pick(scope, "n");
    return new Operation(name + steps, values -> new Known(values.get(name) + steps, 0));
  }

  private String pick(List<String> names, String prefix) {
    List<String> fitting = names.stream().filter(name -> name.startsWith(prefix)).toList();
    return fitting.get(random.nextInt(fitting.size()));
  }
}
