public class Kernels {
  public static void smooth(double[] a) {
    // instdep: parallel
    for (int i = 0; i < a.length; i++) a[i] = Math.sin(a[i]) + Math.cos(a[i]) + Math.tan(a[i]);
  }

  public static void square(int[] a, int i) {
    a[i] *= a[i];
  }
}
