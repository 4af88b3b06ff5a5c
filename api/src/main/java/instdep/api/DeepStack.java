package instdep.api;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Runs work on a thread with a large stack. The analyses recurse over the nesting of the source,
 * and must not depend on the stack that the caller happens to have.
 */
final class DeepStack<T> extends Thread {
  private static final long STACK_BYTES = 512L << 20;

  private final Supplier<T> work;
  private final CompletableFuture<T> result = new CompletableFuture<>();

  private DeepStack(Supplier<T> work) {
    super(null, null, "instdep", STACK_BYTES);
    this.work = work;
    setDaemon(true);
  }

  /** Returns what the work returns, or throws what it throws. */
  static <T> T call(Supplier<T> work) {
    if (Thread.currentThread() instanceof DeepStack<?>) {
      return work.get();
    }
    DeepStack<T> thread = new DeepStack<>(work);
    thread.start();
    try {
      return thread.result.join();
    } catch (java.util.concurrent.CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  @Override
  public void run() {
    try {
      result.complete(work.get());
    } catch (RuntimeException | Error e) {
      result.completeExceptionally(e);
    }
  }
}
