/** A variable with a fixed step gets a closed form, and the others get invariants. */
class Inductions {
  static void counted(int[] a, int n) {
    for (int i = 1; i < n; i += 2) a[i] = 0;
  }

  static void secondary(int[] a, int n, int stride) {
    int k = 5;
    int i = n;
    while (i > 0) {
      a[k] = 0;
      k += stride;
      i--;
    }
  }

  static void nested(int[] a, int n) {
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) a[i * n + j] = 0;
    }
  }

  static int compacted(int[] a, int n) {
    int k = 0;
    for (int i = 0; i < n; i++) {
      if (a[i] > 0) a[k++] = 1;
    }
    return k;
  }
}
