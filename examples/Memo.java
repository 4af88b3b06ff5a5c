/** The two calls look independent, but the second reads what the first left in the table. */
public class Memo {
  private static final long[] known = new long[51];

  private static long fibonacci(int n) {
    if (n < 2) {
      return n;
    }
    if (known[n] == 0) {
      known[n] = fibonacci(n - 1) + fibonacci(n - 2);
    }
    return known[n];
  }

  public static void main(String[] args) {
    System.out.println(fibonacci(50));
  }
}
