package instdep.tracer;

import instdep.api.Analysis;
import instdep.api.Input;
import instdep.api.Need;
import instdep.model.SourceFile;
import instdep.parallelizer.Parallelizer;
import instdep.parallelizer.fork.Settings;
import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ForkJoinWorkerThread;

/** A program after {@code parallelize --eager --assume reduction}, with how many sites fork. */
record Transformed(List<SourceFile> files, long forks) {
  /** A random program takes milliseconds; one that takes this long hangs. */
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  static Transformed of(Analysis analysis, List<Input> inputs) {
    Parallelizer result =
        Parallelizer.run(analysis, inputs, null, new Settings(Set.of(Need.Kind.REDUCTION), true));
    return new Transformed(
        result.files().stream().map(file -> new SourceFile(file.path(), file.text())).toList(),
        result.outcomes().stream().filter(outcome -> outcome.refusal().isEmpty()).count());
  }

  /** What a compiled program prints, with a last line if it throws or hangs. */
  static String run(ClassLoader loader, String mainClass) {
    return Console.capture(
        () -> {
          Thread main = new Thread(() -> start(loader, mainClass), "main");
          main.setDaemon(true);
          main.start();
          try {
            // Counted in short waits, so that time in which this JVM was suspended is only one.
            for (int i = 0; i < PATIENCE.toSeconds() && main.isAlive(); i++) {
              main.join(1000);
            }
          } catch (InterruptedException e) {
            throw new IllegalStateException(e);
          }
          if (main.isAlive()) {
            System.out.println("it hangs");
          }
          closePools(loader);
        });
  }

  private static void start(ClassLoader loader, String mainClass) {
    try {
      loader
          .loadClass(mainClass)
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } catch (InvocationTargetException e) {
      System.out.println("it throws " + e.getCause());
    } catch (ReflectiveOperationException | LinkageError e) {
      System.out.println("it does not start: " + e);
    }
  }

  /** Each program has a pool of its own, whose idle threads would pile up. */
  private static void closePools(ClassLoader loader) {
    Thread[] threads = new Thread[2 * Thread.activeCount() + 8];
    Thread.enumerate(threads);
    for (Thread thread : threads) {
      if (thread instanceof ForkJoinWorkerThread worker
          && worker.getClass().getClassLoader() == loader) {
        worker.getPool().shutdownNow();
      }
    }
  }
}
