package instdep.cli.format;

import java.util.StringJoiner;

/** Makes arbitrary text harmless in each kind of output. */
public final class Escape {
  private Escape() {}

  /**
   * Spells as Unicode escapes whatever a terminal or an XML parser would act on or reject: control
   * characters (line ends too, but not tabs), direction overrides, and halves of surrogate pairs.
   */
  public static String plain(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      if (isUnsafe(c)) {
        out.append('\\').append('u').append(Integer.toHexString(0x10000 | c), 1, 5);
      } else {
        out.appendCodePoint(c);
      }
    }
    return out.toString();
  }

  private static boolean isUnsafe(int c) {
    return (Character.isISOControl(c) && c != '\t')
        || (c >= 0x2028 && c <= 0x202e)
        || (c >= 0x2066 && c <= 0x2069)
        || (c >= 0xd800 && c <= 0xdfff)
        || c == 0xfffe
        || c == 0xffff;
  }

  /** Text for an XML or HTML element or quoted attribute. */
  public static String xml(String text) {
    return plain(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /** A quoted DOT string, in which each {@code \n} of the text starts a new line. */
  public static String dot(String text) {
    StringJoiner quoted = new StringJoiner("\\n", "\"", "\"");
    for (String line : text.split("\n", -1)) {
      quoted.add(plain(line).replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;"));
    }
    return quoted.toString();
  }
}
