package instdep.invariants.contents;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes random methods that fill, shift, swap and test arrays which may be one and the same. */
final class ArrayPrograms {
  private final Random random;

  /** Whether values may be extreme. Then none of them feeds a subscript. */
  private final boolean wraps;

  private final List<String> counters = new ArrayList<>();
  private int loops;

  ArrayPrograms(long seed, boolean wraps) {
    random = new Random(seed);
    this.wraps = wraps;
  }

  /** A class with the root {@code run(int[] a, int[] b, int n, int m, int x)}. */
  String program() {
    String helper = statements(2);
    return """
        class Sample {
          private static int[] kept;
          private static int count;

          static int run(int[] a, int[] b, int n, int m, int x) {
            int[] p = %s;
            kept = %s;
            count = 0;
            int w = 0;
            %s
            %s
            %s
            for (int k = 0; k < n; k++) { %s }
            return w + x + p.length + a.length + b.length;
          }

          private static int helper(int[] a, int[] b, int[] p, int n, int m, int x, int w) {
            %s
            return w;
          }

          private static void swap(int[] c, int i, int j) {
            int t = c[i];
            c[i] = c[j];
            c[j] = t;
          }

          private static void reverse(int[] c, int lo, int hi) {
            if (lo < hi) {
              %s;
              reverse(c, lo + 1, hi - 1);
            }
          }
        }
        """
        .formatted(
            pick(
                "new int[n]",
                "new int[a.length]",
                "new int[n + 1]",
                "new int[] {2, 0, 3, 1}",
                "new int[] {0, m, 2, 5, 6, 7, 8}"),
            pick("p", "a", "new int[n]"),
            pick(
                "",
                "for (int k = 0; k < p.length; k++) p[k] = "
                    + pick("k", "k", "n - 1 - k", "2 * k + 1", "m + k")
                    + ";"),
            statements(1 + random.nextInt(3)),
            pick("", "w = helper(" + array() + ", " + array() + ", " + array() + ", n, m, x, w);"),
            wraps ? "" : "b[p[k]] = 0;",
            helper,
            pick("swap(c, lo, hi)", "swap(c, lo, hi)", "c[lo] = c[hi]"));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private String statements(int count) {
    return Stream.generate(this::statement).limit(count).collect(Collectors.joining("\n"));
  }

  private String statement() {
    int kind = random.nextInt(counters.isEmpty() ? 26 : counters.size() == 1 ? 16 : 14);
    String array = array();
    return switch (kind) {
      case 0, 1, 2, 3 -> array + "[" + index() + "] = " + value() + ";";
      case 4 -> "swap(" + array + ", " + index() + ", " + index() + ");";
      case 5, 6 ->
          "if ("
              + condition()
              + ") { "
              + statement()
              + " }"
              + pick("", " else { " + statement() + " }");
      case 7 -> array + "[w++] = " + value() + ";";
      case 8 -> "x = " + value() + ";";
      case 9 -> pick("w++;", "w = " + index() + ";", "kept[count++] = " + value() + ";");
      case 10 -> array + "[" + index() + "]" + pick("++;", " += " + value() + ";");
      case 11 ->
          pick(
              "java.util.Arrays.fill(" + array + ", " + index() + ", n, " + pick("x", "3") + ");",
              "reverse(" + array + ", " + index() + ", n - 1);");
      case 12 ->
          counters.isEmpty()
              ? "if (" + condition() + ") return 0;"
              : "if (" + condition() + ") " + pick("break;", "continue;");
      case 13 ->
          pick(
              "{ int[] t = a; a = b; b = t; }",
              "kept = " + array + ";",
              "x = " + cell() + ";",
              "x = " + cell() + ";");
      default -> loop();
    };
  }

  private String loop() {
    String i = "i" + loops++;
    String low =
        counters.isEmpty()
            ? pick("0", "0", "1", "m")
            : pick("0", counters.get(0), counters.get(0) + " + 1");
    String high =
        counters.isEmpty()
            ? pick("n", "n", "n - 1", "m", "p.length")
            : pick("n", counters.get(0), "n - 1 - " + counters.get(0));
    counters.add(i);
    String body = statements(1 + random.nextInt(2));
    counters.remove(i);
    String header =
        random.nextInt(4) == 0
            ? "%1$s = %3$s - 1; %1$s >= %2$s; %1$s--"
            : "%1$s = %2$s; %1$s < %3$s; " + pick("%1$s++", "%1$s++", "%1$s++", "%1$s += 2");
    return "for (int " + header.formatted(i, low, high) + ") {\n" + body + "\n}";
  }

  private String array() {
    return pick("a", "a", "b", "p", "p", "p", "kept");
  }

  private String counter() {
    return counters.isEmpty()
        ? pick("0", "1", "m", "w")
        : counters.get(random.nextInt(counters.size()));
  }

  private String index() {
    String i = counter();
    return pick(
        i,
        i,
        i,
        i,
        i,
        i + " + 1",
        i + " - 1",
        "n - 1 - " + i,
        i + " / 2",
        "0",
        "w",
        "m",
        wraps ? i : "p[" + i + "]");
  }

  private String cell() {
    return array() + "[" + index() + "]";
  }

  private String value() {
    String term = pick(counter(), counter(), cell(), cell(), "x", "w", "n", "0", "3");
    return pick(
        term,
        term,
        term,
        term,
        term + " + 1",
        term + " - 2",
        "2 * " + term,
        "-" + term,
        term + " % 3",
        term + " + " + counter(),
        term + " - " + cell(),
        "Math.max(" + term + ", x)",
        "Math.abs(" + term + ")",
        "(" + term + " >> 1)",
        term + " / 2",
        "(" + term + " & 5)",
        "(byte) " + term,
        term + " * " + counter(),
        "(" + term + " < 0 ? 0 : 1)",
        term + " % (m + 1)");
  }

  private String condition() {
    String test =
        pick(cell(), cell(), counter(), "x")
            + pick(" < ", " <= ", " > ", " == ", " != ")
            + pick(cell(), "x", "0", "m", value());
    return pick(test, test, test, counter() + " > 0 && " + test, test + " || w > 1");
  }
}
