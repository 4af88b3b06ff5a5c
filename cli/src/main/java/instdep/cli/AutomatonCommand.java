package instdep.cli;

import instdep.api.Codebase;
import instdep.api.Method;
import instdep.cli.report.AutomatonReport;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Shows the labels that control words are made of. */
@Command(
    name = "automaton",
    description = {
      "Show the labels, each statement's control words, and the termination test.",
      "Formats: text, json, dot, svg."
    },
    footer = {
      "%nExamples:",
      "  instdep automaton examples/Queens.java",
      "  instdep automaton examples/Queens.java --method Queens.queens -o queens.svg"
    })
final class AutomatonCommand extends Subcommand {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Override
  int run(Console console) throws IOException {
    Format format = output.prepare(input, Format.TEXT, Format.JSON, Format.DOT, Format.SVG);
    Codebase codebase = input.read(console);
    AutomatonReport report = new AutomatonReport(codebase.instances(), reported(input, codebase));
    switch (format) {
      case TEXT -> output.text(console, report::write);
      case JSON ->
          output.json(console, json -> report.write(json).diagnostics(codebase.diagnostics()));
      default -> output.graph(console, format, report.graph());
    }
    return InputOptions.status(codebase);
  }

  /** Those that {@code --method} names; else those that {@code --entry} reaches; else all. */
  static List<Method> reported(InputOptions input, Codebase codebase) {
    boolean reachedOnly = input.methods.isEmpty() && !input.entries.isEmpty();
    return codebase.methods().stream()
        .filter(reachedOnly ? codebase.instances()::isReached : input.selected(codebase))
        .toList();
  }
}
