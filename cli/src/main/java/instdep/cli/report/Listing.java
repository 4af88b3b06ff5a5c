package instdep.cli.report;

import instdep.api.CallsSite;
import instdep.api.Dependence;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.api.SourceText;
import instdep.cli.format.Text;
import instdep.cli.format.Text.Style;

/** The pieces of text that the main report and {@code explain} share. */
final class Listing {
  private static final int MAX_LINE = 100;

  private Listing() {}

  /** A site's place and verdict, its source lines, the reason and the needs. */
  static void site(Text text, Site site) {
    text.add(Style.BOLD, site.position() + ": ")
        .add(Style.of(site.verdict()), site.verdict().toString())
        .line(Style.BOLD, ": " + Wording.subject(site));
    quote(text, site.position());
    if (site instanceof CallsSite calls && calls.second().name().line() != site.position().line()) {
      quote(text, calls.second().name());
    }
    text.line("  why: " + site.reason());
    site.needs()
        .forEach(
            need ->
                text.add("  needs ")
                    .add(Style.YELLOW, need.kind().toString())
                    .line(": " + need.text()));
  }

  /** The two accesses of a dependence, each with its source line. */
  static void accesses(Text text, Site site, Dependence dependence) {
    access(text, site, "first", Wording.sourceAction(dependence), dependence.source().range());
    access(text, site, "later", Wording.sinkAction(dependence), dependence.sink().range());
  }

  private static void access(Text text, Site site, String when, String action, SourceRange range) {
    text.add("    " + when + ", " + place(range, site.position().file()) + " ")
        .line(Style.CYAN, action);
    text.add("  ");
    quote(text, range);
  }

  /** {@code line 7}, with the path if the range is not in the file at hand. */
  static String place(SourceRange range, SourceText current) {
    return (range.file().equals(current) ? "line " : range.file().path() + ":") + range.line();
  }

  private static void quote(Text text, SourceRange range) {
    String number = Integer.toString(range.line());
    text.add(Style.DIM, " ".repeat(Math.max(2, 6 - number.length())) + number + " | ")
        .line(line(range));
  }

  /** The line on which a range starts, without its indentation; a long one from near the range. */
  static String line(SourceRange range) {
    String whole = range.file().line(range.line());
    String line = whole.strip();
    if (line.length() <= MAX_LINE) {
      return line;
    }
    int start = boundary(whole, Math.max(0, range.column() - MAX_LINE / 4));
    int end = boundary(whole, Math.min(whole.length(), start + MAX_LINE));
    return (whole.substring(0, start).isBlank() ? "" : "...")
        + whole.substring(start, end).strip()
        + (whole.substring(end).isBlank() ? "" : "...");
  }

  private static int boundary(String text, int index) {
    return index > 0 && index < text.length() && Character.isLowSurrogate(text.charAt(index))
        ? index - 1
        : index;
  }
}
