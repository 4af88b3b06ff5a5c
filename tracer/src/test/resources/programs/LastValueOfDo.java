/** The loop's only assignment leaves it in the iteration that makes it, never through the next. */
public class LastValueOfDo {
  static int last(int[] a) {
    int value = 0;
    int i = 0;
    do {
      value = a[i] + 1;
      i++;
    } while (i <= 3);
    return value;
  }

  public static void main(String[] args) {
    System.out.println(last(new int[] {4, 8, 15, 16}));
  }
}
