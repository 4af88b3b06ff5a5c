package instdep.benchmarks.workloads;

import java.util.Arrays;
import java.util.Random;

/** The product of two square matrices, row by row. */
public class MatrixProduct implements Workload {
  private double[][] left = {};
  private double[][] right = {};

  @Override
  public final void prepare(int size) {
    Random random = new Random(size);
    left = new double[size][];
    right = new double[size][];
    Arrays.setAll(left, i -> random.doubles(size).toArray());
    Arrays.setAll(right, i -> random.doubles(size).toArray());
  }

  @Override
  public final long run() {
    double[][] product = multiply(left, right);
    return Double.doubleToLongBits(product[0][0] + product[product.length - 1][1]);
  }

  /** A new matrix that holds the product. */
  protected double[][] multiply(double[][] a, double[][] b) {
    int n = a.length;
    double[][] c = new double[n][n];
    for (int i = 0; i < n; i++) {
      multiplyRow(a[i], b, c[i]);
    }
    return c;
  }

  /** Fills one row of the product. */
  public static void multiplyRow(double[] row, double[][] b, double[] result) {
    for (int j = 0; j < result.length; j++) {
      double sum = 0;
      for (int k = 0; k < row.length; k++) {
        sum += row[k] * b[k][j];
      }
      result[j] = sum;
    }
  }
}
