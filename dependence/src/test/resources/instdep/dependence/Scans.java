/** Partitions whose scans stop at sentinels, and halving that stops at equal bounds. */
class Scans {
  private static void swap(int[] a, int i, int j) {
    int t = a[i];
    a[i] = a[j];
    a[j] = t;
  }

  private static int hoare(int[] a, int lo, int hi) {
    int pivot = a[lo];
    int i = lo - 1;
    int j = hi + 1;
    while (true) {
      do {
        i++;
      } while (a[i] < pivot);
      do {
        j--;
      } while (a[j] > pivot);
      if (i >= j) return j;
      swap(a, i, j);
    }
  }

  static void sortHoare(int[] a, int lo, int hi) {
    if (lo >= hi) return;
    int cut = hoare(a, lo, hi);
    sortHoare(a, lo, cut); // calls+1: parallel
    sortHoare(a, cut + 1, hi);
  }

  static void sortInline(double[] a, int lo, int hi) {
    if (lo >= hi) return;
    double pivot = a[(lo + hi) >>> 1];
    int i = lo;
    int j = hi;
    do {
      while (a[i] < pivot) i++;
      while (pivot < a[j]) j--;
      if (i <= j) {
        double t = a[i];
        a[i] = a[j];
        a[j] = t;
        i++;
        j--;
      }
    } while (i <= j);
    sortInline(a, lo, j); // calls+1: parallel
    sortInline(a, i, hi);
  }

  static void sortGuardedAbove(int[] a, int lo, int hi) {
    if (hi <= lo) return;
    int pivot = a[lo];
    int i = lo;
    int j = hi + 1;
    while (true) {
      while (a[++i] < pivot) if (i == hi) break;
      while (pivot < a[--j]) {}
      if (i >= j) break;
      swap(a, i, j);
    }
    swap(a, lo, j);
    sortGuardedAbove(a, lo, j - 1); // calls+1: parallel
    sortGuardedAbove(a, j + 1, hi);
  }

  /** The pivot does not end a scan that passes equal elements. */
  static void passesEqual(int[] a, int lo, int hi) {
    if (lo >= hi) return;
    int pivot = a[(lo + hi) >>> 1];
    int i = lo;
    int j = hi;
    while (i <= j) {
      while (a[i] <= pivot) i++;
      while (a[j] > pivot) j--;
      if (i <= j) swap(a, i++, j--);
    }
    passesEqual(a, lo, j); // calls+1: unsafe
    passesEqual(a, i, hi);
  }

  /** Nothing puts a sentinel ahead of the rising scan. */
  static void spoilsSentinel(int[] a, int lo, int hi) {
    if (lo >= hi) return;
    int pivot = a[(lo + hi) >>> 1];
    int i = lo;
    int j = hi;
    while (i <= j) {
      while (a[i] < pivot) i++;
      while (a[j] > pivot) j--;
      if (i <= j) a[i++] = a[j--];
    }
    spoilsSentinel(a, lo, j); // calls+1: unsafe
    spoilsSentinel(a, i, hi);
  }

  static void halve(int[] a, int lo, int hi) {
    if (lo != hi) {
      int mid = (lo + hi) / 2;
      halve(a, lo, mid); // calls+1: parallel
      halve(a, mid + 1, hi);
    } else {
      a[lo]++;
    }
  }

  static void halveExclusive(int[] a, int from, int to) {
    if (to - from == 1) {
      a[from] *= 2;
      return;
    }
    int mid = from + (to - from) / 2;
    halveExclusive(a, from, mid); // calls+1: parallel
    halveExclusive(a, mid, to);
  }

  /** It also returns where the bounds have crossed, and then writes beside them. */
  static void crossed(int[] a, int lo, int hi) {
    if (lo == hi) {
      a[lo] = a[lo] * 3 + 1;
      return;
    }
    if (lo > hi) {
      a[lo] = 0;
      return;
    }
    int mid = (lo + hi) / 2;
    crossed(a, lo, mid - 1); // calls+1: unsafe
    crossed(a, mid, hi - 1);
  }
}
