package instdep.benchmarks.workloads;

import java.util.Arrays;
import java.util.Random;

/** Gaussian elimination with row pivoting: one short loop over the rows for each column. */
public class Elimination implements Workload {
  private double[][] matrix = {};

  @Override
  public final void prepare(int size) {
    Random random = new Random(size);
    matrix = new double[size][];
    Arrays.setAll(matrix, i -> random.doubles(size).toArray());
  }

  @Override
  public final long run() {
    double[][] rows = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    for (int column = 0; column < rows.length; column++) {
      pivot(rows, column);
      clearBelow(rows, column);
    }
    return Double.doubleToLongBits(rows[rows.length - 1][rows.length - 1]);
  }

  private static void pivot(double[][] rows, int column) {
    for (int i = column + 1; i < rows.length; i++) {
      if (Math.abs(rows[i][column]) > Math.abs(rows[column][column])) {
        double[] larger = rows[i];
        rows[i] = rows[column];
        rows[column] = larger;
      }
    }
  }

  /** Makes the column zero below the diagonal. */
  protected void clearBelow(double[][] rows, int column) {
    for (int i = column + 1; i < rows.length; i++) {
      subtract(rows[i], rows[column], column);
    }
  }

  /** Subtracts the multiple of the pivot's row that clears a column. */
  public static void subtract(double[] row, double[] pivot, int column) {
    double factor = row[column] / pivot[column];
    for (int j = column; j < row.length; j++) {
      row[j] -= factor * pivot[j];
    }
  }
}
