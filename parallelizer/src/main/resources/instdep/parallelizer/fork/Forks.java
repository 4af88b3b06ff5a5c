import java.lang.ref.WeakReference;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.RecursiveAction;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Written by instdep parallelize. Each constant is one place that forks, and decides when. */
final class Forks {
  private static final boolean EAGER = false;

  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private static final long FORK_NANOS = 200_000;

  private final long neverUpTo;

  /** A stale value does no harm, and a volatile one would slow the callers that never fork. */
  private long notUpTo;

  private long lastSize;

  private long lostNanos;

  private long patience = 50;

  private int width = 64 * CORES;

  private Forks(long neverUpTo) {
    this.neverUpTo = neverUpTo;
    notUpTo = neverUpTo;
  }

  /** Whether to fork for work of this size, or of unknown size. */
  boolean pays(long size) {
    return size > notUpTo && mayFork(size);
  }

  boolean pays() {
    return pays(2);
  }

  /** A recursion makes up to 64 tasks a core. Another place adds some only if there are few. */
  private boolean mayFork(long size) {
    Task<?> parent = Worker.task();
    if (parent != null && parent.peers >= (isNested() ? width : 4 * CORES)) {
      return false;
    } else if (parent == null && ForkJoinTask.inForkJoinPool()) {
      return false;
    } else if (isNested()) {
      return true;
    }
    lastSize = size;
    // Tasks would wait for ever on a class that this thread is initializing.
    boolean may = (CORES > 1 || EAGER) && StackWalker.getInstance().walk(
        frames -> frames.noneMatch(frame -> frame.getMethodName().equals("<clinit>")));
    if (!may) {
      settle(FORK_NANOS);
    }
    return may;
  }

  private boolean isNested() {
    return Worker.task() != null && Worker.task().place == this;
  }

  /** Adds up the time that forking loses here, and stops it for 50 to 400 times as long. */
  private synchronized void settle(long nanos) {
    lostNanos = Math.max(0, lostNanos + nanos);
    patience = lostNanos == 0 ? 50 : patience;
    if (lostNanos > 20 * FORK_NANOS && !EAGER) {
      notUpTo = 2 * lastSize;
      CompletableFuture
          .delayedExecutor(patience * lostNanos, TimeUnit.NANOSECONDS, Runnable::run)
          .execute(() -> notUpTo = neverUpTo);
      patience = Math.min(2 * patience, 400);
      lostNanos = 0;
    }
  }

  /** Tests what the tasks need. If the test throws, the original code gets to decide. */
  boolean holds(BooleanSupplier need) {
    long start = System.nanoTime();
    boolean met;
    try {
      met = need.getAsBoolean();
    } catch (RuntimeException e) {
      met = false;
    }
    if (!met) {
      settle(System.nanoTime() - start + FORK_NANOS / 10);
    } else if (!isNested()) {
      lostNanos += System.nanoTime() - start;
    }
    return met;
  }

  /** Tests, at the outermost entry alone, a need that the recursion preserves. */
  boolean holdsOnce(BooleanSupplier need) {
    return isNested() || holds(need);
  }

  /** Runs the tasks side by side, and returns once all have ended. */
  void run(Task<?>... tasks) {
    Task<?> parent = Worker.task();
    for (int i = 0; i < tasks.length; i++) {
      tasks[i].place = this;
      tasks[i].peers = tasks.length * (parent == null ? 1 : parent.peers);
      tasks[i].next = i + 1 < tasks.length ? tasks[i + 1] : null;
    }
    long start = System.nanoTime();
    if (parent == null) {
      Worker.POOL.invoke(ForkJoinTask.adapt(() -> Task.invokeAll(tasks)));
    } else {
      Task.invokeAll(tasks);
    }
    // Waiting is no work, or a busy machine would make every fork seem worth it.
    long work = 0;
    for (Task<?> task : tasks) {
      work += task.workNanos;
    }
    if (parent != null) {
      parent.workNanos += work - (System.nanoTime() - start);
    }
    if (!isNested()) {
      // Tasks much shorter than a fork cost more than they balance.
      width = (int) Math.max(8L * CORES, Math.min(EAGER ? width : work / FORK_NANOS, 64L * CORES));
      settle(FORK_NANOS - work / 2);
    }
  }

  /** Runs the actions side by side, then throws what the earliest of them threw. */
  void all(Action... actions) {
    Task<?>[] tasks = new Task<?>[actions.length];
    for (int i = 0; i < tasks.length; i++) {
      tasks[i] = action(actions[i]);
    }
    run(tasks);
    for (Task<?> task : tasks) {
      task.result();
    }
  }

  /** Cuts the iterations from start up to end, excluded, into slices that run side by side. */
  void split(int start, int end, Slice slice) {
    long size = Math.max(0, (long) end - start);
    Action[] actions = new Action[(int) Math.min(size, 16L * CORES)];
    for (int i = 0; i < actions.length; i++) {
      int from = (int) (start + size * i / actions.length);
      int to = (int) (start + size * (i + 1) / actions.length);
      actions[i] = () -> slice.run(from, to);
    }
    all(actions);
  }

  static <T> Task<T> task(Call<T> call) {
    return new Task<>(call);
  }

  static Task<?> action(Action action) {
    return task(() -> {
      action.run();
      return null;
    });
  }

  /** Each task's share of a reduction, in the order of the original program. */
  static <T> Map<Integer, T> shares() {
    return new ConcurrentSkipListMap<>();
  }

  /** How often a counter steps while it is below the limit; 0 if that is past counting. */
  static int trips(long start, long limit, long step) {
    long trips = step > 0 && start < limit ? (limit - start - 1) / step + 1 : 0;
    return limit - start > 0 && trips <= Integer.MAX_VALUE ? (int) trips : 0;
  }

  static int length(Object array) {
    return array == null ? 0 : Array.getLength(array);
  }

  /** The length of the first row or the last, whichever is longer. */
  static int rowLength(Object[] rows) {
    int last = rows == null ? -1 : rows.length - 1;
    return last < 0 ? 0 : Math.max(length(rows[0]), length(rows[last]));
  }

  static int count(Iterable<?> items) {
    return items instanceof Collection<?> ? ((Collection<?>) items).size() : 0;
  }

  static <T> List<T> snapshot(Iterable<T> items) {
    return new ArrayList<>((Collection<T>) items);
  }

  /** Whether the two are different objects, neither null, that cannot share their contents. */
  static boolean distinct(Object a, Object b) {
    return a != b && a != null && b != null && isPlain(a) && isPlain(b);
  }

  /** Whether an object is surely no view of another. */
  private static boolean isPlain(Object o) {
    Class<?> type = o.getClass();
    return type.getClassLoader() == null
        ? type.isArray() || OWNERS.contains(type.getName())
        : !(o instanceof Collection<?> || o instanceof Map<?, ?>);
  }

  private static final Set<String> OWNERS = Set.of(
      "java.lang.String", "java.lang.StringBuilder", "java.util.Random", "java.util.ArrayList",
      "java.util.LinkedList", "java.util.ArrayDeque", "java.util.HashSet", "java.util.HashMap",
      "java.util.LinkedHashSet", "java.util.LinkedHashMap", "java.util.TreeMap",
      "java.util.ImmutableCollections$List12", "java.util.ImmutableCollections$ListN");

  /** Whether the elements of the containers, and the others, are all different objects. */
  static boolean distinctElements(Object[] containers, Object... others) {
    Seen seen = Seen.none();
    for (Object container : containers) {
      if (!isPlain(container) || !seen.addElements(container)) {
        return false;
      }
    }
    return seen.addElements(others)
        && Arrays.stream(seen.objects, 0, seen.size).allMatch(Forks::isPlain);
  }

  /** Whether nothing is reached twice from the roots, along links and through containers. */
  static boolean isTree(Object[] roots, Link... links) {
    Seen seen = Seen.none();
    boolean tree = seen.addElements(roots);
    Class<?> nodeClass = null;
    for (int i = 0; tree && i < seen.size; i++) {
      Object node = seen.objects[i];
      if (node.getClass() != nodeClass) {
        tree = isPlain(node) && seen.addElements(node);
        nodeClass = elements(node) == null ? node.getClass() : nodeClass;
      }
      for (Link link : links) {
        tree &= seen.add(link.follow(node));
      }
    }
    return tree;
  }

  static <T> Link link(Class<T> owner, Function<T, Object> field) {
    return node -> owner.isInstance(node) ? field.apply(owner.cast(node)) : null;
  }

  /** What an array of objects, a collection or a map holds; null for any other object. */
  private static Object[] elements(Object o) {
    if (o instanceof Map<?, ?>) {
      List<Object> both = new ArrayList<>(((Map<?, ?>) o).keySet());
      both.addAll(((Map<?, ?>) o).values());
      return both.toArray();
    }
    return o instanceof Object[] ? (Object[]) o
        : o instanceof Collection<?> ? ((Collection<?>) o).toArray() : null;
  }

  /** Objects in the order met. Scattering numbers costs far less than scattering references. */
  private static final class Seen {
    private static final ThreadLocal<WeakReference<Seen>> LAST = new ThreadLocal<>();
    private Object[] objects = new Object[16];
    private int[] hashes = new int[16];
    private int[] slots = new int[32];
    private int size;

    /** Takes over the last test's tables if it filled them: new memory costs more than a test. */
    static Seen none() {
      Seen seen = LAST.get() == null ? null : LAST.get().get();
      if (seen == null || seen.size < seen.objects.length / 8) {
        seen = new Seen();
        LAST.set(new WeakReference<>(seen));
      }
      Arrays.fill(seen.slots, 0);
      seen.size = 0;
      return seen;
    }

    /** Adds the object unless it is null, and returns false if it was there. */
    boolean add(Object o) {
      if (o == null) {
        return true;
      }
      if (size == objects.length) {
        objects = Arrays.copyOf(objects, 4 * size);
        hashes = Arrays.copyOf(hashes, 4 * size);
        slots = new int[2 * objects.length];
        for (int i = 0; i < size; i++) {
          enter(i);
        }
      }
      objects[size] = o;
      hashes[size] = System.identityHashCode(o);
      return enter(size++);
    }

    boolean addElements(Object container) {
      Object[] all = elements(container);
      return all == null || Arrays.stream(all).allMatch(this::add);
    }

    private boolean enter(int index) {
      int at = hashes[index] & (slots.length - 1);
      for (; slots[at] != 0; at = (at + 1) & (slots.length - 1)) {
        if (objects[slots[at] - 1] == objects[index]) {
          return false;
        }
      }
      slots[at] = index + 1;
      return true;
    }
  }

  static boolean isInjective(int[] index, int from, int to) {
    int[] sorted = Arrays.stream(index, from, to).toArray();
    Arrays.sort(sorted);
    for (int i = 1; i < sorted.length; i++) {
      if (sorted[i - 1] == sorted[i]) {
        return false;
      }
    }
    return true;
  }

  static boolean neverDecreases(int[] index, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      if (index[i - 1] > index[i]) {
        return false;
      }
    }
    return true;
  }

  interface Action {
    void run() throws Throwable;
  }

  interface Call<T> {
    T call() throws Throwable;
  }

  interface Slice {
    void run(int from, int to) throws Throwable;
  }

  interface Link {
    Object follow(Object node);
  }

  @SuppressWarnings("serial")
  static final class Task<T> extends RecursiveAction {
    private final Call<T> call;
    private Forks place;
    private int peers;
    private long workNanos;
    private Task<?> next;
    private volatile boolean skipped;
    private T value;
    private Throwable failure;

    private Task(Call<T> call) {
      this.call = call;
    }

    @Override
    protected void compute() {
      Worker worker = (Worker) Thread.currentThread();
      Task<?> outer = worker.task;
      worker.task = this;
      workNanos -= System.nanoTime();
      try {
        value = skipped ? null : call.call();
      } catch (Throwable e) {
        failure = e;
        for (Task<?> later = next; later != null; later = later.next) {
          later.skipped = true;
        }
      } finally {
        workNanos += System.nanoTime();
        worker.task = outer;
      }
    }

    /** Returns what the call returned, or throws the very exception that it threw. */
    @SuppressWarnings("unchecked")
    <E extends Throwable> T result() throws E {
      if (failure != null) {
        throw (E) failure;
      }
      return value;
    }
  }

  private static final class Worker extends ForkJoinWorkerThread {
    static final ForkJoinPool POOL =
        new ForkJoinPool(CORES, Worker::new, null, false);
    private Task<?> task;

    Worker(ForkJoinPool pool) {
      super(pool);
    }

    /** The task that this thread is running, or null. */
    static Task<?> task() {
      Thread thread = Thread.currentThread();
      return thread instanceof Worker ? ((Worker) thread).task : null;
    }
  }
}
