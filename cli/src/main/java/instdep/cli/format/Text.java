package instdep.cli.format;

import instdep.api.Verdict;
import java.io.PrintWriter;
import java.io.Writer;

/** Writes lines for people. All that it is given is escaped, and colour is optional. */
public final class Text {
  /** An emphasis. */
  public enum Style {
    PLAIN(""),
    BOLD("1"),
    DIM("2"),
    RED("1;31"),
    GREEN("1;32"),
    YELLOW("1;33"),
    MAGENTA("1;35"),
    CYAN("36");

    private final String code;

    Style(String code) {
      this.code = code;
    }

    /** The colour of a verdict. */
    public static Style of(Verdict verdict) {
      return switch (verdict) {
        case PARALLEL -> GREEN;
        case CONDITIONAL -> YELLOW;
        case SEQUENTIAL -> RED;
        case UNKNOWN -> MAGENTA;
      };
    }
  }

  private final PrintWriter out;
  private final boolean colour;

  public Text(Writer out, boolean colour) {
    this.out = new PrintWriter(out);
    this.colour = colour;
  }

  /** Adds to the current line. */
  public Text add(String text) {
    return add(Style.PLAIN, text);
  }

  /** Adds to the current line with an emphasis. */
  public Text add(Style style, String text) {
    String safe = Escape.plain(text);
    out.write(
        colour && style != Style.PLAIN ? "\033[" + style.code + "m" + safe + "\033[0m" : safe);
    return this;
  }

  /** Ends the current line. */
  public Text line() {
    out.write('\n');
    return this;
  }

  /** Adds to the current line, and ends it. */
  public Text line(String text) {
    return add(text).line();
  }

  /** Adds to the current line with an emphasis, and ends it. */
  public Text line(Style style, String text) {
    return add(style, text).line();
  }

  /** About how many cells a line takes once escaped; East Asian characters and emoji take two. */
  public static int width(String line) {
    return Escape.plain(line).codePoints().map(c -> c >= 0x2e80 ? 2 : 1).sum();
  }

  /** A number with its noun, which takes an s unless there is one: {@code 3 sites}. */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
