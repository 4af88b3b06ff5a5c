package instdep.cli;

import instdep.api.Verification;
import instdep.api.VerifyOptions;
import instdep.cli.report.RegionPage;
import instdep.cli.report.RegionReport;
import instdep.cli.report.RegionSarif;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Finds the races in code that is parallel already, and holds the pins. */
@Command(
    name = "verify",
    description = {
      "Find the races in parallel streams, fork/join tasks, threads and futures.",
      "Exits with 1 on a race, or on a pin that does not hold. Formats: text, json, html, sarif."
    },
    footer = {
      "%nComments, on a site's line or the line above:",
      "  // instdep: parallel        this loop or pair of calls must stay proved",
      "  // instdep: accept REASON   this race is known, and does not fail the run",
      "%nExamples:",
      "  instdep verify src/main/java",
      "  instdep verify src/main/java -o races.sarif"
    })
final class VerifyCommand extends Subcommand {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Option(
      names = "--all-streams",
      description =
          "Also judge sequential streams as if they were parallel. They never fail the run.")
  boolean allStreams;

  @Override
  int run(Console console) throws IOException {
    Format format = output.prepare(input, Format.TEXT, Format.JSON, Format.HTML, Format.SARIF);
    VerifyOptions options =
        VerifyOptions.defaults()
            .withEntries(input.entries)
            .withMethods(input.methods)
            .withAllStreams(allStreams);
    Verification result = input.settings().verify(input.inputs(), options);
    result.diagnostics().forEach(diagnostic -> console.report(diagnostic.toString()));
    if (format == Format.JSON) {
      output.json(console, json -> RegionReport.json(result, json));
    } else if (format == Format.SARIF) {
      output.write(console, out -> RegionSarif.write(result, Usage.version(), out));
    } else if (format == Format.HTML) {
      output.write(console, out -> RegionPage.write(result, out));
    } else if (!result.files().isEmpty()) {
      output.text(console, text -> RegionReport.text(result, text));
    }
    return result.fails()
        ? Status.CONTRADICTION
        : result.hasErrors() ? Status.BAD_INPUT : Status.OK;
  }
}
