package instdep.benchmarks;

import instdep.analysis.heap.Heap;
import instdep.frontend.Frontend;
import instdep.invariants.contents.ArrayContents;
import instdep.model.Procedure;
import instdep.model.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Times the array-content analysis on each of the 29 programs of Perrelle's thesis. */
public final class ContentSpeed {
  private static final Path SOURCE =
      Path.of(
          System.getProperty("instdep.root", "."),
          "invariants/src/test/resources/contents/Classics.java");
  private static final int RUNS = 9;

  private ContentSpeed() {}

  /**
   * Prints the time of each program's first analysis, in a cold JVM, and the median of later ones.
   */
  public static void main(String[] args) throws IOException {
    Program program = Frontend.lower(SOURCE.toString(), Files.readString(SOURCE));
    Heap heap = Heap.of(program);
    List<Procedure> methods =
        program.procedures().stream()
            .filter(procedure -> procedure.kind() == Procedure.Kind.METHOD)
            .toList();
    double[][] millis = new double[methods.size()][RUNS + 1];
    for (int run = 0; run <= RUNS; run++) {
      for (int i = 0; i < methods.size(); i++) {
        long start = System.nanoTime();
        ArrayContents.of(program, heap).describe(methods.get(i)).atExit();
        millis[i][run] = (System.nanoTime() - start) / 1e6;
      }
    }
    System.out.printf(Locale.ROOT, "%2s %-28s %9s %9s%n", "", "program", "first ms", "median ms");
    for (int i = 0; i < methods.size(); i++) {
      Arrays.sort(millis[i], 1, RUNS + 1);
      System.out.printf(
          Locale.ROOT,
          "%2d %-28s %9.1f %9.1f%n",
          i + 1,
          methods.get(i).name(),
          millis[i][0],
          millis[i][1 + RUNS / 2]);
    }
  }
}
