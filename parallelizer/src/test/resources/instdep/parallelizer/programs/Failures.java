import java.io.IOException;

/** Tasks that throw. The one that comes first in the original is the slowest. */
public class Failures {
  static final class Node {
    Node left;
    Node right;
    int value;
  }

  private static final IOException[] PREPARED = {new IOException("a"), new IOException("b")};

  static int spin(int turns) {
    int x = 1;
    for (int i = 0; i < turns; i++) {
      x = (x ^ (x >>> 7)) * 31;
    }
    return x;
  }

  static int divide(int[] a, int lo, int hi) {
    if (hi - lo == 1) return spin(lo == 3 ? 2_000_000 : 1) / a[lo];
    int mid = (lo + hi) / 2;
    return divide(a, lo, mid) + divide(a, mid, hi); // forks
  }

  static int[] gather(int[] a, int[] index) {
    int[] out = new int[index.length];
    for (int i = 0; i < index.length; i++) { // forks
      out[i] = spin(i == 1 ? 2_000_000 : 1) + a[index[i]];
    }
    return out;
  }

  static int raise(int which) throws IOException {
    if (spin(which == 0 ? 2_000_000 : 1) != 12345) throw PREPARED[which];
    return 0;
  }

  static int both() throws IOException {
    return raise(0) + raise(1); // forks
  }

  static int peek(int[] a) {
    return spin(10) + a[0];
  }

  /** The store fails before the second call would. */
  static void store(long[] out, int[] a, int[] b) {
    out[7] = peek(a); // forks
    out[0] = peek(b);
  }

  public static void main(String[] args) {
    try {
      divide(new int[] {1, 1, 1, 0, 1, 1}, 0, 16);
    } catch (RuntimeException e) {
      System.out.println(e.getClass());
    }
    try {
      gather(new int[2], new int[] {0, 11, 1, 12, 13, 14});
    } catch (RuntimeException e) {
      System.out.println(e.getMessage());
    }
    try {
      both();
    } catch (IOException e) {
      System.out.println(e == PREPARED[0]);
    }
    try {
      store(new long[1], new int[1], null);
    } catch (RuntimeException e) {
      System.out.println(e.getClass());
    }
  }
}
