package instdep.benchmarks.workloads;

import java.util.Arrays;
import java.util.Random;

/** Many products of a sparse matrix and a vector, each of which needs the one before. */
public class PowerIteration implements Workload {
  private static final int PER_ROW = 16;
  private static final int STEPS = 200;

  private int[] starts = {};
  private int[] columns = {};
  private double[] weights = {};

  @Override
  public final void prepare(int size) {
    Random random = new Random(size);
    starts = new int[size + 1];
    Arrays.setAll(starts, row -> row * PER_ROW);
    columns = random.ints((long) size * PER_ROW, 0, size).toArray();
    weights = random.doubles(columns.length, 0, 2.0 / PER_ROW).toArray();
  }

  @Override
  public final long run() {
    double[] x = new double[starts.length - 1];
    double[] y = new double[x.length];
    Arrays.fill(x, 1);
    for (int step = 0; step < STEPS; step += 2) {
      multiply(x, y);
      multiply(y, x);
    }
    return Double.doubleToLongBits(x[0]);
  }

  /** Stores the product of the matrix and x in y. */
  protected void multiply(double[] x, double[] y) {
    for (int row = 0; row < y.length; row++) {
      y[row] = product(row, x);
    }
  }

  /** One element of the product. */
  protected final double product(int row, double[] x) {
    double sum = 0;
    for (int k = starts[row]; k < starts[row + 1]; k++) {
      sum += weights[k] * x[columns[k]];
    }
    return sum;
  }
}
