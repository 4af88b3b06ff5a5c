package instdep.cli;

import instdep.api.Codebase;
import instdep.api.Instance;
import instdep.api.InstdepException;
import instdep.api.Method;
import instdep.api.Read;
import instdep.api.ReadInstance;
import instdep.api.SourceText;
import instdep.cli.report.ReachingReport;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Tells which writes the reads of a line, or of one instance, can see. */
@Command(
    name = "reaching",
    description = {
      "Tell which executions of which writes can have supplied the value of a read.",
      "Formats: text, json, dot, svg."
    },
    footer = {
      "%nExamples:",
      "  instdep reaching examples/Queens.java --line 16",
      "  instdep reaching examples/Queens.java --at R.T.F.U.Q.T.F.G.r"
    })
final class ReachingCommand extends Subcommand {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Option(
      names = "--line",
      paramLabel = "[FILE:]N",
      description =
          "Answer for all executions of the reads on this line. FILE is the end of a path, and is needed if there are several files.")
  @Nullable String place;

  @Option(
      names = "--at",
      paramLabel = "WORD",
      description = "Answer for the one execution with this control word.")
  @Nullable String word;

  @Override
  int run(Console console) throws IOException {
    Format format = output.prepare(input, Format.TEXT, Format.JSON, Format.DOT, Format.SVG);
    if ((place == null) == (word == null)) {
      throw new InstdepException("give either --line or --at (see instdep reaching --help)");
    }
    SourceLine line = place == null ? null : SourceLine.parse(place);
    Codebase codebase = input.read(console);
    if (codebase.files().isEmpty()) {
      return Status.BAD_INPUT;
    }
    ReachingReport report =
        line == null ? at(codebase, Objects.requireNonNull(word)) : onLine(codebase, line);
    switch (format) {
      case TEXT -> output.text(console, report::write);
      case JSON ->
          output.json(console, json -> report.write(json).diagnostics(codebase.diagnostics()));
      default -> output.graph(console, format, report.graph());
    }
    return InputOptions.status(codebase);
  }

  private static ReachingReport at(Codebase codebase, String word) {
    Instance instance = QueryCommand.instance(codebase, "--at", word);
    List<ReadInstance> reads = codebase.instances().reads(instance);
    if (reads.isEmpty()) {
      throw new InstdepException(
          "--at: "
              + instance.word()
              + " does not end at a statement that reads an array element or a field");
    }
    return ReachingReport.of(instance, reads);
  }

  private ReachingReport onLine(Codebase codebase, SourceLine line) {
    SourceText file = line.file(codebase);
    Predicate<Method> selected = input.selected(codebase);
    List<Read> reads =
        codebase.instances().reads(file, line.number()).stream()
            .filter(read -> selected.test(read.method()))
            .toList();
    if (reads.isEmpty()) {
      throw new InstdepException(
          file + ":" + line.number() + ": no array element or field is read on this line");
    }
    return ReachingReport.of(file, line.number(), reads);
  }
}
