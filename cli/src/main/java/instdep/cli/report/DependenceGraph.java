package instdep.cli.report;

import instdep.api.Dependence;
import instdep.api.Fork;
import instdep.api.SourceRange;
import instdep.cli.format.Graph;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Draws dependences: a node for each access, grouped by method, and edges named by their forks. */
public final class DependenceGraph {
  private record Arrow(String from, String to, Dependence.Kind kind) {}

  private DependenceGraph() {}

  /** The graph of the dependences. Those that differ only in their fork share an edge. */
  public static Graph of(List<Dependence> dependences) {
    Graph graph = new Graph("dependences", false);
    Map<Arrow, Set<String>> forks = new LinkedHashMap<>();
    for (Dependence dependence : dependences) {
      Arrow arrow =
          new Arrow(
              node(graph, dependence.source(), Wording.sourceAction(dependence)),
              node(graph, dependence.sink(), Wording.sinkAction(dependence)),
              dependence.kind());
      Fork fork = dependence.fork();
      String place =
          fork.method().equals(dependence.source().method())
              ? fork.toString()
              : fork.method().name() + ", " + fork;
      forks
          .computeIfAbsent(arrow, key -> new LinkedHashSet<>())
          .add(place + (dependence.witness().isPresent() ? "" : "?"));
    }
    forks.forEach(
        (arrow, places) -> {
          String label = arrow.kind() + "\n" + String.join("\n", places);
          switch (arrow.kind()) {
            case FLOW -> graph.edge(arrow.from(), arrow.to(), label, Graph.Line.SOLID, "#c62828");
            case ANTI -> graph.edge(arrow.from(), arrow.to(), label, Graph.Line.DASHED, "#1565c0");
            case OUTPUT -> graph.edge(arrow.from(), arrow.to(), label, Graph.Line.BOLD, "#2e7d32");
            case CONTROL ->
                graph.edge(arrow.from(), arrow.to(), label, Graph.Line.DOTTED, "#616161");
          }
        });
    return graph;
  }

  /** The read and the write of {@code x++} are two nodes, or their edges would all be loops. */
  private static String node(Graph graph, Dependence.Access access, String action) {
    SourceRange range = access.range();
    String method = access.method().id();
    String id = method + " " + range.start() + " " + range.end() + " " + action;
    graph
        .cluster(method, access.method().name())
        .node(
            id,
            range.excerpt() + "\n" + action + ", line " + range.line(),
            Graph.Shape.BOX,
            method);
    return id;
  }
}
