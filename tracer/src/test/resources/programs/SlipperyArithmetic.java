import java.util.Arrays;

/** Each site conflicts, although its subscripts look different in ordinary arithmetic. */
public class SlipperyArithmetic {
  static void truncated(int[] a) { for (int i = -1; i < 2; i += 2) a[i / 2]++; }
  static void remainder(int[] a) { for (int i = -3; i < 0; i++) a[i % 3 + 3] = a[1]; }
  static void narrowed(int[] a) { for (int i = 0; i < 3; i++) a[(byte) (i * 256)]++; }
  static void compound(int[] a) { for (int i = 0; i < 3; i++) { char c = 0; c += i * 65536; a[c]++; } }
  static void fromLong(int[] a) { for (long i = 0; i < 3; i++) a[(int) (i << 32)]++; }
  static void hugeFactor(int[] a) { for (int i = 0; i < 8; i += 4) a[i * 0x40000000]++; }
  static void hugeShift(int[] a) { for (int i = 0; i < 8; i += 4) a[i << 30]++; }
  static void shiftCount(int[] a) { for (int i = 0; i < 3; i++) a[i << 32] = a[i + 1]; }
  static void unsigned(int[] a) { for (int i = -2; i < 0; i++) a[i >>> 30]++; }
  static void fractional(int[] a) { for (int i = 0; i < 3; i++) { int k = i; k *= 0.4; a[k]++; } }
  static void floatCounter(int[] a) { for (double x = 0; x < 2; x += 0.5) a[(int) x]++; }
  static void notANumber(int[] a, double x) { for (int i = 0; i < 3; i++) if (!(x < 1) && !(x >= 1)) a[0] = i; }
  static void boxes(int[] a, Integer p, Integer q) { for (int i = 0; i < 3; i++) if (p != q) a[i * (p - q)]++; }
  static void order(int[] a) { for (int i = 0; i < 3; i++) { int k = i; a[k] = a[k = k + 1]; } }
  static void postfix(int[] a) { for (int i = 0; i < 3; i++) { int k = 0; k += i; k -= k++; a[k]++; } }
  static void shortCircuit(int[] a) { for (int i = 0; i < 3; i++) { int k = 0; if (i > 5 && (k = i) > 0) continue; a[k]++; } }
  static void fallThrough(int[] a) { for (int i = 0; i < 3; i++) { int k = i; switch (i) { case 1: k--; case 2: k += 0; } a[k]++; } }
  static void caught(int[] a, int zero) { for (int i = 0; i < 3; i++) { int k = 0; try { k = i + 1 / zero; } catch (ArithmeticException e) { a[k]++; } } }
  static void outOfBounds(int[] a, int[] small) { for (int i = 0; i < 4; i++) { try { small[i] = 1; } catch (RuntimeException e) { if (i >= small.length) a[0] = i; } } }
  static void skipped(int[] a) { int k = 0; for (int i = 0; i < 4; i++) { a[k] = i; if (i == 1) continue; k++; } }
  static void wideRow(int[] a, int n, int m) { for (int i = 0; i < 2; i++) for (int j = 0; j < m; j++) a[i * n + j]++; }
  static void emptyInner(int[] a, int n) { for (int i = 0; i < 3; i++) { int j = 0; do a[i * n + j]++; while (++j < n); } }
  static void movingBound(int[] a) { int n = 4; for (int i = 0; i < n; i++) { a[i] = 1; n--; a[n] = 2; a[2]++; } }
  static void emptyScratch(int[] a, int n) { int[] t = new int[4]; for (int i = 0; i < 3; i++) { for (int j = 0; j < n; j++) t[j] = i; a[i] = t[0]++; } }
  static int scratchReturned(int[] a) { int[] t = new int[1]; for (int i = 0; i < 3; i++) { t[0] = i; a[i] = t[0]; } return t[0]; }
  static void scratchOfCaller(int[] a, int[] t) { for (int i = 0; i < 3; i++) { t[0] = i; a[i] = t[0]; } }
  private static void mark(int[] a, int lo, int hi) { for (int i = lo; i <= hi; i++) a[i + 8]++; }
  static void negativeMiddle(int[] a, int lo, int hi) { int mid = (lo + hi) / 2; mark(a, lo, mid); mark(a, ((lo + hi) >> 1) + 1, hi); }
  static void heapFromZero(int[] a, int k, int d) { a[k]++; if (d > 0) { heapFromZero(a, 2 * k, d - 1); heapFromZero(a, 2 * k + 1, d - 1); } }
  static void heapBelowZero(int[] a, int k, int d) { a[k + 1]++; if (d > 0) { heapBelowZero(a, 2 * k + 1, d - 1); heapBelowZero(a, 2 * k + 2, d - 1); } }

  public static void main(String[] args) {
    int[] a = new int[32];
    truncated(a); remainder(a); narrowed(a); compound(a); fromLong(a); hugeFactor(a); hugeShift(a);
    shiftCount(a); unsigned(a); fractional(a); floatCounter(a); notANumber(a, Double.NaN);
    boxes(a, 1000, 1000); order(a); postfix(a); shortCircuit(a); fallThrough(a); caught(a, 0);
    outOfBounds(a, new int[1]); skipped(a); wideRow(a, 2, 3); emptyInner(a, 0); movingBound(a);
    emptyScratch(a, 0); negativeMiddle(a, -4, -1); heapFromZero(a, 0, 3); heapBelowZero(a, -1, 3);
    int[] t = new int[1];
    scratchOfCaller(a, t);
    System.out.println(t[0] + scratchReturned(a) + Arrays.toString(a));
  }
}
