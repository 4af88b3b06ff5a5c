package instdep.distribution;

import instdep.cli.Main;
import java.io.OutputStream;
import java.nio.file.Path;

/** Runs the common commands once, so that the JVM can archive the classes that they load. */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes the directory of the examples. */
  public static void main(String[] args) {
    String queens = Path.of(args[0], "Queens.java").toString();
    run(queens);
    run(queens, "--format", "json");
    run(args[0], "--summary");
    run("automaton", queens);
    run(Path.of(args[0], "MergeSort.java").toString());
    run(Path.of(args[0], "TreeUpdate.java").toString());
  }

  private static void run(String... args) {
    new Main(OutputStream.nullOutputStream(), OutputStream.nullOutputStream()).run(args);
  }
}
