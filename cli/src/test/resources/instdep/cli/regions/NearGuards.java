import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.locks.*;
import java.util.stream.*;

/** Locks and waits that cover less, or more, than they seem to. */
class NearGuards {
  static int total;
  int count;
  Object open = new Object();
  final Object gate = new Object();
  final ReentrantLock lock = new ReentrantLock();
  private ExecutorService pool;

  static class Adder {
    synchronized void add() {
      total++;
    }
  }

  static void oneMethodOnTwoMonitors(int n) {
    Adder shared = new Adder();
    IntStream.range(0, n).parallel().forEach(i -> { shared.add(); new Adder().add(); }); // expect region: unknown
  }

  void aLockInAnOpenField(int n, List<Adder> all) {
    IntStream.range(0, n).parallel().forEach(i -> { Adder a = new Adder(); synchronized (open) { all.add(a); } }); // expect region: unordered
  }

  private Object countedGate() {
    count++;
    return gate;
  }

  void beforeTheMonitorIsTaken(int n) {
    IntStream.range(0, n).parallel().forEach(i -> { synchronized (countedGate()) { total++; } }); // expect region: unknown
  }

  void lockedInOneCase(int n) {
    IntStream.range(0, n).parallel().forEach(i -> { switch (i % 2) { case 0: lock.lock(); default: total++; } if (i % 2 == 0) lock.unlock(); }); // expect region: unknown
  }

  static void internedMonitor(int n) {
    IntStream.range(0, n).parallel().forEach(i -> { synchronized (("k" + n).intern()) { total++; } }); // expect region: unknown
  }

  static int joinedText(int n) {
    List<String> log = Collections.synchronizedList(new ArrayList<>());
    return IntStream.range(0, n).parallel().map(i -> { log.add("x"); return String.join(",", log).length(); }).sum(); // expect region: unknown
  }

  private static final ExecutorService ONE = Executors.newSingleThreadExecutor();

  private static Future<?> later(Runnable task) {
    return ONE.submit(task); // expect region: unknown
  }

  static void oneThreadBehindAHelper() throws Exception {
    Future<?> a = later(() -> total++); // expect region: unknown
    Future<?> b = later(() -> total++);
    a.get();
    b.get();
  }

  int waitUnderATest(ExecutorService service, boolean now) throws Exception {
    Future<?> task = service.submit(() -> count = 1); // expect region: unknown
    int seen = 0;
    if (now) {
      task.get();
      seen = count;
    }
    task.get();
    return seen;
  }

  static int halfOfTheFutures(ExecutorService service, int[] a, int n) throws Exception {
    List<Future<?>> all = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      int k = i;
      all.add(service.submit(() -> a[2 * k] = 1)); // expect region: unknown
      all.add(service.submit(() -> a[2 * k + 1] = 1));
    }
    for (int i = 0; i < n; i++) all.get(i).get();
    return a[2 * n - 1];
  }

  int onlyTheLastPool(int[] a) throws Exception {
    for (int i = 0; i < 2; i++) {
      int k = i;
      pool = Executors.newCachedThreadPool();
      pool.execute(() -> a[k] = 1); // expect region: unknown
    }
    pool.awaitTermination(1, TimeUnit.DAYS);
    return a[0];
  }

  int joinedBeforeTheStart() throws Exception {
    Thread[] threads = new Thread[1];
    threads[0] = new Thread(() -> count = 1);
    for (Thread thread : threads) thread.join();
    for (Thread thread : threads) thread.start(); // expect region: unknown
    return count;
  }

  void neverJoined() {
    new Thread(() -> count++).start(); // expect region: race
    new Thread(() -> count--).start();
  }

  static void aViewHasItsOwnMonitor(Map<Integer, Integer> map, int n) {
    IntStream.range(0, n).parallel().forEach(i -> { synchronized (map) { map.put(i, i); } Set<Integer> keys = map.keySet(); synchronized (keys) { keys.remove(i); } }); // expect region: unknown
  }

  void lockSkippedByAThrow(int n) {
    IntStream.range(0, n).parallel().forEach(i -> { try { if (i % 2 == 0) throw new IllegalStateException(); lock.lock(); } catch (IllegalStateException e) {} count++; lock.unlock(); }); // expect region: unknown
  }

  private volatile int at;

  void aSubscriptThatTheStarterChanges(int[] a) throws Exception {
    at = 0;
    Thread thread = new Thread(() -> a[at]++);
    thread.start(); // expect region: unknown
    at = 1;
    a[1]++;
    thread.join();
  }

  static void bothMaySeeOneSize(int[] a) throws Exception {
    Vector<Integer> taken = new Vector<>();
    Runnable work = () -> { int k = taken.size(); taken.add(1); a[k]++; };
    Thread first = new Thread(work);
    Thread second = new Thread(work);
    first.start(); // expect region: unknown
    second.start();
    first.join();
    second.join();
  }

  private void startUnderTheLock() {
    new Thread(() -> { synchronized (this) { count++; } }).start(); // expect region: unknown
    count++;
  }

  synchronized void locked() {
    startUnderTheLock();
  }
}
