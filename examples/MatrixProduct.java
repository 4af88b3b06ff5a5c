import java.util.Arrays;

/** Each row of the result is new, so the rows can be filled at the same time. */
public class MatrixProduct {
  public static double[][] multiply(double[][] a, double[][] b) {
    int columns = b[0].length;
    double[][] c = new double[a.length][columns];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < columns; j++) {
        double sum = 0;
        for (int k = 0; k < b.length; k++) {
          sum += a[i][k] * b[k][j];
        }
        c[i][j] = sum;
      }
    }
    return c;
  }

  public static void main(String[] args) {
    double[][] a = {{1, 2, 3}, {4, 5, 6}};
    double[][] b = {{7, 8}, {9, 10}, {11, 12}};
    System.out.println(Arrays.deepToString(multiply(a, b)));
  }
}
