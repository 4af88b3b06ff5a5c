package instdep.benchmarks.workloads;

/** Merge sort with one buffer. */
public class MergeSort extends Sorting {
  @Override
  protected void sortAll(int[] a) {
    sort(a, new int[a.length], 0, a.length);
  }

  /** Sorts from lo up to hi, excluded. */
  public static void sort(int[] a, int[] buffer, int lo, int hi) {
    if (hi - lo < 2) {
      return;
    }
    int mid = (lo + hi) >>> 1;
    sort(a, buffer, lo, mid);
    sort(a, buffer, mid, hi);
    merge(a, buffer, lo, mid, hi);
  }

  /** Merges two sorted neighbours. */
  public static void merge(int[] a, int[] buffer, int lo, int mid, int hi) {
    System.arraycopy(a, lo, buffer, lo, hi - lo);
    int i = lo;
    int j = mid;
    for (int k = lo; k < hi; k++) {
      if (j >= hi || (i < mid && buffer[i] <= buffer[j])) {
        a[k] = buffer[i++];
      } else {
        a[k] = buffer[j++];
      }
    }
  }
}
