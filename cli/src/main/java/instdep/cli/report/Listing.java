package instdep.cli.report;

import instdep.api.CallsSite;
import instdep.api.Dependence;
import instdep.api.Need;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.api.SourceText;
import instdep.api.Witness;
import instdep.cli.format.Text;
import instdep.cli.format.Text.Style;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The pieces of text that the main report and {@code explain} share. */
final class Listing {
  private static final int MAX_LINE = 100;

  private Listing() {}

  /** A site's place and verdict, its source lines, the reason and the needs. */
  static void site(Text text, Site site) {
    text.add(Style.BOLD, site.position() + ": ")
        .add(Style.of(site.verdict()), site.verdict().toString())
        .add(Style.BOLD, ": " + Wording.subject(site));
    site.share().ifPresent(share -> text.add(", " + FindingWording.share(share)));
    text.line();
    Quote.of(site.position()).write(text);
    if (site instanceof CallsSite calls && calls.second().name().line() != site.position().line()) {
      Quote.of(calls.second().name()).write(text);
    }
    text.line("  why: " + site.reason());
    site.needs().forEach(need -> need(text, need));
  }

  static void need(Text text, Need need) {
    text.add("  needs ").add(Style.YELLOW, need.kind().toString()).line(": " + need.text());
  }

  /** The line on which a range starts. */
  static void quote(Text text, SourceRange range) {
    Quote.of(range).write(text);
  }

  /**
   * The two accesses of a dependence, each marked in its source line, with the witness's values.
   */
  static void accesses(Text text, Site site, Dependence dependence) {
    accesses(text, site.position().file(), dependence);
  }

  /** The same, for a report that stands in the given file. */
  static void accesses(Text text, SourceText file, Dependence dependence) {
    Optional<Witness> witness = dependence.witness();
    Map<String, Long> first = innermostValues(witness.map(Witness::source));
    Map<String, Long> second = innermostValues(witness.map(Witness::sink));
    String cell =
        witness
            .map(Witness::address)
            .filter(address -> address.endsWith("]"))
            .map(address -> " of " + address)
            .orElse("");
    access(
        text, file, dependence.source(), "first " + Wording.sourceAction(dependence) + cell, first);
    access(text, file, dependence.sink(), "then " + Wording.sinkAction(dependence) + cell, second);
  }

  private static Map<String, Long> innermostValues(Optional<Witness.Instance> instance) {
    return instance
        .map(Witness.Instance::frames)
        .filter(frames -> !frames.isEmpty())
        .map(frames -> frames.get(frames.size() - 1).values())
        .orElse(Map.of());
  }

  private static void access(
      Text text,
      SourceText file,
      Dependence.Access access,
      String action,
      Map<String, Long> values) {
    SourceRange range = access.range();
    // Only the variables that the access names.
    Map<String, Long> shown = new TreeMap<>(values);
    shown.keySet().retainAll(List.of(range.excerpt().split("[^\\p{javaJavaIdentifierPart}]+")));
    String elsewhere = range.file().equals(file) ? "" : ", in " + range.file().path();
    Quote.of(range)
        .writeMarked(
            text, action + (shown.isEmpty() ? "" : ", with " + Wording.values(shown)) + elsewhere);
  }

  /** {@code line 7}, with the path if the range is not in the file at hand. */
  static String place(SourceRange range, SourceText current) {
    return (range.file().equals(current) ? "line " : range.file().path() + ":") + range.line();
  }

  /** The first line of a range, unindented and cut to size, and split around the range. */
  private record Quote(int number, String before, String inside, String after) {
    static Quote of(SourceRange range) {
      String line = range.file().line(range.line()).replace('\t', ' ');
      int start = Math.min(range.column() - 1, line.length());
      int end = range.endLine() == range.line() ? range.endColumn() - 1 : line.length();
      String before = line.substring(0, start).stripLeading();
      if (line.strip().length() > MAX_LINE && before.length() > MAX_LINE / 2) {
        before =
            "..." + before.substring(before.offsetByCodePoints(before.length(), -MAX_LINE / 4));
      }
      String inside = cut(line.substring(start, end), MAX_LINE - before.length());
      String after =
          inside.length() == end - start
              ? cut(
                  line.substring(end).stripTrailing(), MAX_LINE - before.length() - inside.length())
              : "";
      return new Quote(range.line(), before, inside, after);
    }

    private static String cut(String text, int room) {
      return text.length() <= Math.max(0, room) + 3
          ? text
          : text.substring(0, room <= 0 ? 0 : text.offsetByCodePoints(room, -1)) + "...";
    }

    private String gutter() {
      return " ".repeat(Math.max(2, 6 - Integer.toString(number).length())) + number;
    }

    void write(Text text) {
      text.add(Style.DIM, gutter() + " | ").line((before + inside + after).stripTrailing());
    }

    void writeMarked(Text text, String remark) {
      write(text);
      text.add(Style.DIM, " ".repeat(gutter().length()) + " | ")
          .add(" ".repeat(Text.width(before)))
          .line(
              Style.CYAN,
              "^".repeat(Math.max(1, Text.width(inside.stripTrailing()))) + " " + remark);
    }
  }
}
