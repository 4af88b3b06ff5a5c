package instdep.frontend.source;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Strips a file of its comments and needless white space, and finds its lexical errors. JavaParser
 * makes several objects of every blank, so it is given only what remains.
 */
final class Compactor {
  private static final String OPERATORS = "=><!~?:&|+-*/^%.@";
  private static final String SEPARATORS = "(){}[];,";
  private static final String TEXT_BLOCK = "\"\"\"";

  private final MappedText input;
  private final String text;
  private final MappedText output;
  private final @Nullable EnumWrappers wrappers;
  private final Nesting nesting = new Nesting();
  private int at;

  private Compactor(MappedText input, boolean wrapEnums) {
    this.input = input;
    text = input.toString();
    output = new MappedText(input);
    wrappers = wrapEnums ? new EnumWrappers(output) : null;
  }

  /** Compacts a file's text, optionally with each enum inside a class of {@link EnumWrappers}. */
  static MappedText compact(String text, boolean wrapEnums) throws Rejection {
    return new Compactor(UnicodeEscapes.translate(text), wrapEnums).run();
  }

  private MappedText run() throws Rejection {
    while (true) {
      int end = at;
      skipBlanks();
      // JLS 3.5 lets a file end with control-Z.
      if (at == text.length() || (at == text.length() - 1 && text.charAt(at) == 0x1A)) {
        return output;
      }
      if (at > end && end > 0 && mayJoin(text.charAt(end - 1), text.charAt(at))) {
        output.append(' ', end);
      }
      int start = at;
      nesting.token();
      token();
      String excess = nesting.excess();
      if (excess != null) {
        throw fault(start, excess);
      }
    }
  }

  private void skipBlanks() throws Rejection {
    while (at < text.length()) {
      char c = text.charAt(at);
      if (c == ' ' || c == '\t' || c == '\f' || isLineEnd(c)) {
        at++;
      } else if (c == '/' && text.startsWith("//", at)) {
        while (at < text.length() && !isLineEnd(text.charAt(at))) {
          at++;
        }
      } else if (c == '/' && text.startsWith("/*", at)) {
        int close = text.indexOf("*/", at + 2);
        if (close < 0) {
          throw fault(at, "syntax error: this comment is never closed");
        }
        at = close + 2;
      } else {
        return;
      }
    }
  }

  /** Whether two tokens might read as one without a blank between them. */
  private static boolean mayJoin(char last, char first) {
    if (SEPARATORS.indexOf(last) >= 0 || SEPARATORS.indexOf(first) >= 0) {
      return false;
    }
    return last == '.'
        || first == '.'
        || last == '-'
        || (OPERATORS.indexOf(last) >= 0) == (OPERATORS.indexOf(first) >= 0);
  }

  private void token() throws Rejection {
    int c = text.codePointAt(at);
    if (Character.isJavaIdentifierStart(c) || (c >= '0' && c <= '9')) {
      word();
    } else if (c == '"' || c == '\'') {
      literal(text.startsWith(TEXT_BLOCK, at) ? TEXT_BLOCK : Character.toString(c));
    } else if (SEPARATORS.indexOf(c) >= 0) {
      separator((char) c);
    } else if (OPERATORS.indexOf(c) >= 0) {
      copy(1);
    } else {
      String shown =
          c > ' ' && c < 127 ? "'" + (char) c + "'" : String.format(Locale.ROOT, "U+%04X", c);
      throw fault(at, "syntax error: illegal character " + shown);
    }
  }

  private void word() {
    int end = at;
    while (end < text.length() && isAsciiLetter(text.charAt(end))) {
      end++;
    }
    int plain = end;
    while (end < text.length() && Character.isJavaIdentifierPart(text.codePointAt(end))) {
      end += Character.charCount(text.codePointAt(end));
    }
    if (isWord("new", end)) {
      nesting.creation();
    } else if (wrappers != null && isWord("enum", end)) {
      wrappers.beforeEnum(nesting.depth(), at);
    }
    copy(plain - at);
    for (; at < end; at++) {
      // Names that differ only in ignorable characters are the same name (JLS 3.8).
      if (!Character.isIdentifierIgnorable(text.charAt(at))) {
        output.append(text.charAt(at), at);
      }
    }
  }

  private static boolean isAsciiLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  }

  private boolean isWord(String word, int end) {
    return end - at == word.length() && text.startsWith(word, at);
  }

  private void separator(char c) {
    int length = output.length();
    nesting.separator(
        c, length > 1 && output.charAt(length - 2) == '-' && output.charAt(length - 1) == '>');
    copy(1);
    if (wrappers != null && c == '}') {
      wrappers.afterBrace(nesting.depth(), at - 1);
    }
  }

  private void literal(String quote) throws Rejection {
    int start = at;
    boolean block = quote.length() > 1;
    copy(quote.length());
    boolean escaped = false;
    while (escaped || !text.startsWith(quote, at)) {
      if (at == text.length() || (!block && isLineEnd(text.charAt(at)))) {
        String kind = block ? "text block" : quote.equals("'") ? "character literal" : "string";
        throw fault(start, "syntax error: this " + kind + " is never closed");
      }
      char c = text.charAt(at);
      escaped = c == '\\' && !escaped;
      output.append(c == '\r' ? '\n' : c, at);
      at += c == '\r' && text.startsWith("\n", at + 1) ? 2 : 1;
    }
    copy(quote.length());
  }

  private void copy(int count) {
    for (int end = at + count; at < end; at++) {
      output.append(text.charAt(at), at);
    }
  }

  private static boolean isLineEnd(char c) {
    return c == '\n' || c == '\r';
  }

  private Rejection fault(int index, String message) {
    return new Rejection(input.fileOffset(index), message);
  }
}
