import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;

/** Shared state is in order only if one guard covers every access. */
public class Guards {
  static final class Account {
    private long balance;

    synchronized void add(long amount) {
      balance += amount;
    }
  }

  private static int global;
  private final Object lock = new Object();
  private final ReentrantLock explicit = new ReentrantLock();
  private long total;
  private volatile boolean found;

  void oneMonitor(int n) {
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: unordered
      synchronized (lock) {
        add(i);
      }
    });
  }

  private void add(int i) {
    total += i;
  }

  void readOutside(int n, long[] out) {
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: race
      synchronized (lock) {
        total += i;
      }
      out[i] = total;
    });
  }

  void aMonitorEach(int n) {
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: race
      synchronized (new Object()) {
        total += i;
      }
    });
  }

  private final Object other = new Object();

  void twoMonitors(int n) {
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: race
      synchronized (lock) {
        total += i;
      }
      synchronized (other) {
        total -= 1;
      }
    });
  }

  private static final class Bumper extends Thread {
    @Override
    public synchronized void run() {
      global++;
    }
  }

  static void eachItsOwnMonitor() throws InterruptedException {
    Bumper first = new Bumper();
    Bumper second = new Bumper();
    first.start(); // expect region: race
    second.start();
    first.join();
    second.join();
  }

  synchronized void heldByTheStarter(int n) {
    IntStream.range(0, n).parallel().forEach(i -> total += i); // expect region: race
  }

  void explicitLock(int n) {
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: unordered
      explicit.lock();
      try {
        total += i;
      } finally {
        explicit.unlock();
      }
    });
  }

  static synchronized void bump() {
    global++;
  }

  static void classMonitor(int n) {
    IntStream.range(0, n).parallel().forEach(i -> bump()); // expect region: unordered
  }

  static void ownMonitors(Account[] accounts, int n) {
    IntStream.range(0, n).parallel().forEach(i -> accounts[i % 4].add(i)); // expect region: unordered
  }

  static List<Integer> guardedList(int n) {
    List<Integer> out = new ArrayList<>();
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: unordered
      synchronized (out) {
        out.add(i);
      }
    });
    return out;
  }

  void flag(int[] a) {
    IntStream.range(0, a.length).parallel().forEach(i -> { // expect region: unordered
      if (a[i] < 0) found = true;
    });
  }

  static long adder(int n) {
    LongAdder sum = new LongAdder();
    ConcurrentLinkedQueue<Integer> queue = new ConcurrentLinkedQueue<>();
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: unordered
      sum.add(i);
      queue.add(i);
    });
    return sum.sum();
  }

  static Map<Integer, List<Integer>> listsInAMap(int n) {
    Map<Integer, List<Integer>> groups = new ConcurrentHashMap<>();
    IntStream.range(0, n).parallel().forEach(i -> groups.computeIfAbsent(i % 2, k -> new ArrayList<>()).add(i)); // expect region: race
    return groups;
  }

  void spinLock(int n) {
    AtomicBoolean busy = new AtomicBoolean();
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: unknown
      while (!busy.compareAndSet(false, true)) {}
      total += i;
      busy.set(false);
    });
  }

  void semaphore(int n, Semaphore one) {
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: unknown
      one.acquireUninterruptibly();
      total += i;
      one.release();
    });
  }

  private static final ReentrantLock TURN = new ReentrantLock();
  private static volatile boolean ready;

  static void lockedSometimes() {
    IntStream.range(0, 99).parallel().forEach(i -> { // expect region: unknown
      if (i > 3) TURN.lock();
      global++;
      if (i > 3) TURN.unlock();
    });
  }

  static void lockBesideItsMonitor() {
    IntStream.range(0, 99).parallel().forEach(i -> { // expect region: unknown
      if (i > 3) {
        TURN.lock();
        global++;
        TURN.unlock();
      } else {
        synchronized (TURN) {
          global++;
        }
      }
    });
  }

  static void streamOfASynchronizedList() {
    List<Integer> all = Collections.synchronizedList(new ArrayList<>());
    IntStream.range(0, 99).parallel().forEach(i -> { // expect region: unknown
      all.add(i);
      all.stream().mapToInt(x -> x).sum();
    });
  }

  static int publishedByAFlag(int[] a) throws InterruptedException {
    Thread writer = new Thread(() -> {
      a[0] = 1;
      ready = true;
    });
    writer.start(); // expect region: unknown
    int seen = ready ? a[0] : 0;
    writer.join();
    return seen;
  }
}
