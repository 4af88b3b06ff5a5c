import java.util.Arrays;

/** Writes through an index array, which is safe as long as it names no cell twice. */
public class Scatter {
  public static void scatter(int[] index, double[] values, double[] target) {
    for (int i = 0; i < index.length; i++) {
      target[index[i]] = values[i];
    }
  }

  public static void main(String[] args) {
    double[] target = new double[5];
    scatter(new int[] {3, 0, 4, 1}, new double[] {0.5, 1.5, 2.5, 3.5}, target);
    System.out.println(Arrays.toString(target));
  }
}
