package instdep.cli.report;

import instdep.api.Binding;
import instdep.api.BindingTransducer;
import instdep.api.ControlNode;
import instdep.api.Method;
import instdep.cli.format.Graph;
import instdep.cli.format.Json;
import instdep.cli.format.Text;
import java.util.List;

/** Binding functions in each format. */
public final class BindingsReport {
  private final List<Binding> bindings;

  public BindingsReport(List<Binding> bindings) {
    this.bindings = bindings;
  }

  /** The bindings under their methods, with a line for each origin. */
  public void write(Text text) {
    Method current = null;
    for (Binding binding : bindings) {
      Method method = binding.node().method();
      if (!method.equals(current)) {
        if (current != null) {
          text.line();
        }
        text.line(Text.Style.BOLD, AutomatonReport.heading(method));
        current = method;
      }
      text.add("  ").add(Text.Style.CYAN, title(binding));
      List<Binding.Case> cases = binding.cases();
      if (cases.isEmpty()) {
        text.line(": too large to write; --at gives its value at any word");
      } else if (cases.size() == 1 && cases.get(0).cause().isPresent()) {
        text.line(": " + indeterminate(cases.get(0).cause().get()));
      } else if (cases.size() == 1 && cases.get(0).expression().equals("()")) {
        text.line(": any argument");
      } else {
        text.line();
        cases.forEach(
            each ->
                text.line(
                    "    "
                        + each.cause()
                            .map(cause -> indeterminate(cause) + ", on ")
                            .orElse(
                                "from "
                                    + each.origin()
                                    + each.allocation()
                                        .map(made -> ", made at line " + made.line())
                                        .orElse("")
                                    + ": ")
                        + each.expression()));
      }
    }
    if (bindings.isEmpty()) {
      text.line("There is no integer or reference variable.");
    }
  }

  /** Adds {@code bindings}. */
  public Json write(Json json) {
    return json.objects(
        "bindings",
        bindings,
        (item, binding) ->
            item.put("name", binding.name())
                .put("kind", binding.isCell() ? "cell" : "variable")
                .put("method", binding.node().method().name())
                .position(binding.range())
                .put("node", binding.node().id())
                .put(
                    "determinate",
                    !binding.cases().isEmpty()
                        && binding.cases().stream().allMatch(each -> each.cause().isEmpty()))
                .objects(
                    "cases",
                    binding.cases(),
                    (part, each) -> {
                      part.put("origin", each.origin()).put("expression", each.expression());
                      each.cause().ifPresent(cause -> part.put("cause", cause));
                      each.allocation()
                          .ifPresent(
                              made -> part.object("allocation", place -> place.position(made)));
                    }));
  }

  /** A cluster with the trimmed transducer of each binding. */
  public Graph graph() {
    Graph graph = new Graph("transducers", true);
    for (int i = 0; i < bindings.size(); i++) {
      Binding binding = bindings.get(i);
      String cluster = "binding " + i;
      binding
          .transducer()
          .ifPresent(
              transducer ->
                  draw(
                      transducer,
                      graph.cluster(
                          cluster, title(binding) + " in " + binding.node().method().name()),
                      cluster));
    }
    return graph;
  }

  /** The one compacted transducer of them all. */
  public Graph compacted() {
    Graph graph = new Graph("compacted transducer", true);
    Binding.compacted(bindings).ifPresent(transducer -> draw(transducer, graph, ""));
    return graph;
  }

  private static void draw(BindingTransducer transducer, Graph graph, String cluster) {
    String prefix = cluster + " state ";
    for (BindingTransducer.State state : transducer.states()) {
      String id = prefix + state.id();
      String control =
          state
              .control()
              .map(node -> node.label().substring(node.label().lastIndexOf('.') + 1) + "\n")
              .orElse("");
      graph.node(
          id,
          control + state.variable(),
          state.isAccepting() ? Graph.Shape.DOUBLE_CIRCLE : Graph.Shape.CIRCLE,
          cluster);
      if (state.isInitial()) {
        graph.node(id + " start", "", Graph.Shape.POINT, cluster).edge(id + " start", id, "");
      }
    }
    for (BindingTransducer.Edge edge : transducer.edges()) {
      graph.edge(
          prefix + edge.from(),
          prefix + edge.to(),
          edge.letter() + " | " + edge.increment(),
          Graph.Line.SOLID,
          edge.increment().equals("0") ? "#333333" : "#b3261e");
    }
  }

  private static String title(Binding binding) {
    return binding.name()
        + (binding.node().kind() == ControlNode.Kind.BODY ? "" : " at " + binding.node().label());
  }

  static String indeterminate(String cause) {
    return "indeterminate, because of " + cause;
  }
}
