package instdep.cli;

import instdep.api.Codebase;
import instdep.api.InstdepException;
import instdep.cli.report.CheckReport;
import instdep.tracer.ChildJvm;
import instdep.tracer.Request;
import instdep.tracer.check.Report;
import instdep.tracer.run.Limits;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the user's program, and holds the run against the analysis. */
@Command(
    name = "check",
    description = {
      "Run main, and hold what really happens against the analysis.",
      "Formats: text, json. The program's arguments follow --, and its output goes to standard error."
    },
    footer = {
      "%nExamples:",
      "  instdep check examples/Queens.java",
      "  instdep check src --main Solver --timeout 300 -- input.txt"
    })
final class CheckCommand extends Subcommand {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Option(
      names = "--main",
      paramLabel = "CLASS",
      description = "The class to run, if several have a main method.")
  String mainClass = "";

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "Stop the program after this long. Default: 60.")
  int timeout = 60;

  @Option(
      names = "--max-accesses",
      paramLabel = "N",
      description = "Stop the program after this many reads and writes. Default: 50000000.")
  long maxAccesses = 50_000_000;

  private List<String> arguments = List.of();

  @Override
  boolean takeProgramArguments(List<String> given) {
    arguments = List.copyOf(given);
    return true;
  }

  @Override
  int run(Console console) throws IOException {
    if (timeout <= 0 || maxAccesses <= 0) {
      throw new InstdepException(
          (timeout <= 0 ? "--timeout" : "--max-accesses") + " must be positive");
    }
    Format format = output.prepare(input, Format.TEXT, Format.JSON);
    Codebase codebase = input.read(console);
    if (codebase.files().isEmpty()) {
      return InputOptions.status(codebase);
    }
    Request request =
        new Request(
            names(input.paths),
            names(input.classpath()),
            names(input.effects),
            input.encoding().map(Charset::name).orElse(""),
            List.copyOf(input.entries),
            List.copyOf(input.methods),
            mainClass,
            arguments,
            new Limits(Duration.ofSeconds(timeout), maxAccesses));
    Report report = ChildJvm.check(request, console.err());
    if (format == Format.JSON) {
      output.json(
          console, json -> CheckReport.write(report, json).diagnostics(codebase.diagnostics()));
    } else {
      output.text(console, text -> CheckReport.write(report, text));
    }
    return report.contradictions().isEmpty() ? InputOptions.status(codebase) : Status.CONTRADICTION;
  }

  private static List<String> names(List<Path> paths) {
    return paths.stream().map(Path::toString).toList();
  }
}
