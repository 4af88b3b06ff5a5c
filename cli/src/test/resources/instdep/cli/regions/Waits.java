import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RecursiveAction;
import java.util.concurrent.TimeUnit;

/** A task runs beside all that comes between its start and the wait for it. */
public class Waits {
  static final class Worker extends Thread {
    private final int[] a;
    private final int from;
    private final int to;
    long sum;

    Worker(int[] a, int from, int to) {
      this.a = a;
      this.from = from;
      this.to = to;
    }

    @Override
    public void run() {
      for (int i = from; i < to; i++) sum += a[i];
    }
  }

  static final class Scale extends RecursiveAction {
    private double[] a;
    private int lo;
    private int hi;

    Scale(double[] a, int lo, int hi) {
      this.a = a;
      this.lo = lo;
      this.hi = hi;
    }

    @Override
    protected void compute() {
      if (hi - lo < 100) {
        for (int i = lo; i <= hi; i++) a[i] *= 2;
        return;
      }
      int mid = (lo + hi) / 2;
      Scale left = new Scale(a, lo, mid);
      Scale right = new Scale(a, mid + 1, hi);
      left.fork(); // expect region: safe
      right.fork();
      right.join();
      left.join();
    }
  }

  private int count;

  static long workers(int[] a) throws InterruptedException {
    Worker low = new Worker(a, 0, a.length / 2);
    Worker high = new Worker(a, a.length / 2, a.length);
    low.start(); // expect region: safe
    high.start();
    low.join();
    high.join();
    return low.sum + high.sum;
  }

  static long readTooSoon(int[] a) throws InterruptedException {
    Worker all = new Worker(a, 0, a.length);
    all.start(); // expect region: race
    long sum = all.sum;
    all.join();
    return sum;
  }

  void oneAfterTheOther() throws InterruptedException {
    Thread first = new Thread(() -> count++);
    first.start(); // expect region: safe
    first.join();
    Thread second = new Thread(() -> count++);
    second.start(); // expect region: safe
    second.join();
  }

  void neverJoined() {
    new Thread(() -> count++).start(); // expect region: unknown
  }

  void joinedSometimes(boolean wait) throws InterruptedException {
    Thread thread = new Thread(() -> count++);
    thread.start(); // expect region: unknown
    if (wait) thread.join();
  }

  void madeThenStarted() throws InterruptedException {
    Thread[] threads = new Thread[4];
    for (int t = 0; t < 4; t++) threads[t] = new Thread(() -> count++);
    for (Thread thread : threads) thread.start(); // expect region: race
    for (int t = 0; t < 4; t++) threads[t].join();
  }

  static void firstIsNotJoined(int[] a) throws InterruptedException {
    Thread[] threads = new Thread[4];
    for (int t = 0; t < 4; t++) {
      int own = t;
      threads[t] = new Thread(() -> a[own]++);
      threads[t].start(); // expect region: unknown
    }
    for (int t = 1; t < 4; t++) threads[t].join();
  }

  static void callables(ExecutorService pool, int[] a) throws InterruptedException {
    List<Callable<Integer>> jobs = new ArrayList<>();
    for (int i = 0; i < a.length; i++) {
      int own = i;
      jobs.add(() -> a[own]++);
    }
    pool.invokeAll(jobs); // expect region: safe
  }

  static List<Integer> untilTermination(int n) throws InterruptedException {
    List<Integer> out = new ArrayList<>();
    ExecutorService pool = Executors.newFixedThreadPool(4);
    for (int i = 0; i < n; i++) {
      int own = i;
      pool.execute(() -> out.add(own)); // expect region: race
    }
    pool.shutdown();
    pool.awaitTermination(1, TimeUnit.HOURS);
    return out;
  }

  void oneThread(int n) throws InterruptedException {
    ExecutorService pool = Executors.newSingleThreadExecutor();
    for (int i = 0; i < n; i++) pool.execute(() -> count++); // expect region: unknown
    pool.shutdown();
    pool.awaitTermination(1, TimeUnit.HOURS);
  }

  static int readAfterTheLoop(ExecutorService pool, int[] a) throws InterruptedException {
    for (int i = 0; i < a.length; i++) {
      int own = i;
      pool.execute(() -> a[own]++); // expect region: race
    }
    int first = a[0];
    pool.shutdown();
    pool.awaitTermination(1, TimeUnit.HOURS);
    return first;
  }

  static void futures(int[] a) {
    List<CompletableFuture<Void>> all = new ArrayList<>();
    for (int i = 0; i < a.length; i++) {
      int own = i;
      all.add(CompletableFuture.runAsync(() -> a[own] = own)); // expect region: safe
    }
    CompletableFuture.allOf(all.toArray(new CompletableFuture<?>[0])).join();
  }

  int bothCount() {
    CompletableFuture<Integer> first = CompletableFuture.supplyAsync(() -> count++); // expect region: race
    CompletableFuture<Integer> second = CompletableFuture.supplyAsync(() -> count++);
    return first.join() + second.join();
  }
}
