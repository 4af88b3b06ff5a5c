package instdep.benchmarks.workloads;

/** A computation that can be repeated on one input. */
public interface Workload {
  /** Makes the input, which is the same whenever the size is. */
  void prepare(int size);

  /** Computes, and returns a value that depends on the result. */
  long run();
}
