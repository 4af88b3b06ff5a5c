package instdep.tracer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/** Lends standard output to one running program at a time. */
final class Console {
  private Console() {}

  /** What the work prints. */
  static synchronized String capture(Runnable work) {
    PrintStream original = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, UTF_8));
    try {
      work.run();
    } finally {
      System.setOut(original);
    }
    return printed.toString(UTF_8);
  }
}
