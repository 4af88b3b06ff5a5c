package instdep.api;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * A random program in the exact model, one statement a line, with an interpreter of its own. Its
 * methods pass sums of variables and constants to each other, and test nothing else.
 */
final class AffineProgram {
  private static final int METHODS = 2;
  private static final int OFFSET = 100;

  /** A variable, or none, plus a constant. */
  private record Sum(String variable, int constant) {
    int in(Map<String, Integer> values) {
      return values.getOrDefault(variable, 0) + constant;
    }

    @Override
    public String toString() {
      return variable.isEmpty() ? "" + constant : variable + " + " + constant;
    }
  }

  enum Kind {
    READ,
    WRITE,
    CALL,
    LESS,
    EQUAL,
    LOOP
  }

  /** A statement: an access to {@code a[left]}, a call, a test, or a loop from left to right. */
  record Node(Kind kind, String label, int line, Sum left, Sum right, List<Node> body) {}

  /** A letter of a word, and the statement that it enters or repeats. */
  record Letter(String name, Node node, boolean next) {}

  /** An instance of an access, and whether the tests on its way hold. */
  record Access(List<Letter> letters, int cell, boolean runs) {
    Node node() {
      return letters.get(letters.size() - 1).node();
    }

    String word() {
      return "R." + letters.stream().map(Letter::name).collect(Collectors.joining("."));
    }
  }

  private final Random random;
  private final List<String> lines = new ArrayList<>();
  private final List<List<Node>> methods = List.of(new ArrayList<>(), new ArrayList<>());
  private final Map<String, Integer> start;

  AffineProgram(long seed) {
    random = new Random(seed);
    lines.add("class A { private static final int[] a = new int[" + 2 * OFFSET + "];");
    for (int i = 0; i < METHODS; i++) {
      lines.add("private static void p" + i + "(int d, int x, int y) { int v;");
      Sum none = new Sum("", 0);
      methods.get(i).add(block(Kind.LESS, none, new Sum("d", 0), List.of("x", "y"), 2));
      lines.add("}");
    }
    start = Map.of("d", 3, "x", random.nextInt(3), "y", random.nextInt(4));
    lines.add(
        "public static void main(String[] args) { R: p0(3, %d, %d); } }"
            .formatted(start.get("x"), start.get("y")));
  }

  String text() {
    return String.join("\n", lines);
  }

  private Sum sum(List<String> scope) {
    String variable = random.nextInt(5) == 0 ? "" : scope.get(random.nextInt(scope.size()));
    return new Sum(variable, random.nextInt(4) - (variable.isEmpty() ? 0 : 1));
  }

  private Node block(Kind kind, Sum left, Sum right, List<String> scope, int depth) {
    int line = lines.size() + 1;
    String label = (kind == Kind.LOOP ? "F" : "T") + line;
    List<String> inner = new ArrayList<>(scope);
    if (kind == Kind.LOOP) {
      inner.add("i" + line);
      lines.add(
          "%s: for (int i%d = %s; i%2$d < %s; i%2$d++) {".formatted(label, line, left, right));
    } else {
      lines.add(
          "if (%s %s %s) %s: {".formatted(left, kind == Kind.LESS ? "<" : "==", right, label));
    }
    List<Node> body = new ArrayList<>();
    for (int n = 1 + random.nextInt(2) + depth / 2; n > 0; n--) {
      body.add(statement(inner, depth));
    }
    lines.add("}");
    return new Node(kind, label, line, left, right, body);
  }

  private Node statement(List<String> scope, int depth) {
    List<Kind> kinds =
        List.of(
            Kind.READ,
            Kind.WRITE,
            Kind.WRITE,
            Kind.CALL,
            Kind.LOOP,
            Kind.LOOP,
            Kind.LESS,
            Kind.EQUAL);
    Kind kind = kinds.get(random.nextInt(depth == 0 ? 4 : kinds.size()));
    int line = lines.size() + 1;
    Sum left = sum(scope);
    Sum right = sum(scope);
    if (kind == Kind.CALL) {
      int target = random.nextInt(METHODS);
      lines.add("c%d: p%d(d - 1, %s, %s);".formatted(line, target, left, right));
      return new Node(kind, "c" + line, line, left, right, methods.get(target));
    }
    if (kind == Kind.READ || kind == Kind.WRITE) {
      String cell = "a[" + left + " + " + OFFSET + "]";
      lines.add("a" + line + ": " + (kind == Kind.READ ? "v = " + cell : cell + " = 1") + ";");
      return new Node(kind, "a" + line, line, left, right, List.of());
    }
    // A test of two constants would be folded, and a loop should mostly run.
    Sum bound =
        new Sum(scope.get(random.nextInt(scope.size())), kind == Kind.LOOP ? 2 : right.constant());
    return block(kind, left, bound, scope, depth - 1);
  }

  /** The accesses of the program's one run, in their order. */
  List<Access> run() {
    List<Access> all = new ArrayList<>();
    walk(methods.get(0), start, List.of(), true, Integer.MAX_VALUE, all);
    return all;
  }

  /** All the accesses with at most so many letters after the first, whether they run or not. */
  List<Access> words(int length) {
    List<Access> all = new ArrayList<>();
    walk(methods.get(0), start, List.of(), true, length, all);
    return all;
  }

  private static void walk(
      List<Node> nodes,
      Map<String, Integer> values,
      List<Letter> word,
      boolean runs,
      int length,
      List<Access> all) {
    if (word.size() >= length || (!runs && length == Integer.MAX_VALUE)) {
      return;
    }
    for (Node node : nodes) {
      List<Letter> longer = new ArrayList<>(word);
      longer.add(new Letter(node.label(), node, false));
      int left = node.left().in(values);
      int right = node.right().in(values);
      switch (node.kind()) {
        case READ, WRITE -> all.add(new Access(longer, left, runs));
        case LESS -> walk(node.body(), values, longer, runs && left < right, length, all);
        case EQUAL -> walk(node.body(), values, longer, runs && left == right, length, all);
        case CALL ->
            walk(
                node.body(),
                Map.of("d", values.getOrDefault("d", 0) - 1, "x", left, "y", right),
                longer,
                runs,
                length,
                all);
        case LOOP -> {
          for (int i = left;
              length == Integer.MAX_VALUE ? i < right : longer.size() < length;
              i++) {
            Map<String, Integer> inner = new HashMap<>(values);
            inner.put("i" + node.line(), i);
            walk(node.body(), inner, longer, runs && i < right, length, all);
            longer.add(new Letter("f" + node.line(), node, true));
          }
        }
      }
    }
  }
}
