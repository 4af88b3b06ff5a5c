package instdep.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Times {@code ./instdep} beside {@code javac} on the same sources, as whole processes that take
 * turns, and reports the ratios of their median wall times with the bound that each is meant to
 * keep. Arguments choose among {@code queens}, {@code math} and {@code scale}; {@code base}, which
 * takes minutes, runs only if it is named.
 */
public final class AnalysisSpeed {
  private static final Path ROOT = Path.of(System.getProperty("instdep.root", "."));
  private static final Path JDK = Path.of(System.getProperty("java.home"));
  private static final int SCALE = 10;
  private static final String METHOD = "LUDecomposition.getL";

  private final Path scratch;

  /** The runs of one command. */
  private record Series(List<ProcessCost> runs) {
    double median(ToDoubleFunction<ProcessCost> figure) {
      return runs.stream().mapToDouble(figure).sorted().toArray()[runs.size() / 2];
    }
  }

  private AnalysisSpeed(Path scratch) {
    this.scratch = scratch;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    List<String> all = List.of("queens", "math", "scale");
    List<String> chosen = args.length == 0 ? all : List.of(args);
    if (!chosen.stream().allMatch(name -> all.contains(name) || name.equals("base"))) {
      System.err.println("AnalysisSpeed takes any of " + String.join(", ", all) + ", base");
      System.exit(2);
    }
    AnalysisSpeed benchmark =
        new AnalysisSpeed(
            Files.createDirectories(ROOT.resolve("benchmarks/target/analysis-speed")));
    // Builds the tool and archives its classes, neither of which is measured.
    ProcessCost.of(instdep(ROOT.resolve("examples/Queens.java")));
    System.out.printf(
        "Java %s, %d cores%n%n", Runtime.version(), Runtime.getRuntime().availableProcessors());
    System.out.println("| input | runs | instdep | compared with | its figure | ratio | aim |");
    System.out.println("|---|---|---|---|---|---|---|");
    for (String name : chosen) {
      switch (name) {
        case "queens" -> benchmark.queens();
        case "math" -> benchmark.math();
        case "base" -> benchmark.base();
        default -> benchmark.scale();
      }
    }
  }

  private void queens() throws IOException, InterruptedException {
    Path queens = ROOT.resolve("examples/Queens.java");
    List<Series> runs = inTurn(11, List.of(instdep(queens), javac(List.of(queens))));
    time("Queens.java", runs.get(0), "javac", runs.get(1), 1);
  }

  private void math() throws IOException, InterruptedException {
    Path sources = scratch.resolve("math");
    List<Path> files =
        extract(library("commons-math3-3.6.1-sources.jar"), "", sources, UnaryOperator.identity());
    List<Series> runs =
        inTurn(
            3,
            List.of(
                javac(files),
                inHeap("1g", instdep(sources, "--summary")),
                inHeap("1g", instdep(sources, "--format", "json")),
                inHeap("1g", instdep(sources, "--method", METHOD))));
    time("commons-math3, summary", runs.get(1), "javac", runs.get(0), 1.5);
    time("commons-math3, JSON", runs.get(2), "javac", runs.get(0), 2);
    time("commons-math3, one method", runs.get(3), "javac", runs.get(0), 0.5);
  }

  /** Copies of one library under other package names are as hard, line for line, as the library. */
  private void scale() throws IOException, InterruptedException {
    Path copies = scratch.resolve("copies");
    for (int i = 0; i < SCALE; i++) {
      String name = "Jama" + i;
      extract(
          library("jama-1.0.3-sources.jar"),
          "",
          copies.resolve(name),
          text -> text.replaceAll("\\bJama\\b", name));
    }
    List<Series> runs = inTurn(3, List.of(instdep(copies), instdep(copies.resolve("Jama0"))));
    String input = SCALE + " copies of Jama";
    time(input, runs.get(0), "one copy", runs.get(1), 12);
    row(
        input + ", memory",
        runs.get(0),
        ProcessCost::gigabytes,
        "GB",
        "one copy",
        runs.get(1).median(ProcessCost::gigabytes),
        12);
  }

  /** The sources of java.base, from this JDK or from the archive that JDK_SOURCES names. */
  private void base() throws IOException, InterruptedException {
    Path archive =
        Path.of(System.getenv().getOrDefault("JDK_SOURCES", JDK.resolve("lib/src.zip").toString()));
    extract(archive, "java.base/", scratch, UnaryOperator.identity());
    Series run = inTurn(1, List.of(instdep(scratch.resolve("java.base"), "--summary"))).get(0);
    row("java.base, summary", run, ProcessCost::seconds, "s", "a limit", 120, 1);
    row("java.base, memory", run, ProcessCost::gigabytes, "GB", "a limit", 3, 1);
  }

  private static List<Series> inTurn(int rounds, List<ProcessBuilder> commands)
      throws IOException, InterruptedException {
    List<Series> all = commands.stream().map(command -> new Series(new ArrayList<>())).toList();
    for (int round = 0; round < rounds; round++) {
      for (int i = 0; i < commands.size(); i++) {
        all.get(i).runs().add(ProcessCost.of(commands.get(i)));
      }
    }
    return all;
  }

  private static void time(String input, Series ours, String other, Series theirs, double aim) {
    row(input, ours, ProcessCost::seconds, "s", other, theirs.median(ProcessCost::seconds), aim);
  }

  private static void row(
      String input,
      Series ours,
      ToDoubleFunction<ProcessCost> figure,
      String unit,
      String other,
      double reference,
      double aim) {
    double median = ours.median(figure);
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %.2f %s | %s | %.2f %s | %.2f | %.1f |%n",
        input,
        ours.runs().size(),
        median,
        unit,
        other,
        reference,
        unit,
        median / reference,
        aim);
  }

  private static ProcessBuilder instdep(Path input, String... options) {
    ProcessBuilder command =
        new ProcessBuilder(ROOT.resolve("instdep").toString(), input.toString());
    command.command().addAll(List.of(options));
    command.environment().put("JAVA_HOME", JDK.toString());
    return command;
  }

  private static ProcessBuilder inHeap(String size, ProcessBuilder instdep) {
    instdep.environment().merge("INSTDEP_OPTS", "-Xmx" + size, (given, heap) -> heap + " " + given);
    return instdep;
  }

  private static Path library(String name) {
    return ROOT.resolve("target/libraries").resolve(name);
  }

  private ProcessBuilder javac(List<Path> files) {
    List<String> command =
        new ArrayList<>(
            List.of(
                JDK.resolve("bin/javac").toString(),
                "-J-Xmx2g",
                "-nowarn",
                "-encoding",
                "ISO-8859-1",
                "-d",
                "classes"));
    files.forEach(file -> command.add(scratch.relativize(file).toString()));
    return new ProcessBuilder(command).directory(scratch.toFile());
  }

  /** Writes an archive's sources under a prefix, edited byte for byte, into a directory. */
  private static List<Path> extract(
      Path archive, String prefix, Path directory, UnaryOperator<String> edit) throws IOException {
    List<Path> files = new ArrayList<>();
    try (ZipFile jar = new ZipFile(archive.toFile())) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        Path file = directory.resolve(entry.getName()).normalize();
        if (entry.getName().startsWith(prefix)
            && entry.getName().endsWith(".java")
            && file.startsWith(directory.normalize())) {
          Files.createDirectories(file.getParent());
          try (InputStream in = jar.getInputStream(entry)) {
            String text = new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
            files.add(Files.writeString(file, edit.apply(text), StandardCharsets.ISO_8859_1));
          }
        }
      }
    }
    return files;
  }
}
