import java.util.concurrent.*;

/** Tasks that their own method does not wait for, and that race with nothing. */
class LateWaits {
  ExecutorService events = Executors.newSingleThreadExecutor();
  int count;

  void inTurn() {
    events.execute(() -> count++); // expect region: unknown
    events.execute(() -> count--);
  }

  static class Halves extends RecursiveTask<Integer> {
    final int depth;
    int result;

    Halves(int depth) {
      this.depth = depth;
    }

    private int both(Halves other) {
      return other.join() + new Halves(0).compute();
    }

    protected Integer compute() {
      if (depth < 1) return result = 1;
      Halves half = new Halves(depth - 1);
      half.fork(); // expect region: unknown
      int sum = both(half);
      return result = sum + half.result;
    }
  }
}
