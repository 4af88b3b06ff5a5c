import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.IntStream;

/** A guard orders what a task did before it, and not what the task does afterwards. */
public class Handovers {
  static final class Box {
    int value;

    Box(int value) {
      this.value = value;
    }

    Box(Queue<Box> registry) {
      registry.add(this);
      value = 1;
    }
  }

  static int filledLate(int n) {
    Queue<Box> boxes = new ConcurrentLinkedQueue<>();
    return IntStream.range(0, n).parallel().map(i -> { // expect region: unknown
      Box box = new Box(0);
      boxes.add(box);
      box.value = i;
      return boxes.peek().value;
    }).sum();
  }

  static int filledFirst(int n) {
    Queue<Box> boxes = new ConcurrentLinkedQueue<>();
    return IntStream.range(0, n).parallel().map(i -> { // expect region: unordered
      Box box = new Box(0);
      box.value = i;
      boxes.add(box);
      return boxes.peek().value;
    }).sum();
  }

  static void filledLateButNotTaken(int n) {
    Queue<Box> boxes = new ConcurrentLinkedQueue<>();
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: unordered
      Box box = new Box(0);
      boxes.add(box);
      box.value = i;
    });
  }

  static int leakedByItsConstructor(ExecutorService pool) throws Exception {
    Queue<Box> boxes = new ConcurrentLinkedQueue<>();
    Future<?> made = pool.submit(() -> new Box(boxes)); // expect region: unknown
    Box first = boxes.peek();
    int seen = first == null ? 0 : first.value;
    made.get();
    return seen;
  }

  static int madeOnDemand(int n) {
    Map<Integer, Box> boxes = new ConcurrentHashMap<>();
    return IntStream.range(0, n).parallel() // expect region: unordered
        .map(i -> boxes.computeIfAbsent(i % 3, key -> new Box(key)).value).sum();
  }

  private volatile int[] early;
  private int[] guarded;
  private boolean ready;
  private int scale;

  private int[] publishedEarly() {
    if (early == null) {
      int[] table = new int[1];
      early = table;
      table[0] = 7;
    }
    return early;
  }

  private synchronized int[] filledUnderTheMonitor() {
    if (guarded == null) {
      guarded = new int[1];
      guarded[0] = 7;
    }
    return guarded;
  }

  private synchronized void prepare() {
    if (!ready) {
      scale = 7;
      ready = true;
    }
  }

  void onFirstUse(int n) {
    IntStream.range(0, n).parallel().map(i -> publishedEarly()[0]).sum(); // expect region: unknown
    IntStream.range(0, n).parallel().map(i -> filledUnderTheMonitor()[0]).sum(); // expect region: unordered
  }

  int prepared(int n) {
    return IntStream.range(0, n).parallel().map(i -> { // expect region: unknown
      prepare();
      return i * scale;
    }).sum();
  }

  private long total;

  void theLastTaskAddsUp(int n) {
    AtomicInteger left = new AtomicInteger(n);
    int[] parts = new int[n];
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: unknown
      parts[i] = i;
      if (left.decrementAndGet() == 0) {
        for (int j = 0; j < n; j++) {
          total += parts[j];
        }
      }
    });
  }

  static void aTestThatOrdersNothing(List<String> words) {
    Set<String> seen = ConcurrentHashMap.newKeySet();
    List<String> distinct = new ArrayList<>();
    words.parallelStream().forEach(word -> { // expect region: race
      if (seen.add(word)) {
        distinct.add(word);
      }
    });
  }

  void underTheLockOfOneKey(int n) {
    ConcurrentHashMap<Integer, Long> last = new ConcurrentHashMap<>();
    IntStream.range(0, n).parallel().forEach(i -> last.compute(1, (key, old) -> total++)); // expect region: unknown
  }

  void inAnArgument(int n) {
    Queue<Long> tickets = new ConcurrentLinkedQueue<>();
    IntStream.range(0, n).parallel().forEach(i -> tickets.add(total++)); // expect region: race
  }

  private final Lock shared = new ReentrantReadWriteLock().readLock();
  private final Lock exclusive = new ReentrantLock();

  void underAReadLock(int n) {
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: unknown
      shared.lock();
      total++;
      shared.unlock();
    });
  }

  void underAnExclusiveLock(int n) {
    IntStream.range(0, n).parallel().forEach(i -> { // expect region: unordered
      exclusive.lock();
      total++;
      exclusive.unlock();
    });
  }
}
