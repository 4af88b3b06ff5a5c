/** What the second call writes is read afterwards, so no task may work on a copy of the array. */
public class ReadAfterCalls {
  private static int sum(int[] a) {
    int sum = 0;
    for (int x : a) sum += x;
    return sum;
  }

  private static void number(int[] a) {
    for (int i = 0; i < a.length; i++) a[i] = i;
  }

  public static void main(String[] args) {
    int[] a = new int[4];
    int before = sum(a);
    number(a);
    System.out.println(before + java.util.Arrays.hashCode(a));
  }
}
