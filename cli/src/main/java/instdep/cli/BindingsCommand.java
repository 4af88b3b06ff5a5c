package instdep.cli;

import instdep.api.Binding;
import instdep.api.Codebase;
import instdep.api.Instance;
import instdep.api.Instances;
import instdep.api.InstdepException;
import instdep.api.VariableValue;
import instdep.cli.report.BindingsReport;
import instdep.cli.report.InstanceReport;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows binding functions, or their values at one instance. */
@Command(
    name = "bindings",
    description = {
      "Show how each induction variable follows from the control word.",
      "Formats: text, json, dot, svg."
    },
    footer = {
      "%nExamples:",
      "  instdep bindings examples/Queens.java",
      "  instdep bindings examples/Queens.java --at R.T.F.f.U.Q.T.F.G.r",
      "  instdep bindings examples/Queens.java --variable k -o k.svg"
    })
final class BindingsCommand extends Subcommand {
  @Mixin final InputOptions input = new InputOptions();
  @Mixin final OutputOptions output = new OutputOptions();

  @Option(
      names = "--at",
      paramLabel = "WORD",
      description = "Show the values at the instance with this control word.")
  @Nullable String word;

  @Option(
      names = "--engine",
      paramLabel = "ENGINE",
      description = "transducer or matrix; the two agree. Default: transducer.")
  Instances.Engine engine = Instances.Engine.TRANSDUCER;

  @Option(
      names = "--variable",
      paramLabel = "NAME",
      description = "Report on this variable or access alone; repeatable.")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--compact",
      description = "In a picture, draw the compacted transducer, with one state a variable.")
  boolean compact;

  @Override
  int run(Console console) throws IOException {
    Format format = output.prepare(input, Format.TEXT, Format.JSON, Format.DOT, Format.SVG);
    if (compact && (word != null || format == Format.TEXT || format == Format.JSON)) {
      throw new InstdepException("--compact needs --format dot or svg, and no --at");
    }
    Codebase codebase = input.read(console);
    if (codebase.files().isEmpty()) {
      return Status.BAD_INPUT;
    }
    if (word != null) {
      values(console, format, codebase, QueryCommand.instance(codebase, "--at", word));
    } else {
      functions(console, format, codebase);
    }
    return InputOptions.status(codebase);
  }

  private void functions(Console console, Format format, Codebase codebase) throws IOException {
    List<Binding> all =
        AutomatonCommand.reported(input, codebase).stream()
            .flatMap(method -> codebase.instances().bindings(method, engine).stream())
            .toList();
    // A picture of every access as well would be too large to read.
    boolean variablesOnly = names.isEmpty() && (format == Format.DOT || format == Format.SVG);
    BindingsReport report =
        new BindingsReport(
            named(all, Binding::name).stream()
                .filter(binding -> !(variablesOnly && binding.isCell()))
                .toList());
    switch (format) {
      case TEXT -> output.text(console, report::write);
      case JSON ->
          output.json(
              console,
              json ->
                  report
                      .write(json.put("engine", engine.toString()))
                      .diagnostics(codebase.diagnostics()));
      default -> output.graph(console, format, compact ? report.compacted() : report.graph());
    }
  }

  private void values(Console console, Format format, Codebase codebase, Instance instance)
      throws IOException {
    List<VariableValue> values =
        named(
            Stream.concat(instance.values(engine).stream(), instance.cells(engine).stream())
                .toList(),
            VariableValue::name);
    switch (format) {
      case TEXT -> output.text(console, text -> InstanceReport.values(instance, values, text));
      case JSON ->
          output.json(
              console,
              json ->
                  InstanceReport.values(instance, values, json.put("engine", engine.toString()))
                      .diagnostics(codebase.diagnostics()));
      default -> output.graph(console, format, InstanceReport.graph(instance, values));
    }
  }

  private <T> List<T> named(List<T> all, Function<T, String> name) {
    for (String wanted : names) {
      if (all.stream().map(name).noneMatch(wanted::equals)) {
        throw new InstdepException(
            "--variable: there is no integer or reference variable " + wanted + " to report on");
      }
    }
    return all.stream()
        .filter(item -> names.isEmpty() || names.contains(name.apply(item)))
        .toList();
  }
}
