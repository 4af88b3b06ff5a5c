/** Its invariants have bounds that only a long literal can spell. */
public class LongBounds {
  static long digits(long x) {
    if (x < 0) return 0;
    long rest = x / 10000;
    int count = 0;
    while (rest != 0) {
      rest /= 10000;
      count++;
    }
    return rest + count;
  }

  public static void main(String[] args) {
    System.out.println(digits(1L << 50));
  }
}
