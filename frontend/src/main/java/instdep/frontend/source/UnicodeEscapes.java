package instdep.frontend.source;

/** The first step of lexical translation (JLS 3.3), which applies even inside comments. */
final class UnicodeEscapes {
  private UnicodeEscapes() {}

  static MappedText translate(String text) throws Rejection {
    MappedText raw = new MappedText(text);
    if (!text.contains("\\u")) {
      return raw;
    }
    MappedText translated = new MappedText(raw);
    boolean escaped = false;
    int at = 0;
    while (at < text.length()) {
      char c = text.charAt(at);
      int end = escaped ? at + 1 : end(text, at);
      if (end > at + 1) {
        translated.append(value(text, at, end), at);
      } else {
        translated.append(c, at);
      }
      escaped = c == '\\' && !escaped && end == at + 1;
      at = end;
    }
    return translated;
  }

  /** The offset after the character, or the escape, that starts at an offset. */
  static int end(String text, int start) {
    if (!text.startsWith("\\u", start)) {
      return start + 1;
    }
    int digits = start + 2;
    while (text.startsWith("u", digits)) {
      digits++;
    }
    return digits + 4;
  }

  private static char value(String text, int start, int end) throws Rejection {
    int value = 0;
    for (int i = end - 4; i < end; i++) {
      int digit =
          i < text.length() && text.charAt(i) < 128 ? Character.digit(text.charAt(i), 16) : -1;
      if (digit < 0) {
        throw new Rejection(start, "syntax error: a Unicode escape needs four hexadecimal digits");
      }
      value = 16 * value + digit;
    }
    return (char) value;
  }
}
