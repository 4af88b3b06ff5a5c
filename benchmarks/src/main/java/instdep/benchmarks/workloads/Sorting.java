package instdep.benchmarks.workloads;

import java.util.Random;

/** Sorts a fresh copy of the same random numbers in each run. */
public abstract class Sorting implements Workload {
  private int[] input = {};
  private int[] copy = {};

  /** Sorts the whole array. */
  protected abstract void sortAll(int[] a);

  @Override
  public final void prepare(int size) {
    input = new Random(size).ints(size).toArray();
    copy = new int[size];
  }

  @Override
  public final long run() {
    System.arraycopy(input, 0, copy, 0, copy.length);
    sortAll(copy);
    return 31L * copy[copy.length / 3] + copy[copy.length - 1];
  }
}
