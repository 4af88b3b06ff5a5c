import java.util.Arrays;

/** The two sides meet at a pivot that a helper returns, so the proof needs lo <= pivot <= hi. */
public class QuickSort {
  public static void sort(int[] a, int lo, int hi) {
    if (lo < hi) {
      int pivot = partition(a, lo, hi);
      sort(a, lo, pivot - 1);
      sort(a, pivot + 1, hi);
    }
  }

  private static int partition(int[] a, int lo, int hi) {
    int boundary = lo;
    for (int i = lo; i < hi; i++) {
      if (a[i] < a[hi]) {
        swap(a, i, boundary);
        boundary++;
      }
    }
    swap(a, boundary, hi);
    return boundary;
  }

  private static void swap(int[] a, int i, int j) {
    int kept = a[i];
    a[i] = a[j];
    a[j] = kept;
  }

  public static void main(String[] args) {
    int[] a = {27, 18, 28, 1, 82, 8, 45, 90, 4, 52, 35, 36};
    sort(a, 0, a.length - 1);
    System.out.println(Arrays.toString(a));
  }
}
