package instdep.cli.format;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Writes a graph in Graphviz's language. */
public final class Dot {
  private static final String FONT = "fontname=\"Helvetica\"";

  private Dot() {}

  /** Writes one {@code digraph}. Nodes are numbered in the order in which they were added. */
  public static void write(Graph graph, Writer writer) {
    PrintWriter out = new PrintWriter(writer);
    out.write("digraph " + Escape.dot(graph.name()) + " {\n");
    out.write(
        "  graph ["
            + FONT
            + ", rankdir="
            + (graph.isLeftToRight() ? "LR" : "TB, nodesep=0.5")
            + "];\n");
    out.write("  node [" + FONT + ", fontsize=12];\n  edge [" + FONT + ", fontsize=10];\n");
    Map<String, Integer> numbers = new HashMap<>();
    Map<String, List<String>> members = new HashMap<>();
    for (Graph.Node node : graph.nodes()) {
      String shape = node.shape().name().toLowerCase(Locale.ROOT).replace("_", "");
      members
          .computeIfAbsent(node.cluster(), id -> new ArrayList<>())
          .add(
              "n"
                  + numbers.size()
                  + " [shape="
                  + shape
                  + ", label="
                  + Escape.dot(node.label())
                  + "];\n");
      numbers.put(node.id(), numbers.size());
    }
    members.getOrDefault("", List.of()).forEach(line -> out.write("  " + line));
    int index = 0;
    for (Map.Entry<String, String> cluster : graph.clusters().entrySet()) {
      out.write("  subgraph cluster" + index++ + " {\n");
      out.write(
          "    label="
              + Escape.dot(cluster.getValue())
              + "; labelloc=b; style=rounded; color=gray60;\n");
      members.getOrDefault(cluster.getKey(), List.of()).forEach(line -> out.write("    " + line));
      out.write("  }\n");
    }
    for (Graph.Edge edge : graph.edges()) {
      String colour = Escape.dot(edge.colour());
      out.write(
          "  n"
              + numbers.get(edge.from())
              + " -> n"
              + numbers.get(edge.to())
              + " [label="
              + Escape.dot(graph.isLeftToRight() ? edge.label() : padded(edge.label()))
              + ", style="
              + edge.line().name().toLowerCase(Locale.ROOT)
              + ", color="
              + colour
              + ", fontcolor="
              + colour
              + "];\n");
    }
    out.write("}\n");
  }

  /** Graphviz sets a label flush against an edge that runs down, so its long lines get margins. */
  private static String padded(String label) {
    return label.replaceAll("\n(.*)", "\n   $1   ");
  }
}
