import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;

/** The members of the support class that fork a loop. */
final class Slices {
  private static final long SHORT_NANOS = 500_000;

  private static final long DOUBT_ENDS = System.nanoTime() + 5_000_000_000L;

  private final Race race = new Race();

  private int lastTrips;

  /**
   * For work that mostly moves data, and gains on some machines only. The first fork costs 0.1 s,
   * so up to the doubted size this one waits for another, or for a run that can afford the trial.
   */
  boolean paysInTime(long size, long doubted) {
    return size > notUpTo
        && (size > doubted || System.nanoTime() - DOUBT_ENDS > 0 || ForkJoinPool.commonPool().getPoolSize() > 0)
        && hasRoom(size);
  }

  /** A list for what the iterations start with. It is sized by the last fork, to leave less garbage. */
  <T> List<T> notes() {
    return new ArrayList<>(lastTrips);
  }

  /** Cuts the iterations from start up to end, excluded, into slices that run side by side. */
  void split(int start, int end, Slice slice) {
    split(start, end, Integer.MAX_VALUE, slice);
  }

  void split(int start, int end, int maxSlices, Slice slice) {
    long size = Math.max(0, (long) end - start);
    long work = Math.max(size, lastSize);
    boolean outermost = Job.CURRENT.get() == null;
    boolean raced = outermost && race.covers(work, maxSlices <= CORES);
    boolean alone = raced && race.lap == 0;
    int wanted = alone ? 1 : CORES * (outermost ? race.slicesPerCore(work, maxSlices) : 16);
    int count = (int) Math.min(size, Math.max(1, Math.min(maxSlices, wanted)));
    long begin = System.nanoTime();
    Job job = new Job(this, count, i ->
        slice.perform((int) (start + size * i / count), (int) (start + size * (i + 1) / count)));
    job.peers = alone ? Integer.MAX_VALUE : job.peers;
    rethrow(job.invoke());
    if (outermost) {
      lastTrips = (int) size;
      race.note(work, begin, raced, alone);
    }
  }

  interface Slice {
    void perform(int from, int to) throws Throwable;
  }

  /**
   * Short forks, and those with large copies, can lose more in the caches than they save, also in
   * the code between them. So now and then the caller runs a lap alone, which one of the next has to
   * beat. The first seldom does, as threads must wake and the data must move to them.
   */
  private final class Race {
    private static final long LAP_NANOS = 4_000_000;

    private double nanosPerWork = Double.MAX_VALUE;
    private double alonePace, bestPace;
    private long lastEnd, lapNanos, lapWork, trialNanos, trialWork;
    private int lap, lead;

    synchronized boolean covers(long work, boolean hasLargeCopies) {
      return work * nanosPerWork < (hasLargeCopies ? 200 : 1) * SHORT_NANOS && coldNanos() <= 0;
    }

    /** Thin slices keep each core to nearly the same data from fork to fork, but copies cost. */
    synchronized int slicesPerCore(long work, int maxSlices) {
      int thinner = maxSlices == Integer.MAX_VALUE ? 4 : 1;
      return (int) Math.min(16 * thinner, 1 + thinner * (work * nanosPerWork) / 64_000);
    }

    synchronized void note(long work, long begin, boolean raced, boolean alone) {
      long end = System.nanoTime();
      if (raced) {
        lapNanos += end - begin + Math.min(begin - lastEnd, 100_000);
        lapWork += work;
      }
      nanosPerWork = alone ? nanosPerWork : (double) (end - begin) / work;
      lastEnd = end;
      if (lapNanos > LAP_NANOS) {
        endLap((double) lapNanos / lapWork, end - begin);
        lapNanos = lapWork = 0;
      }
    }

    private void endLap(double pace, long lastNanos) {
      if (lap == 0) {
        alonePace = pace;
        bestPace = Double.MAX_VALUE;
        trialNanos = trialWork = 0;
      } else if (lap == 1) {
        bestPace = Math.min(bestPace, pace);
        trialNanos += lapNanos;
        trialWork += lapWork;
        if (trialNanos < 3 * LAP_NANOS) {
          return;
        }
        judge(lastNanos);
      }
      lap = (lap + 1) % (2 << Math.max(lead, 0));
    }

    /** A lead puts off the next race. A defeat pauses for 32 to 256 times what the trial lost. */
    private void judge(long lastNanos) {
      lead = bestPace < 0.75 * alonePace ? Math.min(Math.max(lead, 0) + 3, 7)
          : bestPace < 0.95 * alonePace ? Math.min(lead + 1, 7)
          : Math.max(Math.min(lead, 1) - 1, -4);
      if (lead < 0) {
        long loss = Math.max(SHORT_NANOS, trialNanos - (long) (trialWork * alonePace));
        pause((long) (2 * Math.max(SHORT_NANOS, lastNanos) / alonePace), loss, 16L << -lead);
      }
    }
  }
}
