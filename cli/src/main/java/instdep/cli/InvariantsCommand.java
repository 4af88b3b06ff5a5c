package instdep.cli;

import instdep.api.Codebase;
import instdep.api.InvariantOptions;
import instdep.api.MethodInvariants;
import instdep.cli.report.InvariantsJson;
import instdep.cli.report.InvariantsText;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows the source with its invariants, preconditions, remaining checks and faults. */
@Command(
    name = "invariants",
    description = {
      "Show ranges, preconditions, array contents and the run-time checks still needed.",
      "Formats: text, json."
    },
    footer = {
      "%nExamples:",
      "  instdep invariants examples/Queens.java",
      "  instdep invariants src --method Matrix.times --strict"
    })
final class InvariantsCommand extends Subcommand {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Option(
      names = "--strict",
      description =
          "Count integer overflow as a failure. Default: integers wrap around, as in Java.")
  boolean strict;

  @Override
  int run(Console console) throws IOException {
    Format format = output.prepare(input, Format.TEXT, Format.JSON);
    Codebase codebase = input.read(console);
    List<MethodInvariants> methods =
        codebase.invariants(
            InvariantOptions.defaults()
                .withStrictOverflow(strict)
                .withMethods(input.selected(codebase)));
    if (format == Format.JSON) {
      output.json(
          console,
          json ->
              InvariantsJson.write(methods, json.put("strict", strict))
                  .diagnostics(codebase.diagnostics()));
    } else if (!codebase.files().isEmpty()) {
      output.text(console, text -> InvariantsText.write(methods, input.methods.isEmpty(), text));
    }
    return InputOptions.status(codebase);
  }
}
