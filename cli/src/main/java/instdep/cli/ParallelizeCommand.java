package instdep.cli;

import instdep.api.Analysis;
import instdep.api.AnalysisOptions;
import instdep.api.CallsSite;
import instdep.api.Codebase;
import instdep.api.InstdepException;
import instdep.api.Need;
import instdep.api.Site;
import instdep.api.Verdict;
import instdep.cli.format.Text;
import instdep.parallelizer.OutputDirectory;
import instdep.parallelizer.Parallelizer;
import instdep.parallelizer.Patch;
import instdep.parallelizer.RewrittenFile;
import instdep.parallelizer.fork.Settings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Writes the fork/join version of the sources. */
@Command(
    name = "parallelize",
    description = {
      "Write fork/join Java that needs nothing but the JDK.",
      "The inputs are never changed."
    },
    footer = {
      "%nExamples:",
      "  instdep parallelize examples/Queens.java -o out",
      "  instdep parallelize src --diff --assume pure | git apply"
    })
final class ParallelizeCommand extends Subcommand {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final ProfileOption profile = new ProfileOption();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "Write all the sources below this directory.")
  @Nullable Path directory;

  @Option(names = "--diff", description = "Print the changes as a patch for git apply.")
  boolean diff;

  @Option(
      names = "--assume",
      paramLabel = "KIND",
      split = ",",
      description = "Accept a need that cannot be tested: pure, or reduction in floating point.")
  List<String> assumed = new ArrayList<>();

  @Option(
      names = "--eager",
      description = "Fork wherever it is safe, even where it does not pay. For testing.")
  boolean eager;

  @Override
  int run(Console console) throws IOException {
    if (diff == (directory != null)) {
      throw new InstdepException("parallelize takes either -o DIR or --diff");
    }
    Settings settings =
        new Settings(
            assumed.stream().map(ParallelizeCommand::kind).collect(Collectors.toSet()),
            eager,
            input.classpath(),
            true);
    AnalysisOptions options = profile.options();
    Codebase codebase = input.read(console);
    if (codebase.files().isEmpty()) {
      return InputOptions.status(codebase);
    }
    if (codebase.hasErrors()) {
      // A subclass or a caller in the lost file could make a verdict wrong.
      throw new InstdepException(
          "nothing was written, since the verdicts must rest on all the sources");
    }
    Analysis analysis;
    try (ProgressBar bar = new ProgressBar(console, "analysing")) {
      analysis = codebase.analyze(options.withMethods(input.selected(codebase)).withProgress(bar));
    }
    analysis.warnings().forEach(warning -> console.report(warning.toString()));
    Parallelizer result =
        Parallelizer.run(analysis, input.inputs(), input.encoding().orElse(null), settings);
    result.warnings().stream().distinct().forEach(console::report);
    if (directory != null) {
      OutputDirectory.write(result.files(), directory);
      report(result, new Text(console.out(), console.colour()));
    } else {
      print(Patch.of(result.files(), Path.of("")), console);
      report(result, new Text(console.err(), false));
    }
    return Status.OK;
  }

  private static Need.Kind kind(String name) {
    return Stream.of(Need.Kind.PURE, Need.Kind.REDUCTION)
        .filter(kind -> kind.toString().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InstdepException(
                    "--assume takes pure or reduction, not "
                        + name
                        + "; the other needs are tested or carried out"));
  }

  /** A terminal gets the patch with its control characters escaped. */
  private static void print(byte[] patch, Console console) throws IOException {
    if (console.colour()) {
      new String(patch, StandardCharsets.UTF_8)
          .lines()
          .forEach(new Text(console.out(), false)::line);
    } else {
      console.bytes().write(patch);
    }
  }

  private static void report(Parallelizer result, Text text) {
    for (Parallelizer.Outcome outcome : result.outcomes()) {
      Site site = outcome.site();
      String other =
          site instanceof CallsSite calls
              ? " " + calls.first() + " and " + calls.second()
              : " in " + site.method().name();
      text.add(site.position().file().path() + ":" + site.position().line() + ": ");
      if (outcome.refusal().isPresent()) {
        text.line("left " + site.kind() + other + ": " + outcome.refusal().get());
      } else {
        text.add(Text.Style.of(Verdict.PARALLEL), "forked")
            .line(
                " "
                    + site.kind()
                    + other
                    + outcome.remark().map(remark -> "; " + remark).orElse(""));
        site.needs().forEach(need -> text.line("  " + treatment(need) + ": " + need.text()));
      }
    }
    long forked = result.outcomes().stream().filter(outcome -> outcome.refusal().isEmpty()).count();
    text.line(
        "Forked "
            + forked
            + " of "
            + Text.count(result.outcomes().size(), "site")
            + " that can run in parallel; changed "
            + Text.count(result.files().stream().filter(RewrittenFile::isChanged).count(), "file")
            + ".");
  }

  private static String treatment(Need need) {
    return switch (need.kind()) {
      case PURE -> "assumed";
      case REDUCTION, PRIVATIZE -> "carried out";
      default -> "tested at run time";
    };
  }
}
