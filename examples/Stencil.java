import java.util.Arrays;

/** Heat spreads along a rod. The cells of one step are independent if the two arrays differ. */
public class Stencil {
  public static void step(double[] from, double[] to) {
    for (int i = 1; i < from.length - 1; i++) {
      to[i] = (from[i - 1] + 2 * from[i] + from[i + 1]) / 4;
    }
  }

  public static void main(String[] args) {
    double[] rod = {0, 0, 0, 256, 0, 0, 0};
    double[] spare = new double[rod.length];
    for (int time = 0; time < 2; time++) {
      step(rod, spare);
      step(spare, rod);
    }
    System.out.println(Arrays.toString(rod));
  }
}
