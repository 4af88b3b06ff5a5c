package instdep.benchmarks.workloads;

/** Quicksort with Lomuto's partition. */
public class QuickSort extends Sorting {
  @Override
  protected void sortAll(int[] a) {
    sort(a, 0, a.length - 1);
  }

  /** Sorts from lo to hi, included. */
  public static void sort(int[] a, int lo, int hi) {
    if (lo < hi) {
      int pivot = partition(a, lo, hi);
      sort(a, lo, pivot - 1);
      sort(a, pivot + 1, hi);
    }
  }

  /** Puts the last element in its place, and returns that. */
  public static int partition(int[] a, int lo, int hi) {
    int pivot = a[hi];
    int boundary = lo;
    for (int i = lo; i < hi; i++) {
      int value = a[i];
      if (value < pivot) {
        a[i] = a[boundary];
        a[boundary++] = value;
      }
    }
    a[hi] = a[boundary];
    a[boundary] = pivot;
    return boundary;
  }
}
