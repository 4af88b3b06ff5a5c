import java.util.Arrays;

class Recursions {
  static void thirds(int[] a, int lo, int hi) {
    if (hi - lo < 3) {
      Arrays.fill(a, lo, hi, 1);
      return;
    }
    int third = (hi - lo) / 3;
    thirds(a, lo, lo + third); // calls+2: parallel
    thirds(a, lo + third, hi - third); // calls+1: parallel
    thirds(a, hi - third, hi);
  }

  static void chunks(int[] a, int lo, int n) {
    if (n < 4) {
      for (int i = 0; i < n; i++) a[lo + i]++;
      return;
    }
    for (int part = 0; part < 4; part++) chunks(a, lo + part * (n / 4), n / 4); // loop: parallel
  }

  static void middleFirst(int[] a, int lo, int hi) {
    if (lo > hi) return;
    int mid = lo + (hi - lo >> 1);
    middleFirst(a, lo, mid - 1); // calls+2: parallel
    a[mid]++;
    middleFirst(a, mid + 1, hi);
  }

  static int[] copies(int[] a) {
    if (a.length < 2) return a;
    int[] left = copies(Arrays.copyOfRange(a, 0, a.length / 2)); // calls+1: parallel
    int[] right = copies(Arrays.copyOfRange(a, a.length / 2, a.length));
    int[] both = new int[a.length];
    System.arraycopy(left, 0, both, 0, left.length);
    System.arraycopy(right, 0, both, left.length, right.length);
    return both;
  }

  static void inPlaceOnCopies(int[] a) {
    if (a.length < 2) return;
    int[] left = Arrays.copyOfRange(a, 0, a.length / 2);
    int[] right = Arrays.copyOfRange(a, a.length / 2, a.length);
    inPlaceOnCopies(left); // calls+1: parallel
    inPlaceOnCopies(right);
    a[0] = left[0] + right[0];
  }

  static int find(int[] a, int lo, int hi) {
    if (lo >= hi) return lo;
    int mid = (lo + hi) >>> 1;
    return a[mid] > 0 ? find(a, lo, mid) : find(a, mid + 1, hi);
  }

  static void aroundFound(int[] a, int lo, int hi) {
    if (lo >= hi) return;
    int at = find(a, lo, hi);
    a[at]++;
    aroundFound(a, lo, at - 1); // calls+1: parallel
    aroundFound(a, at + 1, hi);
  }

  static void heap(int[] a, int i) {
    if (i >= a.length) return;
    a[i]++;
    heap(a, 2 * i); // calls+1: conditional range
    heap(a, 2 * i + 1);
  }

  static void flatQuadrants(int[] a, int n, int row, int col, int size) {
    if (size == 1) {
      a[row * n + col]++;
      return;
    }
    flatQuadrants(a, n, row, col, size / 2); // calls+1: unsafe
    flatQuadrants(a, n, row + size / 2, col, size / 2);
  }

  static void interleaved(int[] a, int at, int stride) {
    if (at + stride >= a.length) {
      a[at]++;
      return;
    }
    interleaved(a, at, 2 * stride); // calls+1: unsafe
    interleaved(a, at + stride, 2 * stride);
  }

  static void bounded(int[] a, int i) {
    if (i > 8) return;
    a[i]++;
    bounded(a, i + 3);
    bounded(a, i + 5);
  }

  static void nearMisses(int[] a) {
    bounded(a, 0); // calls+1: parallel
    bounded(a, 4);
  }

  static boolean any(int[] a, int lo, int hi) {
    if (hi - lo == 1) return a[lo] == 0;
    return any(a, lo, (lo + hi) / 2) || any(a, (lo + hi) / 2, hi); // calls+0: sequential
  }

  static void threaded(int[] a, int[] at, int depth) {
    if (depth == 0) {
      a[at[0]++] = 1;
      return;
    }
    threaded(a, at, depth - 1); // calls+1: sequential
    threaded(a, at, depth - 1);
  }

  private int[] values = new int[64];
  private int[] spare = new int[64];

  void sort(int lo, int hi) {
    if (lo >= hi) return;
    int mid = lo + (hi - lo) / 2;
    sort(lo, mid); // calls+1: parallel
    sort(mid + 1, hi);
    for (int k = lo; k <= hi; k++) spare[k] = values[k];
    int i = lo;
    int j = mid + 1;
    int k = lo;
    while (i <= mid && j <= hi) values[k++] = spare[i] <= spare[j] ? spare[i++] : spare[j++];
    while (i <= mid) values[k++] = spare[i++];
  }

  static void tuned(int[] x, int from, int to) {
    if (to - from < 2) return;
    int pivot = x[from];
    int a = from;
    int b = from;
    int c = to - 1;
    int d = c;
    while (true) {
      for (; b <= c && x[b] <= pivot; b++) if (x[b] == pivot) swap(x, a++, b);
      for (; c >= b && x[c] >= pivot; c--) if (x[c] == pivot) swap(x, c, d--);
      if (b > c) break;
      swap(x, b++, c--);
    }
    tuned(x, from, from + b - a); // calls+1: parallel
    tuned(x, to - (d - c), to);
  }

  static void sloppy(int[] x, int from, int to) {
    if (to - from < 2) return;
    int pivot = x[from];
    int a = from;
    int b = from;
    int c = to - 1;
    int d = c;
    while (true) {
      for (; b <= c && x[b] < pivot; b++) if (x[b] == pivot) swap(x, a++, b);
      for (; c >= b && x[c] > pivot; c--) if (x[c] == pivot) swap(x, c, d--);
      if (b > c) break;
      swap(x, b++, c--);
    }
    sloppy(x, from, from + b - a); // calls+1: unsafe
    sloppy(x, to - (d - c), to);
  }

  static void hoare(int[] a, int lo, int hi) {
    if (lo >= hi) return;
    int pivot = a[(lo + hi) >>> 1];
    int i = lo;
    int j = hi;
    while (i <= j) {
      while (i < hi && a[i] < pivot) i++;
      while (j > lo && a[j] > pivot) j--;
      if (i <= j) swap(a, i++, j--);
    }
    hoare(a, lo, j); // calls+1: parallel
    hoare(a, i, hi);
  }

  private static void swap(int[] a, int i, int j) {
    int kept = a[i];
    a[i] = a[j];
    a[j] = kept;
  }

  private final boolean[] used = new boolean[8];
  private int count;

  void undoing(int depth) {
    if (depth == 8) count++;
    for (int i = 0; i < 8; i++) { // loop: unsafe
      if (!used[i]) {
        used[i] = true;
        undoing(depth + 1);
        used[i] = false;
      }
    }
  }
}
