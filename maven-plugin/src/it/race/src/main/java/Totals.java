import java.util.stream.IntStream;

public class Totals {
  static int total;

  public static void add(int n) {
    IntStream.range(0, n).parallel().forEach(i -> total += i);
  }

  public static void accumulate(int[] a) {
    // instdep: parallel
    for (int i = 1; i < a.length; i++) a[i] += a[i - 1];
  }
}
