package instdep.testkit.random;

import java.util.List;

/**
 * The variables that kernels work on. Each has a plain initial value, and some that share memory
 * with another variable or within themselves.
 */
enum Data {
  N("int", "n", "", "6", "4", "5", "7"),
  STRIDE("int", "s", "", "1", "2", "0", "-1", "3"),
  A("int[]", "a", "Arrays.hashCode(a)", "ints(1)"),
  B("int[]", "b", "Arrays.hashCode(b)", "ints(2)", "a", "a.clone()", "same(a)"),
  SCRATCH("int[]", "tmp", "", "new int[200]", "ints(3)"),
  INDEX(
      "int[]",
      "p",
      "",
      "indices(7, 24)",
      "indices(1, 24)",
      "indices(2, 8)",
      "indices(0, 24)",
      "indices(1, 3)"),
  M("int[][]", "m", "Arrays.deepHashCode(m)", "new int[24][24]", "rows(1)", "rows(2)", "rows(24)"),
  W("int[][]", "w", "Arrays.deepHashCode(w)", "rows(1)", "m", "m.clone()", "shifted(m)"),
  T("Node", "t", "digest(t)", "tree(4)", "dag(4)", "cousins(tree(4))"),
  U("Node", "u", "digest(u)", "tree(4)", "t", "t.left", "dag(3)"),
  NODES(
      "Node[]",
      "nodes",
      "digest(nodes[0]) + digest(nodes[1]) + digest(nodes[2]) + digest(nodes[3])",
      "forest(1)",
      "forest(2)",
      "forest(24)"),
  NUMBERS("Num[]", "nums", "total(nums)", "numbers(1)", "numbers(2)"),
  BOX(
      "Box",
      "box",
      "Arrays.hashCode(box.data) + box.hits",
      "new Box(ints(4), 0)",
      "new Box(a, 0)",
      "new Box(a, 1)"),
  CRATE(
      "Box",
      "crate",
      "Arrays.hashCode(crate.data) + crate.hits",
      "new Box(ints(5), 0)",
      "box",
      "new Box(box.data, 1)"),
  LIST(
      "List<Integer>",
      "list",
      "list.hashCode()",
      "boxed(30)",
      "new LinkedList<>(boxed(30))",
      "Arrays.asList(boxed(30).toArray(new Integer[0]))"),
  VIEW("List<Integer>", "view", "view.hashCode()", "boxed(30)", "list", "list.subList(1, 30)"),
  LOG("List<Integer>", "log", "log.hashCode()", "new ArrayList<>()"),
  MAP("Map<Integer, Integer>", "map", "map.hashCode()", "new HashMap<>()", "new TreeMap<>()"),
  TEXT("StringBuilder", "text", "text.toString().hashCode()", "new StringBuilder()"),
  DICE("Random", "dice", "dice.nextInt()", "new Random(1)"),
  OP(
      "Op",
      "op",
      "op.apply(1)",
      "new Twice()",
      "new Tally()",
      "new Twice()",
      "x -> a[x & 3]",
      "x -> a[x & 3]++",
      "x -> x + 1"),
  FN(
      "IntUnaryOperator",
      "fn",
      "fn.applyAsInt(1)",
      "x -> x + 2",
      "x -> b[x & 3]",
      "x -> b[0] += x & 3",
      "Math::abs",
      "new Tally()::apply");

  /** The length of every {@code int[]} but the rows of a matrix. */
  static final int LONG = 200;

  /** How many rows, columns, nodes and list elements may be indexed. */
  static final int SHORT = 24;

  static final Bounded SIZE = new Bounded("n", 4, 7);
  static final Bounded STEP = new Bounded("s", -1, 3);

  private final String type;
  private final String variable;
  private final String digest;
  private final String values;

  Data(String type, String variable, String digest, String... values) {
    this.type = type;
    this.variable = variable;
    this.digest = digest;
    this.values = String.join("\n", values);
  }

  String variable() {
    return variable;
  }

  String declaration() {
    return type + " " + variable;
  }

  /** An expression that sums up its contents; empty if the program does not print it. */
  String digest() {
    return digest;
  }

  String initialValue(Choices choices) {
    List<String> options = values.lines().toList();
    return choices.percent(55) ? choices.among(options) : options.get(0);
  }

  /** The variable that may take its place in a call. */
  Data twin() {
    return switch (this) {
      case A -> B;
      case B -> A;
      case M -> W;
      case W -> M;
      case BOX -> CRATE;
      case CRATE -> BOX;
      case LIST -> VIEW;
      case VIEW -> LIST;
      default -> this;
    };
  }
}
