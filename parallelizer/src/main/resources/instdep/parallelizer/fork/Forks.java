import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Written by instdep parallelize. Each constant is one site that forks, and decides when. */
final class Forks {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private static final long MAX_LOSS_NANOS = 2_000_000;

  /** Threads that share code which is still being profiled slow each other, and the compiler. */
  private static final long WARM_UP_NANOS = 20_000_000;

  /** Sites that lose try again one after the other, so that many together lose no more than one. */
  private static final AtomicLong NEXT_TRY = new AtomicLong(System.nanoTime());

  private final long neverUpTo;

  /** A stale value does no harm, and a volatile one would slow the callers that never fork. */
  private long notUpTo;

  /** The work that must still pass here before a first fork could repay its linking and compiling. */
  private long untilFirst;

  private long lastSize;

  private volatile long firstFork;

  private long lostNanos;

  private long patience = 16;

  private long testNanos;

  private int pauses;

  private Forks(long neverUpTo, long untilFirst) {
    this.neverUpTo = neverUpTo;
    this.untilFirst = untilFirst;
    notUpTo = CORES > 1 ? neverUpTo : Long.MAX_VALUE;
  }

  /** Whether to fork for work of this size. */
  boolean pays(long size) {
    return size > notUpTo && hasRoom(size);
  }

  /** Whether to fork for work of unknown size. */
  boolean pays() {
    return pays(2);
  }

  /** A recursion makes up to 64 tasks a core. Another site adds some only if there are few. */
  private boolean hasRoom(long size) {
    if (untilFirst > 0 && (untilFirst -= size) > 0) {
      return false;
    }
    Job around = Job.CURRENT.get();
    if (lastSize != size && (around == null || around.site != this)) {
      lastSize = size;
    }
    return around == null
        ? !ForkJoinTask.inForkJoinPool()
        : around.peers < (around.site == this ? 64 : 4) * CORES;
  }

  /** For how long the callers still work alone here. */
  private long coldNanos() {
    if (firstFork == 0) {
      firstFork = System.nanoTime();
    }
    return WARM_UP_NANOS - (System.nanoTime() - firstFork);
  }

  /** Adds up the time that forking loses here, and pauses it for 16 to 1,024 times as long. */
  private synchronized void settle(long nanos) {
    lostNanos = Math.max(lostNanos + nanos, -50_000_000);
    if (lostNanos > MAX_LOSS_NANOS) {
      pause(Math.max(lastSize, 2 * lastSize), lostNanos, patience);
      patience = Math.min(4 * patience, 1024);
      lostNanos = 0;
    } else if (lostNanos < -MAX_LOSS_NANOS) {
      patience = 16;
    }
  }

  /** For a multiple of the loss, only work above the size forks. */
  private synchronized void pause(long size, long loss, long factor) {
    long now = System.nanoTime();
    long turn = NEXT_TRY.updateAndGet(last -> Math.max(last - now, 0) + now + 16 * loss);
    int pause = ++pauses;
    notUpTo = Math.max(notUpTo, size);
    Thread timer = new Thread(() -> {
      LockSupport.parkNanos(Math.max(turn - now, factor * loss));
      synchronized (this) {
        notUpTo = pause == pauses ? neverUpTo : notUpTo;
      }
    });
    timer.setDaemon(true);
    timer.start();
  }

  /** Tests what the tasks need. If the test throws, the original code gets to decide. */
  boolean holds(BooleanSupplier need) {
    // Once each core has a task, tests that are costly or not yet repaid are not repeated.
    Job around = Job.CURRENT.get();
    if (around != null && around.peers >= CORES && (lostNanos > MAX_LOSS_NANOS || testNanos > 2_000_000)) {
      return false;
    }
    long start = System.nanoTime();
    boolean met;
    try {
      met = need.getAsBoolean();
    } catch (RuntimeException e) {
      met = false;
    }
    if (met) {
      // The first test runs cold, and may be the only one.
      boolean isFirst = testNanos == 0;
      testNanos = System.nanoTime() - start;
      lostNanos += isFirst ? 0 : testNanos;
    } else {
      settle(System.nanoTime() - start + 10_000);
    }
    return met;
  }

  /** Tests, at the outermost entry alone, a need that the recursion preserves. */
  boolean holdsOnce(BooleanSupplier need) {
    Job around = Job.CURRENT.get();
    return (around != null && around.site == this) || holds(need);
  }

  /** Tasks would wait for ever on a class that this thread is initializing. */
  static boolean outsideInitializers() {
    return StackWalker.getInstance()
        .walk(frames -> frames.noneMatch(frame -> frame.getMethodName().equals("<clinit>")));
  }

  /** Runs the actions side by side, then throws what the earliest of them threw. */
  void all(Action... actions) {
    rethrow(new Job(this, actions.length, i -> actions[i].perform()).invoke());
  }

  /** Runs the tasks side by side. Each keeps its result, or what it threw. */
  void run(Task<?>... tasks) {
    new Job(this, tasks.length, i -> tasks[i].compute()).invoke();
  }

  static <T> Task<T> task(Call<T> call) {
    return new Task<>(call);
  }

  static Task<?> action(Action action) {
    return task(() -> {
      action.perform();
      return null;
    });
  }

  /** Throws the very exception, checked or not, if there is one. */
  @SuppressWarnings("unchecked")
  private static <E extends Throwable> void rethrow(Throwable failure) throws E {
    if (failure != null) {
      throw (E) failure;
    }
  }

  interface Action {
    void perform() throws Throwable;
  }

  interface Call<T> {
    T call() throws Throwable;
  }

  private interface Part {
    void perform(int index) throws Throwable;
  }

  static final class Task<T> {
    private final Call<T> call;
    private T value;
    private Throwable failure;

    private Task(Call<T> call) {
      this.call = call;
    }

    private void compute() throws Throwable {
      try {
        value = call.call();
      } catch (Throwable e) {
        failure = e;
        throw e;
      }
    }

    T result() {
      rethrow(failure);
      return value;
    }
  }

  /**
   * The parts of one fork. The caller takes them from the first on, and threads of the common pool
   * from the last, so the caller never waits for a thread that has not started.
   */
  private static final class Job {
    static final ThreadLocal<Job> CURRENT = new ThreadLocal<>();
    static final Queue<Job> OPEN = new ConcurrentLinkedQueue<>();
    static final Semaphore SPARE_CORES = new Semaphore(CORES - 1);
    static final long SPIN_NANOS = 300_000;

    final Forks site;
    final Part part;
    final Job around = CURRENT.get();
    final Thread caller = Thread.currentThread();
    final boolean cold;
    final AtomicLong savedNanos;
    final AtomicInteger unclaimed, unfinished, back;
    volatile int failedAt = Integer.MAX_VALUE;
    long peers;
    Throwable failure;

    Job(Forks site, int parts, Part part) {
      this.site = site;
      this.part = part;
      cold = site.coldNanos() > 0;
      peers = parts * (around == null ? 1 : around.peers);
      savedNanos = around != null && around.site == site ? around.savedNanos : new AtomicLong();
      savedNanos.addAndGet(-500L * parts);
      unclaimed = new AtomicInteger(parts);
      unfinished = new AtomicInteger(parts);
      back = new AtomicInteger(parts);
    }

    /** Returns what the earliest part threw, or null, once all have ended. */
    Throwable invoke() {
      long start = System.nanoTime();
      if (unclaimed.get() > 1) {
        OPEN.add(this);
        recruit(unclaimed.get() - 1);
      }
      for (int i = 0; claim(); i++) {
        perform(i, false);
      }
      long idle = help(this);
      if (around == null || around.site != site) {
        // On a busy machine the others' time grows without saving any, and so does the wait.
        long busy = System.nanoTime() - start - idle;
        site.settle(Math.min(idle, 10_000_000) - Math.min(savedNanos.get(), 3 * busy * CORES));
      }
      return failure;
    }

    static void recruit(int wanted) {
      for (int i = 0; i < wanted && SPARE_CORES.tryAcquire(); i++) {
        ForkJoinPool.commonPool().execute(() -> {
          help(null);
          SPARE_CORES.release();
          recruit(OPEN.size());
        });
      }
    }

    /**
     * Performs parts of the jobs within the awaited one until it ends, and returns the idle time.
     * With null it serves any job, and gives up after a brief spin.
     */
    static long help(Job awaited) {
      long idle = 0;
      long since = System.nanoTime();
      while (isPending(awaited)) {
        Job job = OPEN.isEmpty() ? null : claimWithin(awaited);
        if (job != null) {
          idle += System.nanoTime() - since;
          job.perform(job.back.decrementAndGet(), true);
          since = System.nanoTime();
        } else if (!linger(awaited, since)) {
          break;
        }
      }
      return idle + System.nanoTime() - since;
    }

    static boolean isPending(Job awaited) {
      return awaited == null || awaited.unfinished.get() > 0;
    }

    /**
     * Waits for something to do, and returns false if a thread of the pool should leave. This hot
     * loop allocates nothing and holds none of the program's code, so it is quickly compiled.
     */
    static boolean linger(Job awaited, long since) {
      do {
        long waited = System.nanoTime() - since;
        if (waited < SPIN_NANOS / 16) {
          Thread.onSpinWait();
        } else if (waited < SPIN_NANOS) {
          Thread.yield();
        } else if (awaited == null) {
          return false;
        } else {
          boolean interrupted = Thread.interrupted();
          LockSupport.parkNanos(Math.min(waited / 8, 1_000_000));
          if (interrupted) {
            Thread.currentThread().interrupt();
          }
        }
      } while (OPEN.isEmpty() && isPending(awaited));
      return true;
    }

    static Job claimWithin(Job awaited) {
      for (Job job : OPEN) {
        Job outer = job;
        while (outer != awaited && outer != null) {
          outer = outer.around;
        }
        if (awaited == null && job.cold) {
          LockSupport.parkNanos(job.site.coldNanos());
        }
        if (outer == awaited && job.claim()) {
          return job;
        }
      }
      return null;
    }

    boolean claim() {
      int left = unclaimed.getAndDecrement();
      if (left == 1) {
        OPEN.remove(this);
      }
      return left > 0;
    }

    void perform(int index, boolean isHelp) {
      Job outer = CURRENT.get();
      long start = isHelp ? System.nanoTime() : 0;
      try {
        CURRENT.set(this);
        if (index < failedAt) {
          part.perform(index);
        }
      } catch (Throwable e) {
        synchronized (this) {
          failure = index < failedAt ? e : failure;
          failedAt = Math.min(index, failedAt);
        }
      } finally {
        CURRENT.set(outer);
        if (isHelp) {
          savedNanos.addAndGet(System.nanoTime() - start);
        }
        unfinished.decrementAndGet();
      }
    }
  }
}
