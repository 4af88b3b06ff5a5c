import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/** What a loop makes for its tasks, and the containers through which it waits for them. */
public class WorkerObjects {
  static final class Worker extends Thread {
    int result;

    @Override
    public void run() {
      result = 5;
    }
  }

  static int readAfterItsJoin() throws InterruptedException {
    Worker[] all = new Worker[4];
    for (int i = 0; i < all.length; i++) {
      all[i] = new Worker();
      all[i].start(); // expect region: safe
    }
    int sum = 0;
    for (Worker worker : all) {
      worker.join();
      sum += worker.result;
    }
    return sum;
  }

  static int readBeforeItsJoin() throws InterruptedException {
    Worker[] all = new Worker[4];
    for (int i = 0; i < all.length; i++) {
      all[i] = new Worker();
      all[i].start(); // expect region: race
    }
    int sum = 0;
    for (Worker worker : all) {
      sum += worker.result;
      worker.join();
    }
    return sum;
  }

  static int handedToTheNext(ExecutorService pool) throws Exception {
    List<Future<?>> futures = new ArrayList<>();
    int[] previous = new int[1];
    for (int i = 0; i < 4; i++) {
      int[] in = previous;
      int[] out = new int[1];
      futures.add(pool.submit(() -> out[0] = in[0] + 1)); // expect region: race
      previous = out;
    }
    for (Future<?> future : futures) future.get();
    return previous[0];
  }

  static long ownCellAfterItsJoin(int n) throws InterruptedException {
    long[] parts = new long[n];
    Thread[] threads = new Thread[n];
    for (int i = 0; i < n; i++) {
      int own = i;
      threads[i] = new Thread(() -> parts[own] = own);
      threads[i].start(); // expect region: safe
    }
    long sum = 0;
    for (int i = 0; i < n; i++) {
      threads[i].join();
      sum += parts[i];
    }
    return sum;
  }

  static int lastCellAfterTheFirstWait(ExecutorService pool, int[] a) throws Exception {
    List<Future<?>> futures = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      int own = i;
      futures.add(pool.submit(() -> a[own] = 1)); // expect region: race
    }
    int sum = 0;
    for (Future<?> future : futures) {
      future.get();
      sum += a[3];
    }
    return sum;
  }

  static int overwritten(int[] a) throws InterruptedException {
    Thread[] threads = new Thread[2];
    for (int i = 0; i < 4; i++) {
      int own = i;
      threads[i % 2] = new Thread(() -> a[own] = 1);
      threads[i % 2].start(); // expect region: unknown
    }
    for (Thread thread : threads) thread.join();
    return a[0];
  }

  static int removed(ExecutorService pool, int[] a) throws Exception {
    List<Future<?>> futures = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      int own = i;
      futures.add(pool.submit(() -> a[own] = 1)); // expect region: unknown
    }
    futures.remove(0);
    for (Future<?> future : futures) future.get();
    return a[0];
  }

  static int passedOver(ExecutorService pool, int[] a) throws Exception {
    List<Future<?>> futures = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      int own = i;
      futures.add(pool.submit(() -> a[own] = 1)); // expect region: unknown
    }
    for (int i = 0; i < futures.size(); i++) {
      if (i == 0) continue;
      futures.get(i).get();
    }
    return a[0];
  }

  static void oneWaitsForTheOther(ExecutorService pool, int[] a) throws Exception {
    Future<?> first = pool.submit(() -> a[0]++); // expect region: unknown
    Future<?> second = pool.submit(() -> first.get() == null ? 0 : a[0]++);
    first.get();
    second.get();
  }

  static void onOneThread(int[] a) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(1);
    Future<?> first = pool.submit(() -> a[0]++); // expect region: unknown
    Future<?> second = pool.submit(() -> a[0]++);
    first.get();
    second.get();
  }

  static int resultOfItsWait(ExecutorService pool) throws Exception {
    List<Future<int[]>> futures = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      int[] own = new int[1];
      futures.add(pool.submit(() -> own[0]++ > 0 ? null : own)); // expect region: safe
    }
    int sum = 0;
    for (Future<int[]> future : futures) sum += future.get()[0];
    return sum;
  }

  static void gatheredBackwards(ExecutorService pool, int[] a) throws Exception {
    List<Future<?>> futures = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      int own = i;
      futures.add(0, pool.submit(() -> a[own] = 1)); // expect region: unknown
    }
    for (int i = 0; i < futures.size(); i++) {
      futures.get(i).get();
      a[i]++;
    }
  }

  static void oneAtATime(int[] a) throws InterruptedException {
    Thread[] threads = new Thread[4];
    for (int i = 0; i < 4; i++) threads[i] = new Thread(() -> a[0]++);
    for (Thread thread : threads) {
      thread.start(); // expect region: unknown
      thread.join();
    }
  }

  int count;

  void boundLowered(int[] a) throws InterruptedException {
    Thread[] threads = new Thread[count];
    for (int i = 0; i < count; i++) {
      int own = i;
      threads[i] = new Thread(() -> a[own] = 1);
      threads[i].start(); // expect region: unknown
    }
    count--;
    for (int i = 0; i < count; i++) threads[i].join();
    a[count]++;
  }
}
