package instdep.cli.report;

import instdep.api.Instance;
import instdep.api.ReachingDefinition;
import instdep.api.Read;
import instdep.api.ReadInstance;
import instdep.api.SourceRange;
import instdep.api.SourceText;
import instdep.cli.format.Graph;
import instdep.cli.format.Json;
import instdep.cli.format.Text;
import instdep.cli.format.Text.Style;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The reaching definitions of the reads on a line, or of those of one instance, in each format. */
public final class ReachingReport {
  /** What stands for the definitions that a search did not get to. */
  private static final String ANY = "...";

  /** What both kinds of answer have. {@code address} is null for a line. */
  private record Entry(
      SourceRange range,
      @Nullable String address,
      boolean step,
      List<ReachingDefinition> definitions,
      boolean initial,
      boolean complete,
      boolean exact) {}

  private final Consumer<Json> heading;
  private final @Nullable Instance instance;
  private final boolean reached;
  private final List<Entry> entries;

  private ReachingReport(
      Consumer<Json> heading, @Nullable Instance instance, boolean reached, List<Entry> all) {
    this.heading = heading;
    this.instance = instance;
    this.reached = reached;
    // The way to a cell is of interest only if something changes it, or if it is all that is read.
    List<Entry> telling =
        all.stream()
            .filter(entry -> !entry.step() || !entry.definitions().isEmpty())
            .sorted(Comparator.comparing(Entry::step))
            .toList();
    this.entries = telling.isEmpty() ? all : telling;
  }

  public static ReachingReport of(Instance instance, List<ReadInstance> reads) {
    return new ReachingReport(
        json -> json.put("at", instance.word()).put("reached", reads.get(0).isReached()),
        instance,
        reads.get(0).isReached(),
        reads.stream()
            .map(
                read ->
                    new Entry(
                        read.range(),
                        read.address(),
                        read.isStep(),
                        read.definitions(),
                        read.isInitial(),
                        read.isComplete(),
                        read.isExact()))
            .toList());
  }

  public static ReachingReport of(SourceText file, int line, List<Read> reads) {
    return new ReachingReport(
        json -> json.put("file", file.path()).put("line", line),
        null,
        true,
        reads.stream()
            .map(
                read ->
                    new Entry(
                        read.range(),
                        null,
                        read.isStep(),
                        read.definitions(),
                        read.isInitial(),
                        read.isComplete(),
                        read.isExact()))
            .toList());
  }

  /** A heading for each read, and a line for each of its definitions. */
  public void write(Text text) {
    if (instance != null) {
      text.add(Style.BOLD, instance.word()).line("  " + InstanceReport.place(instance));
    }
    if (!reached) {
      text.line("No run gets here: the word fails a test on its way.");
      return;
    }
    for (Entry entry : entries) {
      String address = entry.address();
      text.add(address == null ? entry.range() + ": " : "")
          .add(Style.BOLD, entry.range().excerpt())
          .add(address == null || address.equals(entry.range().excerpt()) ? "" : " = " + address)
          .line(summary(entry));
      for (ReachingDefinition definition : entry.definitions()) {
        String write =
            definition.range().excerpt()
                + " ("
                + Listing.place(definition.range(), entry.range().file())
                + ")";
        if (address == null) {
          text.line("  " + write + ", " + definition.description());
        } else {
          text.add("  ").add(Style.CYAN, definition.words()).line("  " + write);
        }
      }
      if (!entry.complete()) {
        text.line("  any other earlier write, as the search reached its limit");
      }
      if (entry.initial() && (!entry.definitions().isEmpty() || !entry.complete())) {
        text.line("  or none, so that it sees the initial value");
      }
    }
  }

  private static String summary(Entry entry) {
    if (entry.definitions().isEmpty() && entry.complete()) {
      return entry.initial() ? " sees the initial value" : " is never run";
    }
    return entry.exact() ? " sees the value of exactly:" : " sees the value of at most:";
  }

  /** Adds {@code at} or {@code file} and {@code line}, and {@code reads}. */
  public Json write(Json json) {
    heading.accept(json);
    return json.objects("reads", entries, ReachingReport::read);
  }

  private static void read(Json json, Entry entry) {
    json.put("text", entry.range().excerpt()).position(entry.range());
    String address = entry.address();
    if (address != null) {
      json.put("address", address);
    }
    json.strings(
            "definitions",
            Stream.concat(
                    entry.definitions().stream().map(ReachingDefinition::words),
                    entry.complete() ? Stream.empty() : Stream.of(ANY))
                .distinct()
                .toList())
        .put("initial", entry.initial())
        .put("exact", entry.exact())
        .objects(
            "writes",
            entry.definitions(),
            (item, definition) -> {
              item.put("text", definition.range().excerpt())
                  .position(definition.range())
                  .put("method", definition.method().name())
                  .put("words", definition.words());
              if (address == null) {
                item.put("description", definition.description());
              }
            });
  }

  /** An edge from each definition to its read, dashed unless the answer is exact. */
  public Graph graph() {
    Graph graph = new Graph("reaching definitions", true);
    for (Entry entry : entries) {
      String read = "read " + entry.range() + " " + entry.range().end();
      graph.node(
          read,
          box(entry.range(), "the read", instance == null ? "" : instance.word()),
          Graph.Shape.BOX);
      Graph.Line line = entry.exact() ? Graph.Line.SOLID : Graph.Line.DASHED;
      for (ReachingDefinition definition : entry.definitions()) {
        String words = instance == null ? "" : definition.words();
        String write = "write " + definition.range() + " " + definition.range().end() + " " + words;
        graph
            .node(write, box(definition.range(), "the write", words), Graph.Shape.BOX)
            .edge(write, read, definition.description().replace(", ", ",\n"), line, "#c62828");
      }
      if (!entry.complete()) {
        graph.node(ANY, "any earlier write", Graph.Shape.BOX).edge(ANY, read, "", line, "#c62828");
      }
      if (entry.initial()) {
        graph.node("initial", "the initial value", Graph.Shape.BOX).edge("initial", read, "");
      }
    }
    return graph;
  }

  private static String box(SourceRange range, String action, String words) {
    return range.excerpt()
        + "\n"
        + action
        + ", line "
        + range.line()
        + (words.isEmpty() ? "" : "\n" + words);
  }
}
