package instdep.benchmarks;

import instdep.benchmarks.workloads.Workload;
import instdep.cli.Main;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * Times sequential, generated and hand-written fork/join code, taking turns in one process. The
 * generated code is what {@code instdep parallelize} writes in this run. Arguments choose workloads
 * by the start of their names.
 */
public final class ForkJoinSpeed {
  private static final Path MODULE = Path.of(System.getProperty("instdep.root", "."), "benchmarks");
  private static final String PACKAGE = Workload.class.getPackageName();

  /** Each version is loaded this often, so that no one outcome of the JIT compiler decides. */
  private static final int LOADS = 7;

  private static final int WARM_ROUNDS = 3;
  private static final int ROUNDS = 5;
  private static final long BATCH_NANOS = 100_000_000;

  private record Case(String name, String type, int large, int small, List<Object> arguments) {}

  private static final List<Case> CASES =
      List.of(
          new Case("merge sort", "MergeSort", 1 << 20, 500, List.of()),
          new Case("quicksort", "QuickSort", 1 << 20, 500, List.of()),
          new Case("Queens", "Queens", 11, 6, List.of()),
          new Case("integration", "Integration", 11, 3, List.of()),
          new Case("tree update, 2000 steps a node", "TreeUpdate", 15, 3, List.of(2000)),
          new Case("tree update, 1 step a node", "TreeUpdate", 20, 10, List.of(1)),
          new Case(
              "tree update, 1 step a node, proved a tree", "ClosedTreeUpdate", 20, 10, List.of()),
          new Case("matrix product", "MatrixProduct", 400, 16, List.of()),
          new Case("elimination", "Elimination", 800, 16, List.of()),
          new Case("power iteration", "PowerIteration", 10_000, 16, List.of()),
          new Case("diffusion", "Diffusion", 200_000, 50, List.of()));

  private final Path original;
  private final Path generated;

  private ForkJoinSpeed() throws IOException {
    Path scratch =
        Files.createTempDirectory(Files.createDirectories(MODULE.resolve("target")), "fork-join");
    Path workloads = MODULE.resolve("src/main/java").resolve(PACKAGE.replace('.', '/'));
    Path output = scratch.resolve("sources");
    if (new Main(System.err, System.err)
            .run("parallelize", workloads.toString(), "-o", output.toString())
        != 0) {
      throw new IOException("parallelize failed");
    }
    original =
        compile(
            scratch.resolve("original"), workloads, workloads.resolveSibling("HandWritten.java"));
    generated = compile(scratch.resolve("generated"), output);
  }

  public static void main(String[] args) throws IOException, ReflectiveOperationException {
    ForkJoinSpeed benchmark = new ForkJoinSpeed();
    System.out.printf(
        "Java %s, %d cores%n%n", Runtime.version(), Runtime.getRuntime().availableProcessors());
    System.out.println(
        "| workload | sequential | generated | hand-written | share of hand-written speed | small input | its cost when generated |");
    System.out.println("|---|---|---|---|---|---|---|");
    for (Case chosen : CASES) {
      if (args.length == 0 || Stream.of(args).anyMatch(chosen.name::startsWith)) {
        double[] large = benchmark.measure(chosen, true);
        double[] small = benchmark.measure(chosen, false);
        System.out.printf(
            Locale.ROOT,
            "| %s | %.1f ms | %.1f ms (%.2fx) | %.1f ms (%.2fx) | %.0f%% | %.1f us | %+.1f%% |%n",
            chosen.name,
            large[0] / 1e6,
            large[1] / 1e6,
            large[0] / large[1],
            large[2] / 1e6,
            large[0] / large[2],
            100 * large[2] / large[1],
            small[0] / 1e3,
            100 * (small[1] / small[0] - 1));
      }
    }
  }

  /**
   * The median nanoseconds of a run: sequential, generated, and on the large input hand-written.
   */
  private double[] measure(Case chosen, boolean large)
      throws IOException, ReflectiveOperationException {
    double[][] times = new double[large ? 3 : 2][LOADS * ROUNDS];
    for (int load = 0; load < LOADS; load++) {
      try (Isolated plain = new Isolated(original);
          Isolated forked = new Isolated(generated);
          Isolated byHand = new Isolated(original)) {
        List<Workload> versions =
            List.of(
                    plain.create(PACKAGE + "." + chosen.type, chosen),
                    forked.create(PACKAGE + "." + chosen.type, chosen),
                    byHand.create(HandWritten.class.getName() + "$Forked" + chosen.type, chosen))
                .subList(0, times.length);
        versions.forEach(version -> version.prepare(large ? chosen.large : chosen.small));
        if (versions.stream().map(Workload::run).distinct().count() != 1) {
          throw new IllegalStateException("the versions of " + chosen.name + " disagree");
        }
        for (int round = -WARM_ROUNDS; round < ROUNDS; round++) {
          for (int turn = 0; turn < times.length; turn++) {
            int version = Math.floorMod(round + turn, times.length);
            times[version][load * ROUNDS + Math.max(0, round)] =
                time(versions.get(version), large ? 1 : 50);
          }
        }
      }
    }
    return Stream.of(times)
        .mapToDouble(all -> Arrays.stream(all).sorted().toArray()[all.length / 2])
        .toArray();
  }

  /** The mean time of a run, over a batch long enough to include every fork that is only tried. */
  private static double time(Workload workload, int runsPerReading) {
    long start = System.nanoTime();
    long runs = 0;
    long elapsed;
    do {
      for (int i = 0; i < runsPerReading; i++) {
        workload.run();
      }
      runs += runsPerReading;
      elapsed = System.nanoTime() - start;
    } while (elapsed < BATCH_NANOS);
    return (double) elapsed / runs;
  }

  private static Path compile(Path classes, Path... sources) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
    for (Path source : sources) {
      try (Stream<Path> files = Files.walk(source)) {
        files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
      }
    }
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new))
        != 0) {
      throw new IOException("javac failed");
    }
    return classes;
  }

  /** Loads a version's classes afresh, sharing only the interface with the benchmark. */
  private static final class Isolated extends URLClassLoader {
    Isolated(Path classes) throws IOException {
      super(new URL[] {classes.toUri().toURL()}, ClassLoader.getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      return name.equals(Workload.class.getName()) ? Workload.class : super.findClass(name);
    }

    Workload create(String name, Case chosen) throws ReflectiveOperationException {
      Constructor<?> constructor = loadClass(name).getConstructors()[0];
      return (Workload) constructor.newInstance(chosen.arguments.toArray());
    }
  }
}
