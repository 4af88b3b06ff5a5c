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

/**
 * Draws dependences: a node for each access, grouped by method, and edges that say what ties their
 * instances and at which fork points.
 */
public final class DependenceGraph {
  /** A flow is {@code overwritten} if it is through memory alone, and carries no value. */
  private record Arrow(
      String from, String to, Dependence.Kind kind, boolean overwritten, String condition) {}

  /** A longer condition would crowd the picture. */
  private static final int MAX_CONDITION = 40;

  private DependenceGraph() {}

  /** The graph of the dependences. Those that differ only in their fork point share an edge. */
  public static Graph of(List<Dependence> dependences) {
    Graph graph = new Graph("dependences", false);
    Map<Arrow, Set<String>> forks = new LinkedHashMap<>();
    for (Dependence dependence : dependences) {
      String condition = dependence.relation().condition();
      Arrow arrow =
          new Arrow(
              node(graph, dependence.source(), Wording.sourceAction(dependence)),
              node(graph, dependence.sink(), Wording.sinkAction(dependence)),
              dependence.kind(),
              dependence.kind() == Dependence.Kind.FLOW && !dependence.isValueBased(),
              condition.length() <= MAX_CONDITION ? condition : "");
      Fork fork = dependence.fork();
      String place =
          fork.method().equals(dependence.source().method())
              ? fork.toString()
              : fork.method().name() + ", " + fork;
      forks
          .computeIfAbsent(arrow, key -> new LinkedHashSet<>())
          .add(place + (Wording.isShown(dependence) ? "" : "?"));
    }
    forks.forEach((arrow, places) -> edge(graph, arrow, places));
    return graph;
  }

  private static void edge(Graph graph, Arrow arrow, Set<String> places) {
    String label =
        arrow.kind()
            + (arrow.overwritten() ? ", overwritten" : "")
            + (arrow.condition().isEmpty() ? "" : "\n" + arrow.condition())
            + "\n"
            + String.join("\n", places);
    switch (arrow.kind()) {
      case FLOW ->
          graph.edge(
              arrow.from(),
              arrow.to(),
              label,
              arrow.overwritten() ? Graph.Line.DOTTED : Graph.Line.SOLID,
              arrow.overwritten() ? "#b45309" : "#c62828");
      case ANTI -> graph.edge(arrow.from(), arrow.to(), label, Graph.Line.DASHED, "#1565c0");
      case OUTPUT -> graph.edge(arrow.from(), arrow.to(), label, Graph.Line.BOLD, "#2e7d32");
      case CONTROL -> graph.edge(arrow.from(), arrow.to(), label, Graph.Line.DOTTED, "#616161");
    }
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
