package instdep.testkit.random;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Expands text with choices in it. They nest, and may span lines. Put the simplest first.
 *
 * <pre>
 * «a¦b¦c»    one of the alternatives
 * «T=a¦b»    the same, remembered under a name in capitals
 * «T:a¦b»    remembered, but not written here
 * «T»        what was remembered
 * «T?x¦y»    the alternative at the position that T took, or the last if there are fewer
 * </pre>
 */
final class Template {
  private static final Pattern NAMED = Pattern.compile("([A-Z][A-Z0-9]*)([=:?]|$)");

  private record Chosen(int position, String text) {}

  private final Choices choices;
  private final Map<String, Chosen> remembered = new HashMap<>();

  Template(Choices choices) {
    this.choices = choices;
  }

  String expand(String text) {
    StringBuilder expanded = new StringBuilder();
    int from = 0;
    for (int open = text.indexOf('«'); open >= 0; open = text.indexOf('«', from)) {
      expanded.append(text, from, open);
      List<String> alternatives = new ArrayList<>();
      from = split(text, open, alternatives);
      expanded.append(choose(alternatives));
    }
    return expanded.append(text, from, text.length()).toString();
  }

  /** Collects the alternatives of the choice that opens there, and returns the offset past it. */
  private static int split(String text, int open, List<String> alternatives) {
    int depth = 0;
    int start = open + 1;
    for (int i = start; i < text.length(); i++) {
      char c = text.charAt(i);
      if (depth == 0 && (c == '¦' || c == '»')) {
        alternatives.add(text.substring(start, i));
        start = i + 1;
        if (c == '»') {
          return start;
        }
      } else if (c == '«' || c == '»') {
        depth += c == '«' ? 1 : -1;
      }
    }
    throw new IllegalArgumentException("a choice is never closed: " + text.substring(open));
  }

  private String choose(List<String> alternatives) {
    Matcher named = NAMED.matcher(alternatives.get(0));
    if (!named.lookingAt() || (named.group(2).isEmpty() && alternatives.size() > 1)) {
      return expand(choices.among(alternatives));
    }
    String name = named.group(1);
    String use = named.group(2);
    alternatives.set(0, alternatives.get(0).substring(named.end()));
    if (use.equals("=") || use.equals(":")) {
      int position = choices.below(alternatives.size());
      String text = expand(alternatives.get(position));
      remembered.put(name, new Chosen(position, text));
      return use.equals("=") ? text : "";
    }
    Chosen chosen = remembered.get(name);
    if (chosen == null) {
      throw new IllegalArgumentException(name + " is used before it is chosen");
    }
    return use.isEmpty()
        ? chosen.text()
        : expand(alternatives.get(Math.min(chosen.position(), alternatives.size() - 1)));
  }
}
