package instdep.cli;

import instdep.api.Codebase;
import instdep.api.Instance;
import instdep.api.InstdepException;
import instdep.api.QueryResult;
import instdep.cli.report.InstanceReport;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Compares two instances. */
@Command(
    name = "query",
    description = {
      "Tell whether two given instances depend, how, and on which cell.",
      "Formats: text, json, dot, svg."
    },
    footer = {
      "%nExample:",
      "  instdep query examples/Queens.java --source R.T.F.U.s --sink R.T.F.U.Q.T.F.G.r"
    })
final class QueryCommand extends Subcommand {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Option(
      names = "--source",
      required = true,
      paramLabel = "WORD",
      description = "The control word of the instance that runs first.")
  String source = "";

  @Option(
      names = "--sink",
      required = true,
      paramLabel = "WORD",
      description = "The control word of the instance that runs second.")
  String sink = "";

  @Override
  int run(Console console) throws IOException {
    Format format = output.prepare(input, Format.TEXT, Format.JSON, Format.DOT, Format.SVG);
    Codebase codebase = input.read(console);
    if (codebase.files().isEmpty()) {
      return Status.BAD_INPUT;
    }
    QueryResult result =
        codebase
            .instances()
            .query(instance(codebase, "--source", source), instance(codebase, "--sink", sink));
    switch (format) {
      case TEXT -> output.text(console, text -> InstanceReport.query(result, text));
      case JSON ->
          output.json(
              console,
              json -> InstanceReport.query(result, json).diagnostics(codebase.diagnostics()));
      default -> output.graph(console, format, InstanceReport.graph(result));
    }
    return InputOptions.status(codebase);
  }

  /** Reads the word that an option gave, and names the option in a complaint. */
  static Instance instance(Codebase codebase, String option, String word) {
    try {
      return codebase.instances().at(word);
    } catch (InstdepException e) {
      throw new InstdepException(option + ": " + e.getMessage(), e);
    }
  }
}
