package instdep.cli.report;

import instdep.api.Analysis;
import instdep.api.AnalysisOptions;
import instdep.api.CallsSite;
import instdep.api.Finding;
import instdep.api.Method;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.api.SourceText;
import instdep.api.UnknownCause;
import instdep.api.Verdict;
import instdep.cli.format.Escape;
import instdep.cli.format.Json;
import instdep.cli.format.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/**
 * One page that needs no other file. It holds the ranking and a small index of the sites, and for
 * each source file a block of JSON that its script parses only when that file is shown.
 */
public final class HtmlReport {
  /** A long formula has thousands of pairs of calls, which its task graph shows better. */
  private static final int MAX_PAIRS_PER_METHOD = 12;

  /** Pictures take most of the time and the bytes, so beyond this only the first sites get them. */
  private static final int MAX_SITES_WITH_PICTURES = 200;

  /** With more characters of source than this, the files' blocks are compressed. */
  private static final int MAX_PLAIN_TEXT = 2_000_000;

  private static final int MAX_CAUSES = 20;

  private final Selection selection;
  private final List<Finding> findings;
  private final Map<SourceText, List<Site>> byFile = new LinkedHashMap<>();
  private final Map<Site, Integer> numbers = new HashMap<>();

  private HtmlReport(Selection selection, boolean everyPair) {
    this.selection = selection;
    findings =
        Stream.concat(selection.worthForking().stream(), selection.nearMisses().stream()).toList();
    Set<Site> ranked = findings.stream().map(Finding::site).collect(Collectors.toSet());
    Map<Method, Integer> pairs = new HashMap<>();
    for (Site site : selection.analysis().sites()) {
      if (ranked.contains(site)
          || (selection.verdicts().contains(site.verdict())
              && (everyPair
                  || !(site instanceof CallsSite)
                  || pairs.merge(site.method(), 1, Integer::sum) <= MAX_PAIRS_PER_METHOD))) {
        byFile.computeIfAbsent(site.position().file(), file -> new ArrayList<>()).add(site);
      }
    }
    byFile.values().stream()
        .flatMap(List::stream)
        .forEach(site -> numbers.put(site, numbers.size()));
  }

  /** Writes the page; without {@code everyPair}, a method has only its first pairs of calls. */
  public static void write(
      Selection selection, boolean everyPair, AnalysisOptions.Progress progress, Writer out)
      throws IOException {
    HtmlReport report = new HtmlReport(selection, everyPair);
    open(out, report::index);
    HtmlFileData data = new HtmlFileData(selection.analysis(), report.drawn());
    boolean isLarge =
        report.byFile.keySet().stream().mapToLong(file -> file.text().length()).sum()
            > MAX_PLAIN_TEXT;
    int done = 0;
    for (Map.Entry<SourceText, List<Site>> entry : report.byFile.entrySet()) {
      Consumer<Json> members = json -> data.write(json, entry.getKey(), entry.getValue());
      if (isLarge) {
        packedBlock(out, "file" + done, members);
      } else {
        block(out, "file" + done, members);
      }
      progress.advance(++done, report.byFile.size());
    }
    close(out);
  }

  /** Starts a page with its index. A block for each file follows. */
  static void open(Writer out, Consumer<Json> index) throws IOException {
    out.write(
        resource("report.html")
            .replace("<!--style-->", "<style>\n" + resource("report.css") + "</style>"));
    block(out, "index", index);
  }

  static void close(Writer out) throws IOException {
    for (String script : List.of("syntax.js", "tasks.js", "report.js")) {
      out.write("<script>\n" + resource(script) + "</script>\n");
    }
    out.write("</body>\n</html>\n");
  }

  /** The sites that get pictures. */
  private Predicate<Site> drawn() {
    if (numbers.size() <= MAX_SITES_WITH_PICTURES) {
      return site -> true;
    }
    return Stream.of(selection.worthForking(), selection.nearMisses())
            .flatMap(list -> list.stream().limit(MAX_SITES_WITH_PICTURES / 4))
            .map(Finding::site)
            .collect(Collectors.toSet())
        ::contains;
  }

  private void index(Json json) {
    Analysis analysis = selection.analysis();
    List<Site> sites = selection.sites();
    json.objects(
            "files",
            byFile.entrySet(),
            (file, entry) ->
                file.put("path", Escape.plain(entry.getKey().path()))
                    .objects("sites", entry.getValue(), HtmlReport::summary))
        .objects("findings", findings, this::finding)
        .strings(
            "causes",
            UnknownCause.of(sites).stream().limit(MAX_CAUSES).map(HtmlReport::cause).toList())
        .strings(
            "diagnostics",
            analysis.codebase().diagnostics().stream()
                .map(d -> Escape.plain(d.toString()))
                .toList())
        .put("fileCount", analysis.codebase().files().size())
        .put("omitted", sites.stream().filter(site -> !numbers.containsKey(site)).count())
        .object(
            "totals",
            totals ->
                Stream.of(Verdict.values())
                    .forEach(
                        v ->
                            totals.put(
                                v.toString(),
                                sites.stream().filter(s -> s.verdict() == v).count())))
        .object(
            "meanings",
            meanings ->
                Stream.of(Verdict.values())
                    .forEach(v -> meanings.put(v.toString(), Wording.meaning(v))));
  }

  private static String cause(UnknownCause cause) {
    return Escape.plain(
        Text.count(cause.sites().size(), "site")
            + ": "
            + cause.text()
            + ". "
            + cause.remedy().orElse(""));
  }

  private void finding(Json json, Finding finding) {
    json.put("site", Objects.requireNonNull(numbers.get(finding.site())))
        .put("list", finding.obstacle().isPresent() ? "Near misses" : "Worth forking")
        .put("verdict", finding.verdict().toString())
        .put("subject", FindingWording.subject(finding))
        .put("work", FindingWording.work(finding))
        .put("reason", Escape.plain(FindingWording.reason(finding)))
        .put("next", Escape.plain(FindingWording.next(finding).orElse("")))
        .put("obstacle", Escape.plain(finding.obstacle().orElse("")))
        .strings("calls", finding.calls().stream().map(CallsSite.Call::label).toList())
        .numbers(
            "lines",
            Stream.concat(
                    Stream.of(finding.site().position()),
                    finding.calls().stream().map(CallsSite.Call::name))
                .map(SourceRange::line)
                .distinct()
                .toList());
    JsonReport.needs(json, finding.needs());
  }

  private static void summary(Json json, Site site) {
    json.put("kind", site.kind())
        .put("method", site.method().name())
        .put("line", site.position().line())
        .put("verdict", site.verdict().toString());
    if (site instanceof CallsSite calls) {
      json.put("otherLine", calls.second().name().line());
    }
  }

  static void block(Writer out, String id, Consumer<Json> members) throws IOException {
    out.write("<script type=\"application/json\" id=\"" + id + "\">");
    Json.writeEmbedded(out, members);
    out.write("</script>\n");
  }

  /** The same block in gzip and Base64, which is a fifth of the size. */
  private static void packedBlock(Writer out, String id, Consumer<Json> members)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Writer packed =
        new OutputStreamWriter(new GZIPOutputStream(bytes), StandardCharsets.UTF_8)) {
      Json.writeEmbedded(packed, members);
    }
    out.write("<script type=\"application/gzip\" id=\"" + id + "\">");
    out.write(Base64.getEncoder().encodeToString(bytes.toByteArray()));
    out.write("</script>\n");
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
