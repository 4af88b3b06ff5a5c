package instdep.cli;

import instdep.api.Analysis;
import instdep.api.AnalysisOptions;
import instdep.api.Codebase;
import instdep.api.InstdepException;
import instdep.api.Method;
import instdep.api.Operation;
import instdep.api.Verdict;
import instdep.cli.report.DependenceGraph;
import instdep.cli.report.HtmlReport;
import instdep.cli.report.JsonReport;
import instdep.cli.report.SarifReport;
import instdep.cli.report.Selection;
import instdep.cli.report.SummaryReport;
import instdep.cli.report.TextReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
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
      "  instdep src/main/java --summary",
      "  instdep src/main/java -o report.html",
      "  instdep lib-sources.jar --method Matrix.times --format json"
    })
final class AnalyzeCommand extends Subcommand {
  /** Which dependences to list. */
  enum Listed {
    ALL,
    BLOCKING
  }

  /** With more sites than this, a terminal gets the summary. */
  private static final int FEW_SITES = 12;

  /** A listing of more sites than this is seldom what its reader wanted. */
  private static final int MANY_SITES = 1000;

  /** With more methods than this, a summary seeks witnesses only for what it shows. */
  private static final int MANY_METHODS = 2000;

  @Mixin final InputOptions input = new InputOptions();
  @Mixin final OutputOptions output = new OutputOptions();
  @Mixin final ProfileOption profile = new ProfileOption();

  @Option(
      names = "--dependences",
      paramLabel = "all|blocking",
      description =
          "List all dependences, or those that explain a verdict. Default: all for one file, else blocking.")
  @Nullable Listed listed;

  @Option(
      names = "--summary",
      description =
          "Only the ranked findings, as text or SARIF. The default on a terminal for many sites.")
  boolean summary;

  @Option(names = "--all", description = "Every site, also on a terminal and in HTML.")
  boolean everySite;

  @Option(
      names = "--top",
      paramLabel = "N",
      description =
          "So many findings in each list of the summary, which it implies. Default for text: 20.")
  @Nullable Integer top;

  @Option(
      names = "--verdict",
      paramLabel = "VERDICT",
      split = ",",
      description =
          "Only the sites with these verdicts: parallel, conditional, sequential, unknown.")
  List<Verdict> verdicts = new ArrayList<>();

  @Override
  int run(Console console) throws IOException {
    Format format = output.prepare(input, Format.values());
    boolean ranked = isSummaryAsked(format);
    AnalysisOptions options = profile.options();
    Codebase codebase = input.read(console);
    boolean all = listed == null ? codebase.files().size() == 1 : listed == Listed.ALL;
    if (format == Format.TEXT && codebase.files().isEmpty()) {
      return InputOptions.status(codebase);
    }
    Predicate<Method> methods = input.selected(codebase);
    boolean mayRank =
        format == Format.TEXT
            && console.interactive()
            && output.file == null
            && !everySite
            && listed == null;
    // Each loop is a site, so with many of them the pairs of light calls need not be decided.
    ranked |= mayRank && hasManyLoops(codebase, methods);
    // Pages and logs are arranged by site, and have no place for the other dependences.
    boolean bySite = ranked || format == Format.HTML || format == Format.SARIF;
    boolean provesOnly =
        ranked
            && format != Format.HTML
            && !verdicts.contains(Verdict.SEQUENTIAL)
            && !verdicts.contains(Verdict.UNKNOWN)
            && codebase.methods().stream().filter(methods).count() > MANY_METHODS;
    Analysis analysis;
    try (ProgressBar bar = new ProgressBar(console, "analysing")) {
      analysis =
          codebase.analyze(
              options
                  .withAllDependences(all && !bySite)
                  .withLightCalls(!ranked || profile.file != null)
                  .withAllWitnesses(!provesOnly)
                  .withFootprints(format == Format.HTML)
                  .withMethods(methods)
                  .withProgress(bar));
    }
    analysis.warnings().forEach(warning -> console.report(warning.toString()));
    Selection selection =
        verdicts.isEmpty() ? Selection.of(analysis) : new Selection(analysis, Set.copyOf(verdicts));
    if (ranked || (mayRank && analysis.sites().size() > FEW_SITES)) {
      writeSummary(console, format, selection);
    } else {
      writeAll(console, format, selection, all);
    }
    return InputOptions.status(codebase);
  }

  private boolean isSummaryAsked(Format format) {
    if (!summary && top == null) {
      return false;
    }
    String flag = summary ? "--summary" : "--top";
    if (everySite || listed == Listed.ALL) {
      throw new InstdepException(
          flag + " does not go with " + (everySite ? "--all" : "--dependences all"));
    }
    if (top != null && top < 1) {
      throw new InstdepException("--top takes a number of 1 or more, not " + top);
    }
    if (format != Format.TEXT && format != Format.SARIF && format != Format.HTML) {
      throw new InstdepException(flag + " cannot write " + format + "; it has text, sarif, html");
    }
    return true;
  }

  private static boolean hasManyLoops(Codebase codebase, Predicate<Method> methods) {
    return codebase.methods().stream()
        .filter(methods)
        .flatMap(method -> codebase.operations(method).stream())
        .filter(operation -> operation.kind() == Operation.Kind.LOOP)
        .filter(loop -> loop.range().text().matches("(?s)(for|while|do)\\b.*"))
        .skip(FEW_SITES)
        .findAny()
        .isPresent();
  }

  private void writeSummary(Console console, Format format, Selection selection)
      throws IOException {
    if (format == Format.TEXT) {
      int shown = top == null ? SummaryReport.DEFAULT_TOP : top;
      output.text(console, text -> SummaryReport.write(selection, shown, text));
    } else if (format == Format.SARIF) {
      int shown = top == null ? Integer.MAX_VALUE : top;
      output.write(
          console, out -> SarifReport.writeSummary(selection, shown, Usage.version(), out));
    } else {
      writePage(console, selection);
    }
  }

  private void writeAll(Console console, Format format, Selection selection, boolean all)
      throws IOException {
    switch (format) {
      case TEXT -> output.text(console, text -> TextReport.write(selection, all, text));
      case JSON -> output.json(console, json -> JsonReport.write(selection, json));
      case DOT, SVG -> output.graph(console, format, DependenceGraph.of(selection.dependences()));
      case HTML -> writePage(console, selection);
      case SARIF ->
          output.write(console, out -> SarifReport.write(selection, Usage.version(), out));
    }
    int sites = selection.sites().size();
    if (sites > MANY_SITES && !everySite && (format == Format.TEXT || format == Format.SARIF)) {
      console.out().flush();
      console.report(
          "instdep: listed " + sites + " sites; --summary gives those that matter, ranked");
    }
  }

  private void writePage(Console console, Selection selection) throws IOException {
    try (ProgressBar bar = new ProgressBar(console, "drawing")) {
      output.write(console, out -> HtmlReport.write(selection, everySite, bar, out));
    }
  }
}
