import java.util.Arrays;

/** Each iteration reads the cell that the one before wrote: the plainest dependence there is. */
public class PrefixSums {
  public static void accumulate(int[] a) {
    for (int i = 1; i < a.length; i++) {
      a[i] += a[i - 1];
    }
  }

  public static void main(String[] args) {
    int[] a = {3, 1, 4, 1, 5, 9, 2, 6};
    accumulate(a);
    System.out.println(Arrays.toString(a));
  }
}
