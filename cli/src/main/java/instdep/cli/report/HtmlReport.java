package instdep.cli.report;

import instdep.api.Analysis;
import instdep.api.AnalysisOptions;
import instdep.api.CallsSite;
import instdep.api.Dependence;
import instdep.api.Method;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.api.SourceText;
import instdep.api.Witness;
import instdep.cli.format.Escape;
import instdep.cli.format.Graph;
import instdep.cli.format.Json;
import instdep.cli.format.Svg;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One page that needs no other file. It holds a small index of all the sites, and for each source
 * file a block of JSON that its script parses only when that file is shown.
 */
public final class HtmlReport {
  /** Larger pictures cannot be read in the side panel, and would slow the report down. */
  private static final int MAX_DRAWN_DEPENDENCES = 8;

  private static final int MAX_AUTOMATON_EDGES = 40;

  private final Function<Method, Optional<Graph>> automata;

  private HtmlReport(Function<Method, Optional<Graph>> automata) {
    this.automata = automata;
  }

  /** Writes the page; {@code automata} gives a method's control automaton unless it is huge. */
  public static void write(
      Analysis analysis,
      Function<Method, Optional<Graph>> automata,
      AnalysisOptions.Progress progress,
      Writer out)
      throws IOException {
    Map<SourceText, List<Site>> byFile = new LinkedHashMap<>();
    analysis
        .sites()
        .forEach(
            site ->
                byFile
                    .computeIfAbsent(site.position().file(), file -> new ArrayList<>())
                    .add(site));
    out.write(
        resource("report.html")
            .replace("<!--style-->", "<style>\n" + resource("report.css") + "</style>"));
    block(
        out,
        "index",
        json ->
            json.objects(
                    "files",
                    byFile.entrySet(),
                    (file, entry) ->
                        file.put("path", Escape.plain(entry.getKey().path()))
                            .objects("sites", entry.getValue(), HtmlReport::summary))
                .strings(
                    "diagnostics",
                    analysis.codebase().diagnostics().stream()
                        .map(d -> Escape.plain(d.toString()))
                        .toList())
                .put("fileCount", analysis.codebase().files().size()));
    HtmlReport report = new HtmlReport(automata);
    int done = 0;
    for (Map.Entry<SourceText, List<Site>> entry : byFile.entrySet()) {
      block(out, "file" + done, json -> report.file(json, entry.getKey(), entry.getValue()));
      progress.advance(++done, byFile.size());
    }
    out.write("<script>\n" + resource("report.js") + "</script>\n</body>\n</html>\n");
  }

  private static void block(Writer out, String id, Consumer<Json> members) throws IOException {
    out.write("<script type=\"application/json\" id=\"" + id + "\">");
    Json.writeEmbedded(out, members);
    out.write("</script>\n");
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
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

  private void file(Json json, SourceText file, List<Site> sites) {
    List<Method> methods = sites.stream().map(Site::method).distinct().toList();
    json.strings("lines", file.text().lines().map(Escape::plain).toList());
    json.strings(
        "automata",
        methods.stream()
            .map(
                method ->
                    automata
                        .apply(method)
                        .filter(graph -> graph.edges().size() <= MAX_AUTOMATON_EDGES)
                        .map(Svg::of)
                        .orElse(""))
            .toList());
    // Pairs of calls in one method often have the same picture, which is then laid out once.
    Map<String, Integer> numbers = new HashMap<>();
    List<String> graphs = new ArrayList<>();
    json.objects(
        "sites",
        sites,
        (item, site) -> {
          List<Dependence> drawn =
              site.dependences().stream().limit(MAX_DRAWN_DEPENDENCES).toList();
          Graph graph = DependenceGraph.of(drawn);
          int number =
              numbers.computeIfAbsent(
                  graph.nodes() + " " + graph.edges(),
                  key -> {
                    graphs.add(drawn.isEmpty() ? "" : Svg.of(graph));
                    return graphs.size() - 1;
                  });
          detail(
              item.put("automaton", methods.indexOf(site.method())).put("graph", number),
              site,
              drawn);
        });
    json.strings("graphs", graphs);
  }

  private static void detail(Json json, Site site, List<Dependence> drawn) {
    JsonReport.verdict(json, site)
        .put("subject", Wording.subject(site))
        .put("meaning", Wording.meaning(site.verdict()))
        .strings("footprints", site.footprints())
        .strings("advice", Wording.advice(site));
    json.put("omitted", site.dependences().size() - drawn.size());
    json.objects(
        "dependences",
        drawn,
        (item, dependence) -> {
          Optional<Witness> witness = dependence.witness();
          item.put("headline", Wording.headline(dependence))
              .put("address", witness.map(Witness::address).orElse(""))
              .object(
                  "source",
                  end ->
                      end(
                          end,
                          dependence.source(),
                          Wording.sourceAction(dependence),
                          witness.map(Witness::source)))
              .object(
                  "sink",
                  end ->
                      end(
                          end,
                          dependence.sink(),
                          Wording.sinkAction(dependence),
                          witness.map(Witness::sink)));
        });
  }

  private static void end(
      Json json, Dependence.Access access, String action, Optional<Witness.Instance> instance) {
    place(json, access.range())
        .put("action", action)
        .put("text", access.range().excerpt())
        .put("word", instance.map(Witness.Instance::word).orElse(""))
        .objects(
            "stack",
            instance.map(Witness.Instance::frames).orElse(List.of()),
            (item, frame) -> place(item, frame.position()).put("text", Wording.activation(frame)));
  }

  private static Json place(Json json, SourceRange range) {
    return json.put("file", Escape.plain(range.file().path())).put("line", range.line());
  }
}
