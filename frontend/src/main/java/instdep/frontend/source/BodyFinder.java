package instdep.frontend.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Finds the bodies of methods and constructors in a compacted text by its brackets alone. It errs
 * on rare code, such as an enum constant with a body, so the parser has to confirm what it finds.
 */
final class BodyFinder {
  private static final Set<String> TYPE_WORDS = Set.of("class", "interface", "enum", "record");

  private final String text;
  private int at;

  /** From an opening brace to just after the closing one. */
  record Extent(int start, int end) {}

  private BodyFinder(String text) {
    this.text = text;
  }

  static List<Extent> find(String compacted) {
    return new BodyFinder(compacted).members();
  }

  private List<Extent> members() {
    List<Extent> bodies = new ArrayList<>();
    boolean type = false;
    boolean parameters = false;
    boolean value = false;
    while (at < text.length()) {
      int start = at;
      char c = text.charAt(at);
      if (c == '(' || (c == '{' && (value || !type))) {
        skipBrackets();
      } else {
        skipToken();
      }
      if (c == '{' && parameters && !type && !value) {
        bodies.add(new Extent(start, at));
      }
      boolean same = c != ';' && c != '}' && (c != '{' || value);
      type =
          same
              && (type
                  || (Character.isLetter(c) && TYPE_WORDS.contains(text.substring(start, at))));
      parameters = same && (parameters || c == '(');
      value = same && (value || c == '=');
    }
    return bodies;
  }

  private void skipBrackets() {
    int depth = 0;
    do {
      char c = text.charAt(at);
      depth += c == '(' || c == '{' ? 1 : c == ')' || c == '}' ? -1 : 0;
      skipToken();
    } while (depth > 0 && at < text.length());
  }

  private void skipToken() {
    char c = text.charAt(at);
    if (c == '"' || c == '\'') {
      String quote = text.startsWith("\"\"\"", at) ? "\"\"\"" : String.valueOf(c);
      at += quote.length();
      while (at < text.length() && !text.startsWith(quote, at)) {
        at += text.charAt(at) == '\\' ? 2 : 1;
      }
      at = Math.min(text.length(), at + quote.length());
      return;
    }
    do {
      at++;
    } while (Character.isJavaIdentifierPart(c)
        && at < text.length()
        && Character.isJavaIdentifierPart(text.charAt(at)));
  }
}
