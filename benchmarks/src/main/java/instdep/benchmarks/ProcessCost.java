package instdep.benchmarks;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/**
 * The wall time of a process, and its peak of resident memory: NaN where Linux does not tell it.
 */
record ProcessCost(double seconds, double gigabytes) {
  /** Runs a command, which must succeed. A script is measured as the program that it ends by. */
  static ProcessCost of(ProcessBuilder command) throws IOException, InterruptedException {
    Path errors = Files.createTempFile("instdep", ".err");
    try {
      long start = System.nanoTime();
      Process process =
          command.redirectOutput(Redirect.DISCARD).redirectError(errors.toFile()).start();
      double peak = Double.NaN;
      while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
        peak = peak(process, peak);
      }
      double seconds = (System.nanoTime() - start) / 1e9;
      if (process.exitValue() != 0) {
        throw new IOException(
            command.command()
                + " failed:\n"
                + new String(Files.readAllBytes(errors), StandardCharsets.UTF_8));
      }
      return new ProcessCost(seconds, peak);
    } finally {
      Files.delete(errors);
    }
  }

  private static double peak(Process process, double before) {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) / (1024.0 * 1024))
          .findFirst()
          .orElse(before);
    } catch (IOException ended) {
      return before;
    }
  }
}
