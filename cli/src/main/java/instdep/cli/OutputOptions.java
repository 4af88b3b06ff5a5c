package instdep.cli;

import instdep.api.InstdepException;
import instdep.cli.format.Dot;
import instdep.cli.format.Graph;
import instdep.cli.format.Json;
import instdep.cli.format.Svg;
import instdep.cli.format.Text;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a report goes, and in which format. */
final class OutputOptions {
  /** Writes a report. */
  interface Report {
    void write(Writer out) throws IOException;
  }

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "One of the formats named above. Default: by the extension of -o, else text.")
  @Nullable Format format;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write to this file instead of standard output.")
  @Nullable Path file;

  /**
   * Settles the format, and checks that the file can be written. Call it before the slow work.
   *
   * @throws InstdepException if the format is not among those supported, or the file will not do
   */
  Format prepare(InputOptions input, Format... supported) {
    Format chosen =
        format != null ? format : Optional.ofNullable(file).flatMap(Format::of).orElse(Format.TEXT);
    if (!List.of(supported).contains(chosen)) {
      throw new InstdepException(
          "this command cannot write "
              + chosen
              + "; it has "
              + Arrays.stream(supported).map(Format::toString).collect(Collectors.joining(", ")));
    }
    if (file != null) {
      List<Path> inputs = new ArrayList<>(input.paths);
      inputs.addAll(input.effects);
      inputs.addAll(input.classpath());
      OutputFile.check(file, inputs);
    }
    return chosen;
  }

  /** Sends a report to the file, all or nothing, or else to standard output. */
  void write(Console console, Report report) throws IOException {
    if (file == null) {
      report.write(console.out());
    } else {
      OutputFile.write(file, report);
    }
  }

  /** Sends text, in colour if it goes to a terminal. */
  void text(Console console, Consumer<Text> report) throws IOException {
    write(console, out -> report.accept(new Text(out, file == null && console.colour())));
  }

  /** Sends a JSON object that starts with the version of its schema. */
  void json(Console console, Consumer<Json> members) throws IOException {
    write(console, out -> Json.write(out, json -> members.accept(json.put("schema", 1))));
  }

  /** Sends a picture of the graph. */
  void graph(Console console, Format chosen, Graph graph) throws IOException {
    write(
        console,
        out -> {
          if (chosen == Format.SVG) {
            out.write(Svg.of(graph));
          } else {
            Dot.write(graph, out);
          }
        });
  }
}
