package instdep.cli;

import instdep.api.Analysis;
import instdep.api.AnalysisOptions;
import instdep.api.Codebase;
import instdep.cli.report.AutomatonReport;
import instdep.cli.report.DependenceGraph;
import instdep.cli.report.HtmlReport;
import instdep.cli.report.JsonReport;
import instdep.cli.report.SarifReport;
import instdep.cli.report.TextReport;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The main job: a verdict for each site, and the dependences. */
@Command(
    name = "analyze",
    description = {
      "Tell which loops and calls can run in parallel, and why the others cannot.",
      "Formats: text, json, dot, svg, html, sarif."
    },
    footer = {
      "%nExamples:",
      "  instdep examples/Queens.java",
      "  instdep src/main/java -o report.html",
      "  instdep lib-sources.jar --method Matrix.times --format json"
    })
final class AnalyzeCommand extends Subcommand {
  /** Which dependences to list. */
  enum Listed {
    ALL,
    BLOCKING
  }

  @Mixin final InputOptions input = new InputOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Option(
      names = "--dependences",
      paramLabel = "all|blocking",
      description =
          "List all dependences, or those that explain a verdict. Default: all for one file, else blocking.")
  @Nullable Listed listed;

  @Override
  int run(Console console) throws IOException {
    Format format = output.prepare(input, Format.values());
    Codebase codebase = input.read(console);
    boolean all = listed == null ? codebase.files().size() == 1 : listed == Listed.ALL;
    if (format == Format.TEXT && codebase.files().isEmpty()) {
      return InputOptions.status(codebase);
    }
    // Pages and logs are arranged by site, and have no place for the other dependences.
    boolean bySite = format == Format.HTML || format == Format.SARIF;
    Analysis analysis;
    try (ProgressBar bar = new ProgressBar(console, "analysing")) {
      analysis =
          codebase.analyze(
              AnalysisOptions.defaults()
                  .withAllDependences(all && !bySite)
                  .withMethods(input.selected(codebase))
                  .withProgress(bar));
    }
    analysis.warnings().forEach(warning -> console.report(warning.toString()));
    switch (format) {
      case TEXT -> output.text(console, text -> TextReport.write(analysis, all, text));
      case JSON -> output.json(console, json -> JsonReport.write(analysis, json));
      case DOT, SVG -> output.graph(console, format, DependenceGraph.of(analysis.dependences()));
      case HTML -> {
        try (ProgressBar bar = new ProgressBar(console, "drawing")) {
          output.write(
              console,
              out ->
                  HtmlReport.write(
                      analysis,
                      method -> AutomatonReport.graph(codebase.instances(), method, 40),
                      bar,
                      out));
        }
      }
      case SARIF -> output.write(console, out -> SarifReport.write(analysis, Usage.version(), out));
    }
    return InputOptions.status(codebase);
  }
}
