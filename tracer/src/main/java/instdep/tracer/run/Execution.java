package instdep.tracer.run;

import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One recorded run of a program, on a thread of its own. A JVM has one at a time. */
public final class Execution {
  /** Room for {@link Stack#MAX_DEPTH} activations. Only the part in use takes memory. */
  private static final long STACK_BYTES = 512L << 20;

  /** How long a stopped program has to reach its next probe. */
  private static final long GRACE_MILLIS = 2000;

  private static volatile @Nullable Execution current;

  /** The start of a program. */
  @FunctionalInterface
  public interface Main {
    /** Runs it; what it throws comes wrapped in an {@link InvocationTargetException}. */
    void run() throws ReflectiveOperationException;
  }

  /**
   * What a run came to.
   *
   * @param unseen the library calls whose reads and writes were not recorded
   * @param otherThreads whether code of the sources ran on other threads, unrecorded
   */
  public record Outcome(
      Ending ending, long accesses, List<ProbePoint> unseen, boolean otherThreads) {}

  private final Recorder recorder;
  private final Thread thread;
  private final AtomicReference<@Nullable Halt> halt = new AtomicReference<>();
  private volatile boolean otherThreads;
  private volatile @Nullable RuntimeException failure;
  private boolean recording;

  private Execution(Recorder recorder, Main main) {
    this.recorder = recorder;
    thread = new Thread(null, () -> stop(complete(main)), "main", STACK_BYTES);
    thread.setDaemon(true);
  }

  /** Runs a program whose probes name the points, until it ends or reaches a limit. */
  public static synchronized Outcome run(
      Main main, List<ProbePoint> points, List<Observer> observers, Limits limits) {
    Execution execution =
        new Execution(new Recorder(points, new Observers(observers), limits.accesses()), main);
    current = execution;
    try {
      return execution.await(limits.timeout());
    } finally {
      current = null;
    }
  }

  static @Nullable Execution current() {
    return current;
  }

  private Outcome await(Duration timeout) {
    thread.start();
    try {
      thread.join(Math.max(1, timeout.toMillis()));
      stop(new Halt(Ending.Kind.TIMEOUT, "it was still running when the time was up"));
      thread.join(GRACE_MILLIS);
    } catch (InterruptedException e) {
      stop(new Halt(Ending.Kind.TIMEOUT, "it was interrupted"));
      Thread.currentThread().interrupt();
    }
    synchronized (recorder) {
      if (failure != null) {
        throw new IllegalStateException("the recorder failed", failure);
      }
      return new Outcome(
          Objects.requireNonNull(halt.get()).ending,
          recorder.memory.accesses(),
          recorder.library.unseen(),
          otherThreads);
    }
  }

  private Halt complete(Main main) {
    try {
      main.run();
      return new Halt(Ending.Kind.RETURNED, "it ran to its end");
    } catch (InvocationTargetException e) {
      return thrown(Objects.requireNonNullElse(e.getCause(), e));
    } catch (ReflectiveOperationException | LinkageError | VirtualMachineError | Halt e) {
      return thrown(e);
    }
  }

  private Halt thrown(Throwable thrown) {
    if (thrown instanceof OutOfMemoryError) {
      recorder.memory.forget();
      return new Halt(Ending.Kind.OUT_OF_SPACE, "it ran out of memory");
    }
    Throwable cause =
        thrown instanceof ExceptionInInitializerError e && e.getCause() != null
            ? e.getCause()
            : thrown;
    String place =
        Arrays.stream(cause.getStackTrace())
            .filter(
                frame ->
                    frame.getModuleName() == null
                        && !frame.getClassName().startsWith(Probe.class.getName()))
            .findFirst()
            .map(frame -> " at " + frame.getFileName() + ":" + frame.getLineNumber())
            .orElse("");
    return new Halt(Ending.Kind.THREW, "it threw " + cause + place);
  }

  /** Ends the run, unless it has ended already. */
  void stop(Halt reason) {
    if (halt.compareAndSet(null, reason) && !thread.equals(Thread.currentThread())) {
      thread.interrupt();
    }
  }

  /** Hands an event of the program's thread to the recorder; returns null if it is not recorded. */
  @Nullable Object record(Function<Recorder, Object> event) {
    if (!thread.equals(Thread.currentThread())) {
      otherThreads = true;
      return null;
    }
    if (recording) {
      return null;
    }
    synchronized (recorder) {
      if (halt.get() == null) {
        recording = true;
        try {
          return event.apply(recorder);
        } catch (Halt e) {
          stop(e);
        } catch (OutOfMemoryError e) {
          stop(thrown(e));
        } catch (StackOverflowError e) {
          stop(new Halt(Ending.Kind.OUT_OF_SPACE, "it overflowed its stack"));
        } catch (RuntimeException e) {
          failure = e;
          stop(thrown(e));
        } finally {
          recording = false;
        }
      }
    }
    throw Objects.requireNonNull(halt.get());
  }
}
