package instdep.benchmarks.workloads;

import java.util.Random;

/** Heat along a rod: many sweeps of a loop whose iterations do very little. */
public class Diffusion implements Workload {
  /** The number of sweeps. */
  protected static final int STEPS = 500;

  private double[] start = {};

  @Override
  public final void prepare(int size) {
    start = new Random(size).doubles(size).toArray();
  }

  @Override
  public final long run() {
    return Double.doubleToLongBits(diffuse(start.clone(), start.clone())[start.length / 2]);
  }

  /** Sweeps from one buffer to the other and back, and returns the last that was written. */
  protected double[] diffuse(double[] first, double[] second) {
    double[] from = first;
    double[] to = second;
    for (int step = 0; step < STEPS; step++) {
      for (int i = 1; i < from.length - 1; i++) {
        to[i] = 0.5 * from[i] + 0.25 * (from[i - 1] + from[i + 1]);
      }
      double[] written = to;
      to = from;
      from = written;
    }
    return from;
  }
}
