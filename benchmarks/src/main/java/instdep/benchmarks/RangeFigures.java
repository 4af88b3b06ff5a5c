package instdep.benchmarks;

import instdep.analysis.heap.Heap;
import instdep.frontend.Frontend;
import instdep.invariants.flow.Machine;
import instdep.invariants.ranges.RangeAnalysis;
import instdep.invariants.ranges.RangeAnalysis.Settings;
import instdep.invariants.ranges.RangeReport;
import instdep.model.Program;
import instdep.solver.fixpoint.Options;
import instdep.solver.fixpoint.Options.Strategy;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * Measures the range analysis: {@code checks} gives the ratio of the run-time checks in the code to
 * those that remain, and {@code strategies} the work of each of the solver's strategies on
 * commons-math3.
 */
public final class RangeFigures {
  private static final Path ROOT = Path.of(System.getProperty("instdep.root", "."));

  private RangeFigures() {}

  public static void main(String[] args) {
    List<String> chosen = List.of(args);
    if (!chosen.equals(List.of("checks")) && !chosen.equals(List.of("strategies"))) {
      System.err.println("RangeFigures takes checks or strategies");
      System.exit(2);
    }
    new Thread(
            null,
            chosen.contains("checks") ? RangeFigures::checks : RangeFigures::strategies,
            "benchmark",
            512L << 20)
        .start();
  }

  private static Program read(String path) {
    return Frontend.read(List.of(ROOT.resolve(path)), null, List.of(), List.of()).program();
  }

  private static void checks() {
    Program thesis = read("benchmarks/inputs/Thesis.java");
    Program jama = read("target/libraries/jama-1.0.3-sources.jar");
    Machine pascal = new Machine(16, true);
    System.out.println("| input | analysis | in the code | remaining | ratio |");
    System.out.println("|---|---|---|---|---|");
    checks(
        "thesis | 16 bits, strict, intervals alone",
        thesis,
        new Settings(pascal, false, Options.DEFAULT));
    checks("thesis | 16 bits, strict", thesis, new Settings(pascal, true, Options.DEFAULT));
    checks("thesis | default", thesis, Settings.JAVA);
    checks("Jama | default", jama, Settings.JAVA);
    checks(
        "Jama | strict",
        jama,
        new Settings(new Machine(Integer.SIZE, true), true, Options.DEFAULT));
  }

  private static void checks(String row, Program program, Settings settings) {
    List<RangeReport> reports =
        new RangeAnalysis(program, Heap.of(program), settings).report(procedure -> true);
    int performed = reports.stream().mapToInt(RangeReport::performed).sum();
    int remaining = reports.stream().mapToInt(report -> report.checks().size()).sum();
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %d | %.1f |%n",
        row,
        performed,
        remaining,
        (double) performed / remaining);
  }

  private static void strategies() {
    List<Strategy> strategies = List.of(Strategy.NESTED, Strategy.WORK_SET);
    Program warmUp = read("target/libraries/jama-1.0.3-sources.jar");
    strategies.forEach(strategy -> measure(warmUp, Heap.of(warmUp), strategy));
    Program program = read("target/libraries/commons-math3-3.6.1-sources.jar");
    Heap heap = Heap.of(program);
    System.out.println("| strategy | edges evaluated | CPU seconds | checks remaining |");
    System.out.println("|---|---|---|---|");
    strategies.forEach(strategy -> System.out.println(measure(program, heap, strategy)));
  }

  private static String measure(Program program, Heap heap, Strategy strategy) {
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    RangeAnalysis analysis =
        new RangeAnalysis(
            program,
            heap,
            new Settings(Machine.JAVA, true, Options.DEFAULT.withStrategy(strategy)));
    int remaining =
        analysis.report(procedure -> true).stream()
            .mapToInt(report -> report.checks().size())
            .sum();
    double seconds = (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9;
    return String.format(
        Locale.ROOT,
        "| %s | %d | %.1f | %d |",
        strategy,
        analysis.evaluations(),
        seconds,
        remaining);
  }
}
