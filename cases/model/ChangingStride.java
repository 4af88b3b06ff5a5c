/**
 * The stride doubles at each level, as in a transform that works in place. The two calls take the
 * even and the odd multiples of it, unless the second starts two strides on.
 */
public class ChangingStride {
  private static void butterflies(long[] a, int at, int stride, int n) {
    for (int k = 0; k < n / 2; k++) {
      int even = at + 2 * k * stride;
      long sum = a[even] + a[even + stride];
      a[even + stride] = a[even] - a[even + stride];
      a[even] = sum;
    }
  }

  private static void transform(long[] a, int at, int stride, int n) {
    if (n < 2) return;
    transform(a, at, 2 * stride, n / 2); // expect calls+1: proved
    transform(a, at + stride, 2 * stride, n / 2);
    butterflies(a, at, stride, n);
  }

  static void thirds(long[] a, int at, int stride, int n) {
    if (n < 3) return;
    thirds(a, at + stride, 3 * stride, n / 3); // expect calls+1: conditional range
    thirds(a, at + 2 * stride, 3 * stride, n / 3);
    for (int k = 0, i = at; k < n; k++, i += stride) a[i] = 3 * a[i] + k;
  }

  private static void overlapping(long[] a, int at, int stride, int n) {
    if (n < 2) return;
    overlapping(a, at, 2 * stride, n / 2); // expect calls+1: dependent
    overlapping(a, at + 2 * stride, 2 * stride, n / 2);
    butterflies(a, at, stride, n);
  }

  public static void main(String[] args) {
    long[] a = new long[256];
    for (int i = 0; i < a.length; i++) a[i] = i * i % 17;
    transform(a, 0, 1, 256);
    thirds(a, 0, 1, 243);
    overlapping(a, 0, 1, 64);
    long digest = 0;
    for (long value : a) digest = 31 * digest + value;
    System.out.println(digest);
  }
}
