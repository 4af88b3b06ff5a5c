package instdep.api;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a relation from its text alone, as docs/instances.md tells a person to. */
final class PrintedRelation {
  private static final Pattern RULE = Pattern.compile("(.*?) (sets|needs|need) (.*)");
  private static final Pattern COMPARISON = Pattern.compile("(.*) (<|<=|>|>=|=|!=) (.*)");

  private final Pattern prefix;
  private final Pattern source;
  private final Pattern sink;
  private final String cells;
  private final Map<String, String> sets = new HashMap<>();
  private final Map<String, String> needs = new HashMap<>();

  PrintedRelation(Relation relation) {
    prefix = pattern(relation.prefix());
    source = pattern(relation.source());
    sink = pattern(relation.sink());
    String[] parts = relation.constraint().split(", where ", -1);
    cells = parts[0].contains(" in the sink") ? parts[0] : "";
    for (String rule : parts[parts.length - 1].split("; ", -1)) {
      Matcher matcher = RULE.matcher(rule);
      if (matcher.matches()) {
        for (String letter : matcher.group(1).split(", ", -1)) {
          (matcher.group(2).equals("sets") ? sets : needs).put(letter, matcher.group(3));
        }
      }
    }
  }

  private static Pattern pattern(String expression) {
    return Pattern.compile(
        expression.replaceAll("\\w+", "(?:$0\\\\.)").replace(" + ", "|").replace(" ", ""));
  }

  boolean contains(String first, String second) {
    String a = first + ".";
    String b = second + ".";
    boolean parts = false;
    for (int at = 0;
        at < a.length() && b.startsWith(a.substring(0, at));
        at = a.indexOf('.', at) + 1) {
      parts |=
          prefix.matcher(a.substring(0, at)).matches()
              && source.matcher(a.substring(at)).matches()
              && sink.matcher(b.substring(at)).matches();
    }
    Map<String, Long> earlier = new HashMap<>();
    Map<String, Long> later = new HashMap<>();
    if (!parts || !passes(first, earlier) || !passes(second, later)) {
      return false;
    }
    String[] sides = cells.replace(" in the sink", "").split(" in the source = ", -1);
    return cells.isEmpty() || value(sides[0], earlier) == value(sides[1], later);
  }

  private boolean passes(String word, Map<String, Long> values) {
    for (String letter : word.split("\\.", -1)) {
      for (String test : needs.getOrDefault(letter, "true").split(" and ", -1)) {
        if (!holds(test, values)) {
          return false;
        }
      }
      Map<String, Long> before = Map.copyOf(values);
      for (String assignment :
          sets.containsKey(letter) ? sets.get(letter).split(", ", -1) : new String[0]) {
        String[] sides = assignment.split(" = ", -1);
        values.put(sides[0], value(sides[1], before));
      }
    }
    return true;
  }

  private static boolean holds(String test, Map<String, Long> values) {
    Matcher matcher = COMPARISON.matcher(test);
    if (!matcher.matches()) {
      return Boolean.parseBoolean(test);
    }
    int order = Long.compare(value(matcher.group(1), values), value(matcher.group(3), values));
    String operator = matcher.group(2);
    return operator.equals("!=")
        ? order != 0
        : operator.contains(order < 0 ? "<" : order > 0 ? ">" : "=");
  }

  private static long value(String sum, Map<String, Long> values) {
    long total = 0;
    for (String part : sum.replace(" - ", " + -").split(" \\+ ", -1)) {
      long product = part.startsWith("-") ? -1 : 1;
      for (String factor : part.replace("-", "").split(" \\* ", -1)) {
        product *=
            factor.matches("\\d+")
                ? Long.parseLong(factor)
                : Objects.requireNonNull(values.get(factor), factor + " is never set");
      }
      total += product;
    }
    return total;
  }
}
