package instdep.tracer;

import instdep.model.SourceFile;
import instdep.testkit.random.Genome;
import instdep.tracer.instrument.CompileException;
import instdep.tracer.instrument.Instrumented;
import instdep.tracer.instrument.Javac;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Takes random programs through all the tests. They are compiled together, as javac starts slowly.
 */
final class Batch {
  private static final ThreadLocal<Javac> JAVAC =
      ThreadLocal.withInitial(() -> new Javac(List.of()));

  private final List<Trial> trials;
  private final Tally tally;

  private Batch(List<Trial> trials, Tally tally) {
    this.trials = trials;
    this.tally = tally;
  }

  /** The trials that failed. */
  static List<Trial> run(List<Genome> genomes, Tally tally) {
    return new Batch(genomes.stream().map(genome -> new Trial(genome, tally)).toList(), tally)
        .run();
  }

  private List<Trial> run() {
    trials.forEach(trial -> step("analysing", trial, Trial::analyse));
    compileAndRun(
        trials,
        Trial::files,
        "bad program",
        files -> Instrumented.of(JAVAC.get(), files),
        (trial, probed) -> step("tracing", trial, unused -> trial.trace(probed)));
    trials.forEach(trial -> step("transforming", trial, Trial::transform));
    compileAndRun(
        trials,
        Trial::transformedFiles,
        "generated code",
        JAVAC.get()::compile,
        (trial, loader) -> step("running", trial, unused -> trial.runTransformed(loader)));
    return trials.stream().filter(trial -> !trial.failures.isEmpty()).toList();
  }

  private void step(String phase, Trial trial, Consumer<Trial> work) {
    tally.time(
        phase,
        () -> {
          try {
            work.accept(trial);
          } catch (RuntimeException | AssertionError | StackOverflowError e) {
            Throwable root = e;
            while (root.getCause() != null) {
              root = root.getCause();
            }
            trial.fail(
                "crash",
                phase
                    + ": "
                    + root
                    + " at "
                    + Arrays.stream(root.getStackTrace()).limit(4).toList());
          }
          return trial;
        });
  }

  /** A program that javac rejects fails as that kind, and the others are compiled without it. */
  private <T> void compileAndRun(
      List<Trial> all,
      Function<Trial, List<SourceFile>> files,
      String kind,
      Function<List<SourceFile>, T> compiler,
      BiConsumer<Trial, T> runner) {
    List<Trial> some = all.stream().filter(trial -> !files.apply(trial).isEmpty()).toList();
    if (some.isEmpty()) {
      return;
    }
    T compiled;
    try {
      compiled =
          tally.time(
              "compiling",
              () -> compiler.apply(some.stream().map(files).flatMap(List::stream).toList()));
    } catch (CompileException e) {
      Trial culprit =
          some.stream()
              .filter(
                  trial ->
                      files.apply(trial).stream()
                          .anyMatch(file -> e.getMessage().contains(file.path() + ":")))
              .findFirst()
              .orElseThrow(() -> e);
      culprit.fail(kind, e.getMessage());
      compileAndRun(
          some.stream().filter(trial -> trial != culprit).toList(), files, kind, compiler, runner);
      return;
    }
    some.forEach(trial -> runner.accept(trial, compiled));
  }
}
