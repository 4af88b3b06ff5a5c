package instdep.cli.report;

import instdep.api.ControlNode;
import instdep.api.Instances;
import instdep.api.Method;
import instdep.cli.format.Graph;
import instdep.cli.format.Json;
import instdep.cli.format.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The control automaton of some methods, in each format. */
public final class AutomatonReport {
  private static final int MAX_LABEL_WIDTH = 28;
  private static final int MAX_INDENT = 12;
  private static final int MAX_SOURCE = 56;

  private final Instances instances;
  private final List<Method> methods;

  public AutomatonReport(Instances instances, List<Method> methods) {
    this.instances = instances;
    this.methods = methods;
  }

  /** The picture of one method's own states, unless it has more nodes than the limit. */
  public static Optional<Graph> graph(Instances instances, Method method, int maxNodes) {
    return instances.nodes(method).size() > maxNodes
        ? Optional.empty()
        : Optional.of(new AutomatonReport(instances, List.of(method)).graph());
  }

  /** For each method its tree of labels and its statements' words, then the termination test. */
  public void write(Text text) {
    for (Method method : methods) {
      List<ControlNode> nodes = instances.nodes(method);
      if (nodes.size() > 1) {
        write(method, nodes.subList(1, nodes.size()), text);
      }
    }
    List<Method> endless = endless();
    text.line(
        Text.Style.BOLD,
        endless.isEmpty()
            ? "Termination test: every method has a way to finish."
            : "Termination test: these methods recurse or loop forever on every path.");
    endless.forEach(method -> text.line("  " + heading(method)));
  }

  private static void write(Method method, List<ControlNode> nodes, Text text) {
    text.line(Text.Style.BOLD, heading(method));
    int width =
        Math.min(
            MAX_LABEL_WIDTH,
            nodes.stream().mapToInt(node -> indented(node).length()).max().orElse(0));
    for (ControlNode node : nodes) {
      text.add(Text.Style.CYAN, pad(indented(node), width))
          .add(Text.Style.DIM, "  " + pad("line " + node.range().line(), 8) + "  ")
          .add(pad(node.kind().toString(), 9) + "  " + source(node));
      node.nextLabel()
          .ifPresent(
              next -> text.add(Text.Style.DIM, "  next iteration: ").add(Text.Style.CYAN, next));
      if (!node.callees().isEmpty()) {
        text.add(
            Text.Style.DIM,
            "  -> "
                + node.callees().stream()
                    .limit(3)
                    .map(Method::name)
                    .collect(Collectors.joining(", "))
                + (node.callees().size() > 3 ? ", ..." : ""));
      }
      text.line();
    }
    List<ControlNode> leaves =
        nodes.stream()
            .filter(
                node ->
                    node.kind() == ControlNode.Kind.STATEMENT
                        || node.kind() == ControlNode.Kind.CALL)
            .toList();
    int names =
        Math.min(
            MAX_LABEL_WIDTH,
            leaves.stream().mapToInt(node -> node.label().length()).max().orElse(0));
    if (!leaves.isEmpty()) {
      text.line("  control words");
    }
    leaves.forEach(
        node ->
            text.add("    ")
                .add(Text.Style.CYAN, pad(node.label(), names))
                .line(" = " + node.words()));
    text.line();
  }

  /** Adds {@code methods} and {@code termination}. */
  public Json write(Json json) {
    List<Method> endless = endless();
    return json.objects(
            "methods",
            methods,
            (item, method) ->
                item.put("method", method.name())
                    .position(method.range())
                    .objects("nodes", instances.nodes(method), AutomatonReport::node))
        .object(
            "termination",
            test ->
                test.put("passed", endless.isEmpty())
                    .objects(
                        "endless",
                        endless,
                        (item, method) ->
                            item.put("method", method.name()).position(method.range())));
  }

  private static void node(Json json, ControlNode node) {
    json.put("id", node.id())
        .put("label", node.label())
        .put("kind", node.kind().toString())
        .position(node.range())
        .put("state", node.isState())
        .put("initial", node.isInitial())
        .put("words", node.words())
        .objects(
            "transitions",
            node.transitions(),
            (item, edge) -> item.put("letter", edge.letter()).put("target", edge.target().id()));
  }

  /**
   * A cluster for each method. Calls are dashed, and the body of a method that is left out is a
   * box.
   */
  public Graph graph() {
    Graph graph = new Graph("control automaton", true);
    List<ControlNode> states = new ArrayList<>();
    for (Method method : methods) {
      if (methods.size() > 1 && instances.nodes(method).size() == 1) {
        continue;
      }
      graph.cluster(method.id(), method.name());
      for (ControlNode node : instances.nodes(method)) {
        if (node.isState()) {
          states.add(node);
          graph.node(
              node.id(),
              node.kind() == ControlNode.Kind.BODY ? "body" : node.label(),
              Graph.Shape.CIRCLE,
              method.id());
        }
      }
    }
    for (ControlNode state : states) {
      if (state.isInitial()) {
        graph
            .node("start " + state.id(), "", Graph.Shape.POINT)
            .edge("start " + state.id(), state.id(), "");
      }
      for (ControlNode.Transition edge : state.transitions()) {
        ControlNode target = edge.target();
        if (target.kind() == ControlNode.Kind.BODY) {
          graph
              .node(target.id(), target.label(), Graph.Shape.BOX)
              .edge(state.id(), target.id(), edge.letter(), Graph.Line.DASHED, "#1f5fa8");
        } else {
          graph.edge(state.id(), target.id(), edge.letter());
        }
      }
    }
    return graph;
  }

  private List<Method> endless() {
    return instances.endless().stream().filter(Set.copyOf(methods)::contains).toList();
  }

  /** A method's name and place. */
  static String heading(Method method) {
    return method.name() + "  " + method.range().file().path() + ":" + method.range().line();
  }

  /** The start of a node's source text. */
  static String source(ControlNode node) {
    String line = node.range().excerpt();
    int brace = node.kind() == ControlNode.Kind.LOOP ? line.indexOf(" {") : -1;
    line = brace > 0 ? line.substring(0, brace) : line;
    return line.length() <= MAX_SOURCE
        ? line
        : line.substring(0, line.offsetByCodePoints(MAX_SOURCE - 2, -1)) + "...";
  }

  private static String indented(ControlNode node) {
    return "  ".repeat(Math.min(node.depth(), MAX_INDENT)) + node.label();
  }

  private static String pad(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()));
  }
}
