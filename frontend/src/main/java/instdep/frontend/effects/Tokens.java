package instdep.frontend.effects;

import java.util.ArrayList;
import java.util.List;

/** A cursor over the words and signs of some lines of an effects file. */
final class Tokens {
  /** Stands before each line that starts an entry, and after the last. */
  static final String END = "the end of the entry";

  private static final String SIGNS = "(){}[],;:|.*+-=<";
  private static final int MAX_TOKENS_IN_ENTRY = 2000;

  private record Token(String text, int line, int column) {}

  private final String file;
  private final List<Token> tokens = new ArrayList<>();
  private int entryStart;
  private int at;

  /**
   * Splits the lines from index {@code from} up to {@code to}. A line that is indented more than
   * the first continues an entry, and its start separates statements.
   */
  Tokens(String file, List<String> lines, int from, int to) {
    this.file = file;
    int margin = -1;
    for (int i = from; i < to; i++) {
      String line = lines.get(i);
      int comment = line.indexOf('#');
      line = (comment < 0 ? line : line.substring(0, comment)).stripTrailing();
      if (line.isEmpty()) {
        continue;
      }
      int indent = line.length() - line.stripLeading().length();
      if (margin < 0) {
        margin = indent;
      } else if (indent <= margin) {
        endEntry();
      } else if (!List.of(",", "|", ":").contains(last().text)) {
        addAfterLast(";");
      }
      split(line, i + 1);
    }
    if (!tokens.isEmpty()) {
      endEntry();
    }
  }

  private Token last() {
    return tokens.get(tokens.size() - 1);
  }

  private void addAfterLast(String text) {
    tokens.add(new Token(text, last().line, last().column + last().text.length()));
  }

  private void endEntry() {
    addAfterLast(END);
    entryStart = tokens.size();
  }

  private void split(String line, int number) {
    int start = 0;
    while (start < line.length()) {
      char c = line.charAt(start);
      int end = start + 1;
      if (Character.isJavaIdentifierPart(c)) {
        while (end < line.length() && Character.isJavaIdentifierPart(line.charAt(end))) {
          end++;
        }
      } else if (line.startsWith("==", start) || line.startsWith("!=", start)) {
        end++;
      } else if (SIGNS.indexOf(c) < 0 && !Character.isWhitespace(c)) {
        throw new EffectsException(file, number, start + 1, "unexpected character '" + c + "'");
      }
      if (!Character.isWhitespace(c)) {
        tokens.add(new Token(line.substring(start, end), number, start + 1));
      }
      if (tokens.size() - entryStart > MAX_TOKENS_IN_ENTRY) {
        throw new EffectsException(
            file,
            number,
            start + 1,
            "an entry may have at most " + MAX_TOKENS_IN_ENTRY + " tokens");
      }
      start = end;
    }
  }

  boolean isDone() {
    return at == tokens.size();
  }

  String peek() {
    return peek(0);
  }

  String peek(int ahead) {
    return at + ahead < tokens.size() ? tokens.get(at + ahead).text : END;
  }

  boolean accept(String text) {
    boolean found = !isDone() && peek().equals(text);
    at += found ? 1 : 0;
    return found;
  }

  void expect(String text) {
    if (!accept(text)) {
      throw expected(text.equals(END) ? END : "'" + text + "'");
    }
  }

  boolean atName() {
    return !peek().equals(END) && Character.isJavaIdentifierStart(peek().charAt(0));
  }

  boolean atNumber() {
    return Character.isDigit(peek().charAt(0));
  }

  String name() {
    if (!atName()) {
      throw expected("a name");
    }
    return tokens.get(at++).text;
  }

  String qualifiedName() {
    StringBuilder name = new StringBuilder(name());
    while (accept(".")) {
      name.append('.').append(name());
    }
    return name.toString();
  }

  int number() {
    try {
      int value = Integer.parseInt(peek());
      at++;
      return value;
    } catch (NumberFormatException e) {
      throw expected("an int");
    }
  }

  /** The position of the next token, for {@link #error}. */
  int mark() {
    return at;
  }

  String origin() {
    return file + ":" + tokens.get(at).line;
  }

  EffectsException expected(String what) {
    return error(
        at, "expected " + what + ", found " + (peek().equals(END) ? END : "'" + peek() + "'"));
  }

  EffectsException error(int mark, String message) {
    Token token = tokens.get(Math.min(mark, tokens.size() - 1));
    return new EffectsException(file, token.line, token.column, message);
  }
}
