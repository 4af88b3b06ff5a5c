package instdep.model;

import java.util.ArrayList;
import java.util.List;

/**
 * A line comment that speaks to instdep: {@code // instdep: WORD ARGUMENT}.
 *
 * @param span from the slashes to the end of the line
 */
public record Directive(Span span, String word, String argument) {
  private static final String PREFIX = "instdep:";

  /** Those of a file. Text in literals and in block comments is passed over. */
  public static List<Directive> in(SourceFile file) {
    String text = file.text();
    List<Directive> found = new ArrayList<>();
    for (int at = text.contains(PREFIX) ? 0 : text.length(); at < text.length(); ) {
      int end = endOfToken(text, at);
      String comment = text.startsWith("//", at) ? text.substring(at + 2, end).strip() : "";
      if (comment.startsWith(PREFIX)) {
        String[] words = comment.substring(PREFIX.length()).strip().split("\\s+", 2);
        found.add(
            new Directive(new Span(file, at, end), words[0], words.length > 1 ? words[1] : ""));
      }
      at = end;
    }
    return found;
  }

  /** The end of the comment or literal that starts here, or else of one character. */
  private static int endOfToken(String text, int start) {
    if (text.startsWith("/*", start)) {
      int close = text.indexOf("*/", start + 2);
      return close < 0 ? text.length() : close + 2;
    }
    int at = start;
    if (text.startsWith("//", start)) {
      while (at < text.length() && text.charAt(at) != '\n' && text.charAt(at) != '\r') {
        at++;
      }
      return at;
    }
    String quote = text.startsWith("\"\"\"", start) ? "\"\"\"" : text.substring(start, start + 1);
    if (!quote.startsWith("\"") && !quote.equals("'")) {
      return start + 1;
    }
    at += quote.length();
    while (at < text.length() && !text.startsWith(quote, at)) {
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    return Math.min(text.length(), at + quote.length());
  }
}
