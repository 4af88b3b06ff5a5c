package instdep.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/**
 * Times {@code ./instdep} beside {@code javac} on the same sources, as whole processes that take
 * turns, and reports the ratios of their median wall times. Arguments choose among {@code queens},
 * {@code math} and {@code scale}.
 */
public final class AnalysisSpeed {
  private static final Path ROOT = Path.of(System.getProperty("instdep.root", "."));
  private static final Path JDK = Path.of(System.getProperty("java.home"));
  private static final int SCALE = 10;

  private final Path scratch;

  private AnalysisSpeed(Path scratch) {
    this.scratch = scratch;
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    List<String> all = List.of("queens", "math", "scale");
    List<String> chosen = args.length == 0 ? all : List.of(args);
    if (!all.containsAll(chosen)) {
      System.err.println("AnalysisSpeed takes any of " + String.join(", ", all));
      System.exit(2);
    }
    AnalysisSpeed benchmark =
        new AnalysisSpeed(
            Files.createDirectories(ROOT.resolve("benchmarks/target/analysis-speed")));
    // Builds the tool and archives its classes, neither of which is measured.
    seconds(instdep(ROOT.resolve("examples/Queens.java")));
    System.out.printf(
        "Java %s, %d cores%n%n", Runtime.version(), Runtime.getRuntime().availableProcessors());
    System.out.println("| input | runs | instdep | compared with | its time | ratio |");
    System.out.println("|---|---|---|---|---|---|");
    for (String name : chosen) {
      switch (name) {
        case "queens" -> benchmark.queens();
        case "math" -> benchmark.math();
        default -> benchmark.scale();
      }
    }
  }

  private void queens() throws IOException, InterruptedException {
    Path queens = ROOT.resolve("examples/Queens.java");
    compare("Queens.java", instdep(queens), "javac", javac(List.of(queens)), 11);
  }

  private void math() throws IOException, InterruptedException {
    Path sources = scratch.resolve("math");
    List<Path> files =
        extract("commons-math3-3.6.1-sources.jar", sources, UnaryOperator.identity());
    compare("commons-math3", instdep(sources), "javac", javac(files), 3);
  }

  /** Copies of one library under other package names are as hard, line for line, as the library. */
  private void scale() throws IOException, InterruptedException {
    Path copies = scratch.resolve("copies");
    for (int i = 0; i < SCALE; i++) {
      String name = "Jama" + i;
      extract(
          "jama-1.0.3-sources.jar",
          copies.resolve(name),
          text -> text.replaceAll("\\bJama\\b", name));
    }
    compare(
        SCALE + " copies of Jama",
        instdep(copies),
        "instdep on one copy",
        instdep(copies.resolve("Jama0")),
        3);
  }

  private static void compare(
      String input, ProcessBuilder measured, String other, ProcessBuilder reference, int runs)
      throws IOException, InterruptedException {
    double[] ours = new double[runs];
    double[] theirs = new double[runs];
    for (int i = 0; i < runs; i++) {
      ours[i] = seconds(measured);
      theirs[i] = seconds(reference);
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %d | %.2f s | %s | %.2f s | %.2f |%n",
        input,
        runs,
        median(ours),
        other,
        median(theirs),
        median(ours) / median(theirs));
  }

  private static double median(double[] times) {
    return Arrays.stream(times).sorted().toArray()[times.length / 2];
  }

  private static double seconds(ProcessBuilder command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process = command.redirectOutput(Redirect.DISCARD).start();
    String errors = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(command.command() + " failed:\n" + errors);
    }
    return (System.nanoTime() - start) / 1e9;
  }

  private static ProcessBuilder instdep(Path input) {
    ProcessBuilder command =
        new ProcessBuilder(ROOT.resolve("instdep").toString(), input.toString());
    command.environment().put("JAVA_HOME", JDK.toString());
    command.environment().merge("INSTDEP_OPTS", "-Xmx2g", (given, heap) -> heap + " " + given);
    return command;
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

  /** Writes a library's sources, edited byte for byte, into a directory. */
  private static List<Path> extract(String library, Path directory, UnaryOperator<String> edit)
      throws IOException {
    List<Path> files = new ArrayList<>();
    try (ZipFile jar = new ZipFile(ROOT.resolve("target/libraries").resolve(library).toFile())) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        Path file = directory.resolve(entry.getName()).normalize();
        if (entry.getName().endsWith(".java") && file.startsWith(directory.normalize())) {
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
