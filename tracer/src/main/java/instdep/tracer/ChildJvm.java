package instdep.tracer;

import instdep.api.InstdepException;
import instdep.tracer.check.Report;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs a check in a JVM of its own, so that nothing the program does can harm the caller. The child
 * analyses the sources too, and tests each event as it happens: no trace is stored or sent.
 */
public final class ChildJvm {
  private static final long STACK_BYTES = 512L << 20;

  private static final Duration HOOK_TIME = Duration.ofSeconds(2);

  private ChildJvm() {}

  /**
   * Carries out the request. The program reads this JVM's standard input, and all that it prints
   * goes to {@code output}.
   *
   * @throws InstdepException if the sources cannot be run
   */
  public static Report check(Request request, Writer output) throws IOException {
    Path directory = Files.createTempDirectory("instdep-check");
    Path question = directory.resolve("request");
    Path answer = directory.resolve("report");
    try {
      write(question, request);
      int status = run(question, answer, output);
      if (!Files.exists(answer)) {
        throw new InstdepException(
            "the program ended its JVM with status " + status + " in a way that left no report");
      }
      Object result = read(answer);
      if (result instanceof InstdepException refusal) {
        throw refusal;
      }
      if (result instanceof Throwable failure) {
        throw new IllegalStateException("the check failed", failure);
      }
      return (Report) result;
    } finally {
      for (Path path : List.of(question, answer, directory)) {
        Files.deleteIfExists(path);
      }
    }
  }

  private static int run(Path question, Path answer, Writer output) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    ProcessBuilder builder =
        new ProcessBuilder(
            java,
            "-XX:+UseSerialGC",
            "-Xmx" + Runtime.getRuntime().maxMemory() / 1024 + "k",
            "-cp",
            System.getProperty("java.class.path"),
            ChildJvm.class.getName(),
            question.toString(),
            answer.toString());
    Process child =
        builder.redirectInput(ProcessBuilder.Redirect.INHERIT).redirectErrorStream(true).start();
    try (Reader printed =
        new InputStreamReader(
            child.getInputStream(), Charset.forName(System.getProperty("native.encoding")))) {
      char[] buffer = new char[8192];
      for (int count = printed.read(buffer); count >= 0; count = printed.read(buffer)) {
        output.write(buffer, 0, count);
        output.flush();
      }
      return child.onExit().join().exitValue();
    } finally {
      child.destroyForcibly();
    }
  }

  /** The child: reads the request from the first file, and writes the result to the second. */
  public static void main(String[] files) throws IOException {
    ProcessHandle.current().parent().ifPresent(parent -> haltAfter(() -> parent.onExit().join()));
    Request request = (Request) read(Path.of(files[0]));
    Object result =
        CompletableFuture.<Object>supplyAsync(
                () -> Checker.check(request),
                work -> new Thread(null, work, "instdep", STACK_BYTES).start())
            .exceptionally(failure -> Objects.requireNonNullElse(failure.getCause(), failure))
            .join();
    write(Path.of(files[1]), result);
    System.out.flush();
    // The program's threads and shutdown hooks could keep the JVM alive for ever.
    haltAfter(() -> LockSupport.parkNanos(HOOK_TIME.toNanos()));
    System.exit(0);
  }

  private static void haltAfter(Runnable wait) {
    Thread watchdog =
        new Thread(
            () -> {
              wait.run();
              Runtime.getRuntime().halt(0);
            });
    watchdog.setDaemon(true);
    watchdog.start();
  }

  private static void write(Path file, Object value) throws IOException {
    try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(file))) {
      out.writeObject(value);
    }
  }

  private static Object read(Path file) throws IOException {
    try (ObjectInputStream in = new ObjectInputStream(Files.newInputStream(file))) {
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException("cannot read " + file, e);
    }
  }
}
