package instdep.tracer;

import instdep.api.Codebase;
import instdep.api.Input;
import instdep.api.Instdep;
import instdep.api.internal.Internals;
import instdep.model.SourceFile;
import instdep.tracer.check.Check;
import instdep.tracer.check.Claims;
import instdep.tracer.check.Report;
import instdep.tracer.instrument.Instrumented;
import instdep.tracer.instrument.Javac;
import instdep.tracer.run.Limits;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Checks programs in this JVM, many to one compilation. Each file is named after its main class.
 */
final class Trials {
  static final Limits LIMITS = new Limits(Duration.ofMinutes(5), 5_000_000);
  static final Javac JAVAC = new Javac(List.of());

  private Trials() {}

  /** Checks each program against the claims that the function makes of it and its position. */
  static List<Report> check(List<Input> programs, BiFunction<Codebase, Integer, Claims> claims) {
    return check(programs, claims, LIMITS);
  }

  static List<Report> check(
      List<Input> programs, BiFunction<Codebase, Integer, Claims> claims, Limits limits) {
    List<Codebase> codebases = programs.stream().map(Instdep.create()::read).toList();
    List<SourceFile> files =
        codebases.stream().map(codebase -> Internals.program(codebase).files().get(0)).toList();
    Instrumented instrumented = Instrumented.of(JAVAC, files);
    List<Report> reports = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      String name = Path.of(files.get(i).path()).getFileName().toString().replace(".java", "");
      Check check = new Check(claims.apply(codebases.get(i), i), 2_000);
      reports.add(
          check.report(
              name,
              printingTo(
                  OutputStream.nullOutputStream(),
                  () -> instrumented.run(name, List.of(), check.observers(), limits))));
    }
    return reports;
  }

  static <T> T printingTo(OutputStream sink, Supplier<T> work) {
    PrintStream original = System.out;
    System.setOut(new PrintStream(sink, true));
    try {
      return work.get();
    } finally {
      System.setOut(original);
    }
  }

  /** The Java files under a directory, in a fixed order. */
  static List<Path> sources(String directory) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of(System.getProperty("instdep.root"), directory))) {
      return files.filter(file -> file.toString().endsWith(".java")).sorted().toList();
    }
  }
}
