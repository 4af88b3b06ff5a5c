import java.util.Arrays;

/** Sorts the two halves of a range, which share no cell, and merges them. */
public class MergeSort {
  public static void sort(int[] a) {
    sort(a, new int[a.length], 0, a.length);
  }

  private static void sort(int[] a, int[] buffer, int lo, int hi) {
    if (hi - lo < 2) {
      return;
    }
    int mid = (lo + hi) >>> 1;
    sort(a, buffer, lo, mid);
    sort(a, buffer, mid, hi);
    merge(a, buffer, lo, mid, hi);
  }

  private static void merge(int[] a, int[] buffer, int lo, int mid, int hi) {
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

  public static void main(String[] args) {
    int[] a = {31, 4, 15, 9, 26, 5, 35, 8, 97, 93, 23, 84, 62, 64, 33};
    sort(a);
    System.out.println(Arrays.toString(a));
  }
}
