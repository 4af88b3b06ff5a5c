import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** A program's own helpers stand for the constructs that they wrap, and for nothing more. */
public class ThroughHelpers {
  private static final ForkJoinPool POOL = new ForkJoinPool();

  static Future<?> submit(Runnable task) {
    return POOL.submit(task); // expect region: unknown
  }

  private static java.util.concurrent.ExecutorService chosen = POOL;

  static Future<?> submitToLivePool(Runnable task) {
    if (chosen.isShutdown() || chosen.isTerminated()) chosen = POOL;
    return chosen.submit(task); // expect region: unknown
  }

  static void twoOnALivePool(int[] cells) throws Exception {
    Future<?> first = submitToLivePool(() -> cells[0]++); // expect region: race
    Future<?> second = submitToLivePool(() -> cells[0]++);
    first.get();
    second.get();
  }

  static void waitForAll(Future<?>[] futures) throws Exception {
    int size = futures.length;
    for (int j = 0; j < size; j++) futures[j].get();
  }

  static void waitForMost(Future<?>[] futures) throws Exception {
    for (int j = 1; j < futures.length; j++) futures[j].get();
  }

  static void loopFor(int from, int to, IntConsumer body) {
    try {
      POOL.submit(() -> // expect region: safe
          IntStream.range(from, to).parallel().forEach(body)).get(); // expect region: unknown
    } catch (InterruptedException | ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }

  static void parts(int[] a, int n) throws Exception {
    Future<?>[] futures = new Future<?>[n];
    for (int p = 0; p < n; p++) {
      int from = 4 * p;
      futures[p] = submit(() -> { for (int i = from; i < from + 4; i++) a[i]++; }); // expect region: safe
    }
    waitForAll(futures);
  }

  static void partsThatMeet(int[] a, int n) throws Exception {
    Future<?>[] futures = new Future<?>[n];
    for (int p = 0; p < n; p++) {
      int from = 4 * p;
      futures[p] = submit(() -> { for (int i = from; i <= from + 4; i++) a[i]++; }); // expect region: race
    }
    waitForAll(futures);
  }

  static void oneLeftRunning(int[] a, int n) throws Exception {
    Future<?>[] futures = new Future<?>[n];
    for (int p = 0; p < n; p++) {
      int own = p;
      futures[p] = submit(() -> a[own]++); // expect region: unknown
    }
    waitForMost(futures);
  }

  static void cells(int[] a) {
    loopFor(0, a.length, i -> a[i]++); // expect region: safe
    loopFor(1, a.length, i -> a[i] += a[i - 1]); // expect region: race
  }
}
