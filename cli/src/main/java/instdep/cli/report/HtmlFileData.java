package instdep.cli.report;

import instdep.api.Analysis;
import instdep.api.CallsSite;
import instdep.api.Dependence;
import instdep.api.Instances;
import instdep.api.Method;
import instdep.api.Site;
import instdep.api.SourceRange;
import instdep.api.SourceText;
import instdep.api.TaskGraph;
import instdep.api.Witness;
import instdep.cli.format.Escape;
import instdep.cli.format.Json;
import instdep.cli.format.Svg;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The page's block for one source file. What several sites share stands once, under a number. */
final class HtmlFileData {
  /** Larger pictures cannot be read in the side panel, and would slow the report down. */
  private static final int MAX_DRAWN_DEPENDENCES = 8;

  private static final int MAX_AUTOMATON_EDGES = 40;
  private static final int MAX_TASKS = 32;

  private final Instances instances;
  private final Predicate<Site> drawn;
  private final Map<Method, TaskGraph> taskGraphs = new HashMap<>();

  HtmlFileData(Analysis analysis, Predicate<Site> drawn) {
    this.instances = analysis.codebase().instances();
    this.drawn = drawn;
    analysis.taskGraphs().forEach(graph -> taskGraphs.put(graph.method(), graph));
  }

  private static <T> int number(Map<T, Integer> table, T item) {
    return table.computeIfAbsent(item, key -> table.size());
  }

  void write(Json json, SourceText file, List<Site> sites) {
    Map<Method, Integer> methods = new LinkedHashMap<>();
    Map<Dependence, Integer> dependences = new LinkedHashMap<>();
    Map<String, Integer> advice = new LinkedHashMap<>();
    Map<List<Dependence>, Integer> graphs = new LinkedHashMap<>();
    json.strings("lines", file.text().lines().map(Escape::plain).toList());
    json.objects(
        "sites",
        sites,
        (item, site) -> {
          List<Dependence> shown =
              site.dependences().stream().limit(MAX_DRAWN_DEPENDENCES).toList();
          JsonReport.needs(item, site.needs())
              .put("reason", site.reason())
              .put("subject", Wording.subject(site))
              .put("method", number(methods, site.method()))
              .put("graph", drawn.test(site) && !shown.isEmpty() ? number(graphs, shown) : -1)
              .put("omitted", site.dependences().size() - shown.size())
              .strings("footprints", site.footprints())
              .strings(
                  "calls",
                  site instanceof CallsSite pair
                      ? List.of(pair.first().label(), pair.second().label())
                      : List.of())
              .numbers(
                  "advice",
                  Wording.advice(site).stream().map(text -> number(advice, text)).toList())
              .numbers("dependences", shown.stream().map(d -> number(dependences, d)).toList());
        });
    Set<Method> pictured =
        sites.stream().filter(drawn).map(Site::method).collect(Collectors.toSet());
    json.objects(
            "methods",
            methods.keySet(),
            (item, method) -> method(item, method, pictured.contains(method)))
        .objects("dependences", dependences.keySet(), HtmlFileData::dependence)
        .strings("advice", advice.keySet())
        .strings("graphs", graphs.keySet().stream().map(DependenceGraph::of).map(Svg::of).toList());
  }

  private void method(Json json, Method method, boolean pictured) {
    if (pictured) {
      AutomatonReport.graph(instances, method, MAX_AUTOMATON_EDGES)
          .filter(graph -> graph.edges().size() <= MAX_AUTOMATON_EDGES)
          .ifPresent(graph -> json.put("automaton", Svg.of(graph)));
    }
    TaskGraph graph = taskGraphs.get(method);
    if (graph != null && graph.calls().size() <= MAX_TASKS) {
      json.object("tasks", tasks -> tasks(tasks, graph));
    }
  }

  private static void tasks(Json json, TaskGraph graph) {
    List<String> labels = graph.calls().stream().map(CallsSite.Call::label).toList();
    json.objects(
            "calls",
            graph.calls(),
            (item, call) ->
                item.put("text", Escape.plain(call.toString()))
                    .put("line", call.name().line())
                    .put("label", call.label()))
        .objects(
            "edges",
            graph.edges(),
            (item, pair) -> {
              int first = labels.indexOf(pair.first().label());
              int second = labels.indexOf(pair.second().label());
              item.put("from", Math.min(first, second))
                  .put("to", Math.max(first, second))
                  .put("verdict", pair.verdict().toString());
            });
  }

  static void dependence(Json item, Dependence dependence) {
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
