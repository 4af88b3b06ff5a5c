/** Overflows inside an absolute value, and in a product that is widened or summed afterwards. */
public class HiddenOverflows {
  private static void absolute(int[] a, int[] out) {
    for (int i = 0; i < a.length; i++) {
      int v = a[i];
      if (Math.abs(v) < 0) out[0] = 3 * out[0] + i;
    }
  }

  private static long widened(long[] out, short step) {
    long t = 5;
    for (int i = out.length - 1; i >= 0; i--) {
      out[i] = t;
      t -= step * 1000000;
    }
    return t;
  }

  private static int narrow(long[] out, short step) {
    int t = 0;
    for (int i = 0; i < out.length; i++) {
      out[i] = t;
      t += step * 1000000;
    }
    return t;
  }

  public static void main(String[] args) {
    int[] out = new int[1];
    absolute(new int[] {1, Integer.MIN_VALUE, -2, Integer.MIN_VALUE}, out);
    System.out.println(out[0] + " " + widened(new long[4], (short) 30000));
    System.out.println(narrow(new long[4], (short) 30000));
  }
}
