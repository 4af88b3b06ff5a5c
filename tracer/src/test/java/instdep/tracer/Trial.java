package instdep.tracer;

import instdep.api.Analysis;
import instdep.api.Codebase;
import instdep.api.Input;
import instdep.api.Instdep;
import instdep.api.Method;
import instdep.api.internal.Internals;
import instdep.model.SourceFile;
import instdep.testkit.random.Genome;
import instdep.testkit.random.RandomProgram;
import instdep.tracer.check.Check;
import instdep.tracer.check.Claims;
import instdep.tracer.check.Report;
import instdep.tracer.check.WitnessReplay;
import instdep.tracer.instrument.Instrumented;
import instdep.tracer.run.Ending;
import instdep.tracer.run.Observer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** One random program on its way through the analysis, a traced run and a transformed run. */
final class Trial {
  /** The budget of letters within which every control word is tested. */
  private static final int LETTERS = 2_000;

  /** Something that is wrong. {@code kind} is a word or two. */
  record Failure(String kind, String message) {}

  final Genome genome;
  final RandomProgram program;
  final List<Failure> failures = new ArrayList<>();
  private final Tally tally;
  private final List<Input> inputs;
  private Analysis analysis;
  private Claims claims;
  private String printed;
  private Transformed transformed;

  Trial(Genome genome, Tally tally) {
    this.genome = genome;
    this.tally = tally;
    program = genome.program();
    inputs =
        program.files().entrySet().stream()
            .map(file -> Input.ofText(file.getKey(), file.getValue()))
            .toList();
  }

  /**
   * The code that builds and prints the data recurs, so most programs are analysed in their kernels
   * alone. Invariants cost ten times the verdicts. The periods are primes, so that each family has
   * its turn.
   */
  void analyse() {
    Codebase codebase = Instdep.create().read(inputs);
    if (codebase.hasErrors()) {
      fail("unreadable", codebase.diagnostics().toString());
      return;
    }
    if (isClosed()) {
      codebase = codebase.withEntries(List.of(program.name() + ".main"));
    }
    Predicate<Method> selected =
        method ->
            genome.seed() % 11 == 0
                || program.isKernel(method.range().file().path(), method.range().start());
    analysis = Checker.analyse(codebase, selected);
    claims = Checker.claims(analysis, selected, genome.seed() % 53 == 0);
  }

  /** Whether {@code main} is the only root. */
  private boolean isClosed() {
    return Long.bitCount(genome.seed()) % 2 == 1;
  }

  /** To the analysis, what a {@code Random} gives is input, whatever its seed. */
  private boolean hasOneRun() {
    return isClosed() && !program.toString().contains("new Random(");
  }

  /** The files as they were analysed; none if that failed. */
  List<SourceFile> files() {
    return claims == null ? List.of() : Internals.program(analysis.codebase()).files();
  }

  void trace(Instrumented instrumented) {
    Check check = new Check(claims, LETTERS);
    List<Observer> observers = new ArrayList<>(check.observers());
    WitnessReplay witnesses = hasOneRun() ? new WitnessReplay(analysis) : null;
    if (witnesses != null) {
      observers.add(witnesses);
    }
    List<Report> reports = new ArrayList<>();
    printed =
        Console.capture(
            () ->
                reports.add(
                    check.report(
                        program.name(),
                        instrumented.run(program.name(), List.of(), observers, Trials.LIMITS))));
    Report report = reports.get(0);
    report.contradictions().forEach(wrong -> fail(wrong.claim().name(), wrong.toString()));
    if (report.ending().kind() != Ending.Kind.RETURNED) {
      fail("bad program", report.ending().text());
      printed = null;
    }
    tally.add(report);
    if (witnesses != null && printed != null) {
      witnesses.missing().forEach(missing -> fail("witness", missing));
      tally.count("witnesses found in the only run", witnesses.found());
      tally.count("witnesses that probes cannot show", witnesses.passedOver());
    }
  }

  void transform() {
    if (printed != null) {
      transformed = Transformed.of(analysis, inputs);
      tally.count("sites forked", transformed.forks());
    }
  }

  /** The files after the transformation; none if it changed nothing. */
  List<SourceFile> transformedFiles() {
    return transformed == null || transformed.forks() == 0 ? List.of() : transformed.files();
  }

  void runTransformed(ClassLoader loader) {
    tally.count("programs transformed and run", 1);
    String output = Transformed.run(loader, program.name());
    if (!output.equals(printed)) {
      fail(
          "output",
          "it prints " + printed.lines().toList() + ", but transformed " + output.lines().toList());
    }
  }

  void fail(String kind, String message) {
    failures.add(new Failure(kind.toLowerCase(Locale.ROOT), message));
  }
}
