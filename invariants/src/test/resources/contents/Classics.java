/** The 29 array programs of Perrelle's thesis, in its order, as far as it describes them. */
class Classics {
  static int emptyFragment(int[] a, boolean first) {
    int k = first ? 0 : 1;
    int x;
    if (k == 0) {
      x = 0;
      a[k] = x;
    } else {
      x = 1;
      a[k - 1] = x;
    }
    return x;
  }

  static void fillThenNext(int[] a, int n, int x) {
    if (x == Integer.MAX_VALUE || n <= 0) throw new IllegalArgumentException();
    for (int k = 0; k < n; k++) a[k] = x;
    a[n] = x + 1;
  }

  static void swapConstants(int[] a) {
    a[0] = 3;
    a[1] = 7;
    int t = a[0];
    a[0] = a[1];
    a[1] = t;
  }

  static void swapByArithmetic(int[] a, int x, int y) {
    a[0] = x;
    a[1] = y;
    a[0] = a[0] - a[1];
    a[1] = a[0] + a[1];
    a[0] = a[1] - a[0];
  }

  static void swapAliased(int[] a, int i, int j, int x, int y) {
    if (a[i] != x || a[j] != y) throw new IllegalArgumentException();
    int t = a[i];
    a[i] = a[j];
    a[j] = t;
  }

  static void init(int[] a, int n) {
    for (int k = 0; k < n; k++) a[k] = 0;
  }

  static int initPartial(int[] a, int[] b, int n) {
    int w = 0;
    for (int k = 0; k < n; k++) {
      if (b[k] != 0) a[w++] = 0;
    }
    return w;
  }

  static int max(int[] a, int n) {
    int best = a[0];
    for (int k = 1; k < n; k++) {
      if (a[k] > best) best = a[k];
    }
    return best;
  }

  static void range(int[] a, int n) {
    for (int k = 0; k < n; k++) a[k] = k;
  }

  static void iteratePartial(int[] a, int n, double[] weight) {
    for (int k = 0; k < n; k++) a[k] = 0;
    for (int k = 0; k < n; k++) {
      if (weight[k] > 0) a[k]++;
    }
  }

  static void iterations(int[] a, int n, int j, int m) {
    if (m < 0 || m > j || j > n) throw new IllegalArgumentException();
    for (int k = 0; k < j; k++) a[k] = 1;
    for (int k = j; k < n; k++) a[k] = 2;
    for (int k = 0; k < m; k++) a[k] = 3;
  }

  static void iterationsFused(int[] a, int n, int j, int m) {
    if (m < 0 || m > j || j > n) throw new IllegalArgumentException();
    for (int k = 0; k < n; k++) {
      if (k < j) a[k] = 1;
      else a[k] = 2;
    }
    for (int k = 0; k < m; k++) a[k] = 3;
  }

  static void positive(int[] a, int n) {
    for (int k = 0; k < n; k++) {
      // Without this test the invariant is false in Java, where both branches can overflow.
      if (a[k] == Integer.MIN_VALUE || a[k] == Integer.MAX_VALUE) throw new ArithmeticException();
      a[k] = a[k] < 0 ? -a[k] : a[k] + 1;
    }
  }

  static void unrolled(int[] a, int n) {
    for (int k = 0; k < n; k += 2) {
      a[k] = 0;
      a[k + 1] = 0;
    }
  }

  static void saturation(int[] a, int n, int i, int j) {
    if (i < 0 || i > n || j < 0 || j > n) throw new IllegalArgumentException();
    for (int k = 0; k < i; k++) if (a[k] < 0 || a[k] > 4) throw new IllegalArgumentException();
    for (int k = i; k < n; k++) if (a[k] < 2 || a[k] > 5) throw new IllegalArgumentException();
    for (int k = 0; k < j; k++) if (a[k] < 1 || a[k] > 6) throw new IllegalArgumentException();
    for (int k = j; k < n; k++) if (a[k] < 3 || a[k] > 4) throw new IllegalArgumentException();
  }

  static int[] copy(int[] a, int n) {
    int[] b = new int[n];
    for (int k = 0; k < n; k++) b[k] = a[k];
    return b;
  }

  static int[][] copyTwice(int[] a, int n) {
    int[] b = new int[n];
    int[] c = new int[n];
    for (int k = 0; k < n; k++) b[k] = a[k];
    for (int k = 0; k < n; k++) c[k] = b[k];
    return new int[][] {b, c};
  }

  static void successors(int[] a, int n, int c) {
    // Keeps a[k - 1] + 1 from overflowing.
    if (c > 0) throw new IllegalArgumentException();
    a[0] = c;
    for (int k = 1; k < n; k++) a[k] = a[k - 1] + 1;
  }

  static void bubblePass(int[] a, int n) {
    if (n <= 0) throw new IllegalArgumentException();
    for (int k = 0; k < n - 1; k++) {
      if (a[k] > a[k + 1]) {
        int t = a[k];
        a[k] = a[k + 1];
        a[k + 1] = t;
      }
    }
  }

  static int insertionPass(int[] a, int n, int x) {
    int j = n;
    while (j > 0 && a[j - 1] > x) {
      a[j] = a[j - 1];
      j--;
    }
    a[j] = x;
    return j;
  }

  static void selectionPass(int[] a, int n) {
    int least = 0;
    for (int k = 1; k < n; k++) {
      if (a[k] < a[least]) least = k;
    }
    int t = a[0];
    a[0] = a[least];
    a[least] = t;
  }

  static int indexOfMax(int[] a, int n) {
    int top = 0;
    for (int k = 1; k < n; k++) {
      if (a[k] > a[top]) top = k;
    }
    return top;
  }

  static int partition(int[] a) {
    int w = 1;
    for (int k = 1; k < a.length; k++) {
      if (a[k] < a[0]) {
        int t = a[w];
        a[w] = a[k];
        a[k] = t;
        w++;
      }
    }
    int t = a[0];
    a[0] = a[w - 1];
    a[w - 1] = t;
    return w;
  }

  static Object[] signPartition(int[] a) {
    int[] b = new int[a.length];
    int[] c = new int[a.length];
    int u = 0;
    int v = 0;
    for (int k = 0; k < a.length; k++) {
      if (a[k] >= 0) b[u++] = a[k];
      else c[v++] = a[k];
    }
    return new Object[] {b, u, c, v};
  }

  static long dutchFlag(int[] a) {
    int lo = 0;
    int hi = a.length - 1;
    for (int cur = 0; cur <= hi; ) {
      if (a[cur] == 1) {
        cur++;
      } else if (a[cur] == 2) {
        int t = a[hi];
        a[hi] = a[cur];
        a[cur] = t;
        hi--;
      } else if (a[cur] == 0) {
        int t = a[cur];
        a[cur] = a[lo];
        a[lo] = t;
        lo++;
        cur++;
      } else {
        throw new IllegalArgumentException();
      }
    }
    return (long) lo << 32 | hi + 1;
  }

  static void eraseRepeatedly(int[] a, int n, int rounds) {
    if (rounds <= 0) throw new IllegalArgumentException();
    for (int round = 0; round < rounds; round++) {
      for (int k = 0; k < n; k++) a[k] = round;
      for (int k = 0; k < n; k++) a[k] = 0;
    }
  }

  static void bubbleSort(int[] a) {
    int n = a.length;
    for (int i = 0; i < n - 1; i++) {
      for (int j = 0; j < n - 1 - i; j++) {
        if (a[j] > a[j + 1]) {
          int t = a[j];
          a[j] = a[j + 1];
          a[j + 1] = t;
        }
      }
    }
  }

  static void insertionSort(int[] a) {
    for (int i = 1; i < a.length; i++) {
      int x = a[i];
      int j = i;
      while (j > 0 && a[j - 1] > x) {
        a[j] = a[j - 1];
        j--;
      }
      a[j] = x;
    }
  }

  static void selectionSort(int[] a) {
    for (int i = 0; i < a.length - 1; i++) {
      int least = i;
      for (int j = i + 1; j < a.length; j++) {
        if (a[j] < a[least]) least = j;
      }
      int t = a[i];
      a[i] = a[least];
      a[least] = t;
    }
  }
}
