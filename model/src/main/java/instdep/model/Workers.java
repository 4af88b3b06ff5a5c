package instdep.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Runs work on all cores, on threads whose stacks suffice for the deepest tree that is accepted.
 */
public final class Workers {
  private static final long STACK_BYTES = 512L << 20;

  private Workers() {}

  /**
   * Applies a function to every item, and returns the results in the items' order. If it throws, no
   * further item is started, and the caller gets what the earliest item threw.
   */
  public static <T, R> List<R> map(List<T> items, Function<? super T, ? extends R> function) {
    int count = items.size();
    AtomicReferenceArray<R> results = new AtomicReferenceArray<>(count);
    AtomicReferenceArray<Throwable> failures = new AtomicReferenceArray<>(count);
    AtomicInteger next = new AtomicInteger();
    runOnThreads(
        Math.min(count, Runtime.getRuntime().availableProcessors()),
        () -> {
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            try {
              results.set(i, function.apply(items.get(i)));
            } catch (RuntimeException | Error e) {
              failures.set(i, e);
              next.set(count);
            }
          }
        });
    List<R> ordered = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      if (failures.get(i) instanceof RuntimeException e) {
        throw e;
      } else if (failures.get(i) instanceof Error e) {
        throw e;
      }
      ordered.add(results.get(i));
    }
    return Collections.unmodifiableList(ordered);
  }

  /**
   * As {@link #map}, but starts with the largest items, so that no long one is left to run alone at
   * the end. Of several failures the caller gets the earliest in that order.
   */
  public static <T, R> List<R> largestFirst(
      List<T> items, ToIntFunction<? super T> size, Function<? super T, ? extends R> function) {
    int[] sizes = items.stream().mapToInt(size).toArray();
    List<Integer> order =
        IntStream.range(0, sizes.length)
            .boxed()
            .sorted(Comparator.comparingInt(i -> -sizes[i]))
            .toList();
    List<R> results = map(order, i -> function.apply(items.get(i)));
    List<R> ordered = new ArrayList<>(results);
    for (int i = 0; i < sizes.length; i++) {
      ordered.set(order.get(i), results.get(i));
    }
    return Collections.unmodifiableList(ordered);
  }

  /** Computes one value on a deep stack. */
  public static <R> R call(Supplier<R> task) {
    return map(List.of(task), Supplier::get).get(0);
  }

  /** The results of two tasks. */
  public record Both<A, B>(A first, B second) {}

  /** Runs two tasks side by side. If both throw, the caller gets what the first threw. */
  public static <A, B> Both<A, B> both(Supplier<A> first, Supplier<B> second) {
    AtomicReference<A> a = new AtomicReference<>();
    AtomicReference<B> b = new AtomicReference<>();
    map(
        List.<Supplier<Boolean>>of(
            () -> a.compareAndSet(null, first.get()), () -> b.compareAndSet(null, second.get())),
        Supplier::get);
    return new Both<>(Objects.requireNonNull(a.get()), Objects.requireNonNull(b.get()));
  }

  private static void runOnThreads(int count, Runnable work) {
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Thread thread = new Thread(null, work, "instdep-worker-" + i, STACK_BYTES);
      thread.setDaemon(true);
      thread.start();
      threads.add(thread);
    }
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
