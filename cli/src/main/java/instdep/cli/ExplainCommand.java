package instdep.cli;

import instdep.api.AnalysisOptions;
import instdep.api.CallsSite;
import instdep.api.Codebase;
import instdep.api.Dependence;
import instdep.api.InstdepException;
import instdep.api.Method;
import instdep.api.Site;
import instdep.api.SourceText;
import instdep.cli.report.DependenceGraph;
import instdep.cli.report.Explanation;
import instdep.cli.report.JsonReport;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Tells all that is known about the sites on one line. */
@Command(
    name = "explain",
    description = {
      "Show one site in full, with an example of each conflict and what to change.",
      "Formats: text, json, dot, svg."
    },
    footer = {
      "%nExamples:",
      "  instdep explain examples/PrefixSums.java --line 6",
      "  instdep explain src/main/java --line Sort.java:42"
    })
final class ExplainCommand extends Subcommand {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Option(
      names = "--line",
      required = true,
      paramLabel = "[FILE:]N",
      description =
          "The line of the loop or of either call. FILE is the end of a path, and is needed if there are several files.")
  String place = "";

  @Override
  int run(Console console) throws IOException {
    Format format = output.prepare(input, Format.TEXT, Format.JSON, Format.DOT, Format.SVG);
    SourceLine line = SourceLine.parse(place);
    Codebase codebase = input.read(console);
    if (codebase.files().isEmpty()) {
      return Status.BAD_INPUT;
    }
    List<Site> sites = sites(codebase, line.file(codebase), line.number());
    List<Dependence> dependences =
        sites.stream().flatMap(site -> site.dependences().stream()).distinct().toList();
    switch (format) {
      case TEXT -> output.text(console, text -> Explanation.write(sites, text));
      case JSON ->
          output.json(console, json -> JsonReport.explain(codebase, sites, dependences, json));
      default -> output.graph(console, format, DependenceGraph.of(dependences));
    }
    return InputOptions.status(codebase);
  }

  private List<Site> sites(Codebase codebase, SourceText file, int line) {
    Predicate<Method> inFile =
        input.selected(codebase).and(method -> method.range().file().equals(file));
    Predicate<Method> around =
        inFile.and(method -> method.range().line() <= line && line <= method.range().endLine());
    List<Site> near = codebase.analyze(AnalysisOptions.defaults().withMethods(around)).sites();
    List<Site> sites =
        near.stream()
            .filter(
                site ->
                    site.position().line() == line
                        || (site instanceof CallsSite calls
                            && calls.second().name().line() == line))
            .toList();
    if (sites.isEmpty()) {
      List<Site> others =
          near.isEmpty()
              ? codebase.analyze(AnalysisOptions.defaults().withMethods(inFile)).sites()
              : near;
      String hint =
          others.stream()
              .map(site -> site.position().line())
              .min(Comparator.comparingInt(other -> Math.abs(other - line)))
              .map(other -> "; the nearest is on line " + other)
              .orElse("");
      throw new InstdepException(
          file + ":" + line + ": no loop or pair of calls starts on this line" + hint);
    }
    return sites;
  }
}
