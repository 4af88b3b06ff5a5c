package instdep.cli.report;

import instdep.api.CallsSite;
import instdep.api.Finding;
import instdep.api.LoopSite;
import instdep.api.Need;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.api.UnknownCause;
import instdep.api.Verdict;
import instdep.cli.format.Text;
import instdep.cli.format.Text.Style;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The ranked summary for people: what is worth forking, the near misses, and the totals. */
public final class SummaryReport {
  /** The findings in each list, unless the user asks for another number. */
  public static final int DEFAULT_TOP = 20;

  private static final int MAX_CALL_LINES = 4;
  private static final int MAX_OTHERS = 5;
  private static final int MAX_NEEDS = 3;
  private static final int MAX_CAUSES = 8;

  private final Text text;
  private final int top;

  private SummaryReport(Text text, int top) {
    this.text = text;
    this.top = top;
  }

  /** Writes at most {@code top} findings of each list. */
  public static void write(Selection selection, int top, Text text) {
    SummaryReport report = new SummaryReport(text, top);
    if (selection.worthForking().isEmpty() && selection.isWhole()) {
      text.line("No loop or group of calls is both proved and heavy enough to be worth forking.")
          .line();
    }
    // Overloads have one name, and so do the copies of a class in other packages.
    report.findings(
        "Worth forking", selection.worthForking(), finding -> finding.site().method().name());
    report.findings("Near misses", selection.nearMisses(), SummaryReport::obstacle);
    report.causes(
        selection.analysis().hasAllWitnesses()
            ? "What left sites unknown:"
            : "What stands in the way of proofs:",
        selection.sites());
    report.totals(selection);
  }

  /** The kind of an unknown effect may cover unrelated code, which the reason tells apart. */
  private static Object obstacle(Finding finding) {
    return finding.verdict() == Verdict.UNKNOWN
        ? finding.site().reason().replaceFirst(" at (line |\\S+:)\\d+$", "")
        : finding.obstacle();
  }

  /** Findings with one key make one entry, so that no method or obstacle fills the page. */
  private void findings(String heading, List<Finding> findings, Function<Finding, Object> key) {
    Collection<List<Finding>> entries =
        findings.stream()
            .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
            .values();
    if (entries.isEmpty()) {
      return;
    }
    text.add(Style.BOLD, heading)
        .line(
            entries.size() > top
                ? ", the first " + top + " of " + entries.size() + " (--top shows more):"
                : ":")
        .line();
    for (List<Finding> entry : entries.stream().limit(top).toList()) {
      finding(entry.get(0));
      others(entry.get(0), entry.subList(1, entry.size()));
      text.line();
    }
  }

  private void others(Finding first, List<Finding> others) {
    if (!others.isEmpty()) {
      String places =
          others.stream()
              .limit(MAX_OTHERS)
              .map(other -> other.site().position())
              .map(
                  at ->
                      at.file().equals(first.site().position().file())
                          ? "line " + at.line()
                          : unlike(at.file().path(), first.site().position().file().path())
                              + ":"
                              + at.line())
              .collect(Collectors.joining(", "));
      text.line(
          (first.obstacle().isPresent() ? "  it also blocks: " : "  also under this name: ")
              + places
              + (others.size() > MAX_OTHERS
                  ? " and " + (others.size() - MAX_OTHERS) + " more"
                  : ""));
    }
  }

  /** A file's name; if the other file has it too, with the folders from where the two part. */
  private static String unlike(String path, String other) {
    String name = path.replaceFirst(".*[/\\\\]", "");
    if (!name.equals(other.replaceFirst(".*[/\\\\]", ""))) {
      return name;
    }
    String shared =
        path.substring(0, Math.max(0, Arrays.mismatch(path.toCharArray(), other.toCharArray())));
    return path.substring(Math.max(shared.lastIndexOf('/'), shared.lastIndexOf('\\')) + 1);
  }

  private void finding(Finding finding) {
    text.add(Style.BOLD, finding.site().position() + ": ")
        .add(Style.of(finding.verdict()), finding.verdict().toString())
        .add(Style.BOLD, ": " + FindingWording.subject(finding))
        .line(", " + FindingWording.work(finding));
    Map<Integer, SourceRange> lines = new LinkedHashMap<>();
    lines.put(finding.site().position().line(), finding.site().position());
    finding.calls().forEach(call -> lines.putIfAbsent(call.name().line(), call.name()));
    lines.values().stream().limit(MAX_CALL_LINES).forEach(line -> Listing.quote(text, line));
    more(lines.size() - MAX_CALL_LINES, "line");
    FindingWording.next(finding).ifPresent(next -> text.line("  then: " + next));
    if (finding.obstacle().isPresent()) {
      text.line("  why not: " + finding.site().reason());
      text.line("  remedy: " + FindingWording.remedy(finding));
    }
    List<Need> needs = finding.needs();
    needs.stream().limit(MAX_NEEDS).forEach(need -> Listing.need(text, need));
    more(needs.size() - MAX_NEEDS, "need");
  }

  private void more(int count, String noun) {
    if (count > 0) {
      text.line(Style.DIM, "  and " + Text.count(count, "more " + noun));
    }
  }

  private void causes(String heading, List<Site> sites) {
    List<UnknownCause> causes = UnknownCause.of(sites);
    if (causes.isEmpty()) {
      return;
    }
    text.line(Style.BOLD, heading);
    // A cause that the user can remove is worth a line even where it is rare.
    int remedies = 0;
    int rest = 0;
    for (int i = 0; i < causes.size(); i++) {
      UnknownCause cause = causes.get(i);
      if (i < MAX_CAUSES || (cause.remedy().isPresent() && remedies < MAX_CAUSES / 2)) {
        text.line(String.format(Locale.ROOT, "%7d  %s", cause.sites().size(), cause.text()));
        cause.remedy().ifPresent(remedy -> text.line(" ".repeat(9) + remedy));
        remedies += cause.remedy().isPresent() ? 1 : 0;
      } else {
        rest += cause.sites().size();
      }
    }
    if (rest > 0) {
      text.line(String.format(Locale.ROOT, "%7d  other causes", rest));
    }
    text.line();
  }

  private void totals(Selection selection) {
    List<Site> sites = selection.analysis().sites();
    List<Site> loops = sites.stream().filter(LoopSite.class::isInstance).toList();
    List<Site> pairs = sites.stream().filter(CallsSite.class::isInstance).toList();
    String files = Text.count(selection.analysis().codebase().files().size(), "file");
    BiConsumer<Text, List<Site>> counts =
        selection.analysis().hasAllWitnesses() ? SummaryReport::verdicts : SummaryReport::proofs;
    counts.accept(text.add(Text.count(loops.size(), "loop") + " in " + files), loops);
    if (!pairs.isEmpty()) {
      counts.accept(
          text.add(Text.count(pairs.size(), "pair") + " of calls with work to share"), pairs);
    }
    text.line(
        Style.DIM,
        "--all lists every site, and `instdep explain --line FILE:N` shows one in full.");
  }

  /** Ends a line with the number of sites that have each verdict. */
  static void verdicts(Text text, List<Site> sites) {
    counts(text, sites, List.of(Verdict.values())).line();
  }

  /** The same where too few witnesses were sought to tell sequential from unknown. */
  private static void proofs(Text text, List<Site> sites) {
    long rest = sites.stream().filter(site -> !site.isProved()).count();
    counts(text, sites, List.of(Verdict.PARALLEL, Verdict.CONDITIONAL))
        .line(", " + rest + " sequential or unknown");
  }

  private static Text counts(Text text, List<Site> sites, List<Verdict> verdicts) {
    String separator = ": ";
    for (Verdict verdict : verdicts) {
      long count = sites.stream().filter(site -> site.verdict() == verdict).count();
      text.add(separator).add(count == 0 ? Style.PLAIN : Style.of(verdict), count + " " + verdict);
      separator = ", ";
    }
    return text;
  }
}
