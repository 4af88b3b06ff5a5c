import java.util.Arrays;

/** Constant index table, two offsets that collide. The shape of DataRaceBench DRB005. */
public class Drb005 {
  private static final int N = 60;
  private static final double[] p = new double[N];

  private static final int[] SPOTS = {1, 2, 3, 14, 15, 20, 27, 28, 29};

  static void work() {
    for (int i = 0; i < SPOTS.length; i++) { // expect loop: conditional reduction
      int at = SPOTS[i];
      p[at] += 1;
      p[at + 6] += 2;
    }
  }

  private static void fill(double[] x, int seed) {
    for (int i = 0; i < x.length; i++) x[i] = ((i * 7 + seed * 5) % 11 - 4) * 0.25;
  }

  public static void main(String[] args) {
    fill(p, 1);
    work();
    System.out.println(Arrays.hashCode(p));
  }
}
