package instdep.cli;

import instdep.api.Analysis;
import instdep.api.AnalysisOptions;
import instdep.api.Codebase;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The main job: a verdict for each site. */
@Command(
    name = "analyze",
    description = "Tell which loops and calls can run in parallel, and why the others cannot.")
final class AnalyzeCommand extends Subcommand {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Override
  int run(Console console) throws IOException {
    output.prepare(input, Format.TEXT);
    Codebase codebase = input.read(console);
    Analysis analysis =
        codebase.analyze(AnalysisOptions.defaults().withMethods(input.selected(codebase)));
    output.text(console, text -> analysis.sites().forEach(site -> text.line(site.toString())));
    return InputOptions.status(codebase);
  }
}
