import java.util.ArrayList;
import java.util.List;

/** The members of the support class that fork a loop. */
final class Slices {
  private static final long SHORT_NANOS = 500_000;

  private final Race race = new Race();

  private int lastTrips;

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
    int wanted = outermost ? race.slices(work) : 16 * CORES;
    int count = (int) Math.min(size, Math.max(1, Math.min(maxSlices, wanted)));
    long begin = System.nanoTime();
    rethrow(new Job(this, count, i ->
        slice.perform((int) (start + size * i / count), (int) (start + size * (i + 1) / count))).invoke());
    if (outermost) {
      lastTrips = (int) size;
      race.note(work, begin);
    }
  }

  interface Slice {
    void perform(int from, int to) throws Throwable;
  }

  /**
   * Short forks can lose more by moving data between caches than they save, also in the code between
   * them. So now and then the caller runs a lap alone, which the next lap has to beat.
   */
  private final class Race {
    private double nanosPerWork = Double.MAX_VALUE;
    private double alonePace;
    private long lastEnd, lapNanos, lapWork;
    private int lap, lead;

    synchronized int slices(long work) {
      return isShort(work) && lap == 0 ? 1 : CORES * (int) Math.min(16, 1 + work * nanosPerWork / 64_000);
    }

    private boolean isShort(long work) {
      return work * nanosPerWork < SHORT_NANOS && coldNanos() <= 0;
    }

    synchronized void note(long work, long begin) {
      long end = System.nanoTime();
      boolean raced = isShort(work);
      if (raced) {
        lapNanos += end - begin + Math.min(begin - lastEnd, 100_000);
        lapWork += work;
      }
      nanosPerWork = raced && lap == 0 ? nanosPerWork : (double) (end - begin) / work;
      lastEnd = end;
      if (lapNanos > 8 * SHORT_NANOS) {
        endLap((double) lapNanos / lapWork);
        lapNanos = lapWork = 0;
      }
    }

    private void endLap(double pace) {
      if (lap == 0) {
        alonePace = pace;
      } else if (lap == 1) {
        lead = pace < 0.95 * alonePace ? Math.min(lead + 1, 6) : Math.max(Math.min(lead, 1) - 1, -4);
        if (lead < 0) {
          pause((long) (2 * SHORT_NANOS / alonePace), 2 * SHORT_NANOS, 4L << -2 * lead);
        }
      }
      lap = (lap + 1) % (2 << Math.max(lead, 0));
    }
  }
}
