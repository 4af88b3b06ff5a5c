/** Integers become polynomials, unless the code may lean on wrap-around. */
class Arithmetic {
  static void polynomial(int[] a, int i, int j, int n) {
    a[(i + 1) * n + j - n] = 0;
  }

  static void shifts(int[] a, int i) {
    a[(i << 2) + ~i] = 0;
  }

  static void midpoint(int[] a, int lo, int hi) {
    if (lo < hi) a[lo + (hi - lo) / 2] = 0;
  }

  static void narrowed(int[] a, int i) {
    a[(byte) (i + 1)] = 0;
  }

  static void hashed(int[] a, int i) {
    a[i * 0x9E3779B1] = 0;
  }
}
