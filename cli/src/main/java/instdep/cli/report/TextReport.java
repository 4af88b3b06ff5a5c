package instdep.cli.report;

import instdep.api.CallsSite;
import instdep.api.Dependence;
import instdep.api.Fork;
import instdep.api.Method;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.api.Verdict;
import instdep.cli.format.Text;
import instdep.cli.format.Text.Style;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The main job's report for people: each site, then the dependences, then the totals. */
public final class TextReport {
  private static final int MAX_DEPENDENCES_PER_SITE = 2;
  private static final int MAX_CAUSES = 10;
  private static final int MAX_BLOCKED_PAIRS = 20;

  private TextReport() {}

  /** Writes the report; with {@code listDependences}, a table of them all follows the sites. */
  public static void write(Selection selection, boolean listDependences, Text text) {
    Map<Method, Integer> pairs = new LinkedHashMap<>();
    for (Site site : selection.sites()) {
      boolean blocked =
          site instanceof CallsSite
              && (site.verdict() == Verdict.SEQUENTIAL || site.verdict() == Verdict.UNKNOWN);
      if (!blocked || pairs.merge(site.method(), 1, Integer::sum) <= MAX_BLOCKED_PAIRS) {
        site(text, site);
        text.line();
      }
    }
    pairs.values().removeIf(count -> count <= MAX_BLOCKED_PAIRS);
    if (!pairs.isEmpty()) {
      text.add(Style.BOLD, "More pairs of calls that are sequential or unknown")
          .line(", which `instdep explain` and the other formats show:");
      pairs.forEach(
          (method, count) ->
              text.line(
                  String.format(Locale.ROOT, "%7d  %s", count - MAX_BLOCKED_PAIRS, method.name())));
      text.line();
    }
    if (listDependences && !selection.dependences().isEmpty()) {
      dependences(text, selection);
      text.line();
    }
    totals(text, selection);
  }

  private static void site(Text text, Site site) {
    Listing.site(text, site);
    if (site.verdict() == Verdict.PARALLEL) {
      return;
    }
    for (Dependence dependence : telling(site)) {
      String unless = site.verdict() == Verdict.CONDITIONAL ? "as it stands, " : "";
      text.line("  " + unless + Wording.headline(dependence) + ":");
      Listing.accesses(text, site, dependence);
    }
  }

  /** One dependence for each storage, and only witnessed ones where they are the verdict. */
  private static List<Dependence> telling(Site site) {
    Map<String, Dependence> byStorage = new LinkedHashMap<>();
    for (Dependence dependence : site.dependences()) {
      if (dependence.witness().isPresent()) {
        byStorage.putIfAbsent(dependence.storage(), dependence);
      }
    }
    if (byStorage.isEmpty() && site.verdict() != Verdict.CONDITIONAL) {
      site.dependences()
          .forEach(dependence -> byStorage.putIfAbsent(dependence.storage(), dependence));
    }
    return byStorage.values().stream().limit(MAX_DEPENDENCES_PER_SITE).toList();
  }

  private static void dependences(Text text, Selection selection) {
    boolean oneFile = selection.analysis().codebase().files().size() == 1;
    Map<String, Map<String, Map<String, Set<String>>>> forks = new LinkedHashMap<>();
    for (Dependence dependence : selection.dependences()) {
      String kind = dependence.kind().toString();
      String pair =
          kind
              + " ".repeat(8 - kind.length())
              + end(dependence.source(), oneFile)
              + " -> "
              + end(dependence.sink(), oneFile);
      Fork fork = dependence.fork();
      forks
          .computeIfAbsent(pair, key -> new LinkedHashMap<>())
          .computeIfAbsent(dependence.relation().summary(), key -> new LinkedHashMap<>())
          .computeIfAbsent(fork.method().name(), key -> new LinkedHashSet<>())
          .add(fork + (Wording.isShown(dependence) ? "" : " (not ruled out)"));
    }
    text.add(Style.BOLD, "All dependences")
        .line(", with the executions that they tie and where they arise:");
    String indent = " ".repeat(10);
    forks.forEach(
        (pair, summaries) -> {
          text.line("  " + pair);
          summaries.forEach(
              (summary, methods) -> {
                if (!summary.isEmpty()) {
                  text.line(indent + summary);
                }
                methods.forEach(
                    (method, places) ->
                        text.line(
                            Style.DIM, indent + "in " + method + ": " + String.join("; ", places)));
              });
        });
  }

  private static String end(Dependence.Access access, boolean oneFile) {
    SourceRange range = access.range();
    return range.excerpt()
        + " ("
        + (oneFile ? "line " : range.file().path() + ":")
        + range.line()
        + ")";
  }

  private static void totals(Text text, Selection selection) {
    List<Site> sites = selection.sites();
    int files = selection.analysis().codebase().files().size();
    if (files > 1) {
      causes(text, sites);
    }
    text.add(Text.count(sites.size(), "site") + " in " + Text.count(files, "file"));
    SummaryReport.verdicts(text, sites);
  }

  private static void causes(Text text, List<Site> sites) {
    Map<String, Integer> counts = new TreeMap<>();
    sites.forEach(site -> site.cause().ifPresent(cause -> counts.merge(cause, 1, Integer::sum)));
    if (counts.isEmpty()) {
      return;
    }
    text.line(Style.BOLD, "What left sites unknown:");
    List<Map.Entry<String, Integer>> ranked =
        counts.entrySet().stream()
            .sorted(Map.Entry.<String, Integer>comparingByValue().reversed())
            .toList();
    int shown = Math.min(MAX_CAUSES, ranked.size());
    ranked
        .subList(0, shown)
        .forEach(
            entry ->
                text.line(String.format(Locale.ROOT, "%7d  %s", entry.getValue(), entry.getKey())));
    int rest = ranked.subList(shown, ranked.size()).stream().mapToInt(Map.Entry::getValue).sum();
    if (rest > 0) {
      text.line(
          String.format(
              Locale.ROOT, "%7d  %s", rest, Text.count(ranked.size() - shown, "other cause")));
    }
    text.line();
  }
}
