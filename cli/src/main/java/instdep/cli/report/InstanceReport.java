package instdep.cli.report;

import instdep.api.ControlNode;
import instdep.api.Dependence;
import instdep.api.Instance;
import instdep.api.QueryResult;
import instdep.api.VariableValue;
import instdep.cli.format.Graph;
import instdep.cli.format.Json;
import instdep.cli.format.Text;
import java.util.List;
import java.util.stream.Collectors;

/** What is known of one instance or of two, in each format. */
public final class InstanceReport {
  private InstanceReport() {}

  /** The instance, and a line for each value. */
  public static void values(Instance instance, List<VariableValue> values, Text text) {
    text.add(Text.Style.BOLD, instance.word()).line("  " + place(instance));
    values.forEach(value -> text.line("  " + describe(value)));
  }

  /** Adds {@code instance} and {@code values}. */
  public static Json values(Instance instance, List<VariableValue> values, Json json) {
    return json.object("instance", item -> instance(item, instance))
        .objects(
            "values",
            values,
            (item, value) -> {
              item.put("name", value.name())
                  .put("determinate", value.isDeterminate())
                  .put("text", value.text());
              value.integer().ifPresent(number -> item.put("value", number));
              value.cause().ifPresent(cause -> item.put("cause", cause));
            });
  }

  /** The instance as one box. */
  public static Graph graph(Instance instance, List<VariableValue> values) {
    String lines = values.stream().map(value -> "\n" + value).collect(Collectors.joining());
    return new Graph("instance", false).node("instance", instance.word() + lines, Graph.Shape.BOX);
  }

  /** The two instances, the outcome, and a line for each pair of accesses behind it. */
  public static void query(QueryResult result, Text text) {
    text.add("source  ")
        .add(Text.Style.BOLD, result.source().word())
        .line("  " + place(result.source()));
    text.add("sink    ")
        .add(Text.Style.BOLD, result.sink().word())
        .line("  " + place(result.sink()));
    Text.Style style =
        switch (result.outcome()) {
          case DEPENDENT -> Text.Style.RED;
          case UNKNOWN -> Text.Style.MAGENTA;
          case INDEPENDENT -> Text.Style.GREEN;
        };
    text.add(style, result.outcome().toString()).line(summary(result));
    result.pairs().stream()
        .filter(pair -> pair.outcome() == result.outcome())
        .map(InstanceReport::describe)
        .distinct()
        .forEach(line -> text.line("  " + line));
  }

  private static String summary(QueryResult result) {
    if (result.isExclusive()) {
      return ": they are in alternative branches, so no run has both";
    }
    if (result.isPartial() && result.outcome() == QueryResult.Outcome.UNKNOWN) {
      return ": the statements inside a call, loop or block have longer words; ask about those";
    }
    return result.pairs().isEmpty() ? ": neither writes what the other touches" : "";
  }

  /**
   * Adds {@code source}, {@code sink}, {@code outcome}, {@code exclusive}, {@code partial} and
   * {@code pairs}.
   */
  public static Json query(QueryResult result, Json json) {
    return json.object("source", item -> instance(item, result.source()))
        .object("sink", item -> instance(item, result.sink()))
        .put("outcome", result.outcome().toString())
        .put("exclusive", result.isExclusive())
        .put("partial", result.isPartial())
        .objects(
            "pairs",
            result.pairs(),
            (item, pair) ->
                item.put("outcome", pair.outcome().toString())
                    .put("kind", pair.kind().toString())
                    .put("cell", pair.cell())
                    .object(
                        "source",
                        access ->
                            access.position(pair.source()).put("text", pair.source().excerpt()))
                    .object(
                        "sink",
                        access -> access.position(pair.sink()).put("text", pair.sink().excerpt()))
                    .put("reason", pair.reason()));
  }

  /** The two instances, with an edge for each dependence, dashed where it is unknown. */
  public static Graph graph(QueryResult result) {
    Graph graph = new Graph("query", true);
    graph.node(
        "source",
        result.source().word() + "\n" + AutomatonReport.source(result.source().node()),
        Graph.Shape.BOX);
    graph.node(
        "sink",
        result.sink().word() + "\n" + AutomatonReport.source(result.sink().node()),
        Graph.Shape.BOX);
    for (QueryResult.Pair pair : result.pairs()) {
      if (pair.outcome() != QueryResult.Outcome.INDEPENDENT) {
        boolean certain = pair.outcome() == QueryResult.Outcome.DEPENDENT;
        graph.edge(
            "source",
            "sink",
            pair.kind() + (certain ? " on " : "? on ") + pair.cell(),
            certain ? Graph.Line.SOLID : Graph.Line.DASHED,
            "#b3261e");
      }
    }
    return graph;
  }

  private static void instance(Json json, Instance instance) {
    json.put("word", instance.word())
        .put("node", instance.node().id())
        .put("method", instance.node().method().name())
        .position(instance.node().range());
  }

  static String place(Instance instance) {
    ControlNode node = instance.node();
    return node.range().file().path()
        + ":"
        + node.range().line()
        + "  "
        + (node.kind() == ControlNode.Kind.BODY ? node.label() : AutomatonReport.source(node));
  }

  private static String describe(VariableValue value) {
    return value
        .cause()
        .map(cause -> value.name() + " is " + BindingsReport.indeterminate(cause))
        .orElse(value.toString());
  }

  private static String describe(QueryResult.Pair pair) {
    String first = pair.source().excerpt();
    String second = pair.sink().excerpt();
    return switch (pair.outcome()) {
      case DEPENDENT ->
          pair.kind()
              + " dependence on "
              + pair.cell()
              + ": the source "
              + (pair.kind() == Dependence.Kind.ANTI ? "reads" : "writes")
              + " it, then the sink "
              + (pair.kind() == Dependence.Kind.FLOW ? "reads" : "writes")
              + " it";
      case UNKNOWN -> first + " and " + second + " may be one cell: " + pair.reason();
      case INDEPENDENT -> first + " and " + second + " are different cells: " + pair.reason();
    };
  }
}
