import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;

/** The members of the support class that keep the reports of failures in order. */
final class Turns {
  /** As split, for slices that may call awaitTurn. */
  void splitInTurn(int start, int end, Slice slice) {
    splitInTurn(start, end, Integer.MAX_VALUE, slice);
  }

  void splitInTurn(int start, int end, int maxSlices, Slice slice) {
    Map<Integer, Turn> ended = new ConcurrentHashMap<>();
    split(start, end, maxSlices, (from, to) -> {
      Turn turn = new Turn(ended, start, from, to, slice);
      turn.failure = new Job(this, 1, turn).invoke();
      ended.put(from, turn);
      rethrow(turn.failure);
    });
  }

  /** In a slice of a loop, waits until the earlier slices have ended. Elsewhere does nothing. */
  static void awaitTurn() {
    for (Job job = Job.CURRENT.get(); job != null; job = job.around) {
      if (job.part instanceof Turn) {
        ((Turn) job.part).await();
      }
    }
  }

  private static final class Turn implements Part {
    final Map<Integer, Turn> ended;
    final int start, from, to;
    final Slice slice;
    Throwable failure;

    Turn(Map<Integer, Turn> ended, int start, int from, int to, Slice slice) {
      this.ended = ended;
      this.start = start;
      this.from = from;
      this.to = to;
      this.slice = slice;
    }

    @Override
    public void perform(int index) throws Throwable {
      slice.perform(from, to);
    }

    void await() {
      for (int next = start; next < from; ) {
        Turn earlier = ended.get(next);
        if (earlier == null) {
          LockSupport.parkNanos(50_000);
        } else if (earlier.failure != null) {
          // The original never gets here, and the earlier failure is the one that the caller sees.
          throw new CancellationException();
        } else {
          next = earlier.to;
        }
      }
    }
  }
}
