import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntSupplier;

/** Calls in statements and expressions of many forms. */
public class CallShapes {
  static final class Node {
    Node left;
    Node right;
    long value;

    long total() {
      long total = value;
      if (left != null) total += left.total(); // forks
      if (right != null) total += right.total();
      return total;
    }

    int height() {
      int a = left == null ? 0 : left.height(), b = right == null ? 0 : right.height(); // forks
      return 1 + Math.max(a, b);
    }
  }

  static Node build(int depth, int id) {
    if (depth == 0) return null;
    Node n = new Node();
    n.value = id;
    n.left = build(depth - 1, 2 * id); // forks
    n.right = build(depth - 1, 2 * id + 1);
    return n;
  }

  static Node mirror(Node n) {
    if (n == null) return null;
    Node copy = new Node();
    copy.value = n.value;
    copy.left = mirror(n.right); // forks
    copy.right = mirror(n.left);
    return copy;
  }

  static long weigh(Node n) {
    return n == null ? 1 : n.value + 3 * weigh(n.left) - weigh(n.right); // forks
  }

  /** The value is read before the calls, which write that field. */
  static long drain(Node n) {
    if (n == null) return 0;
    n.value--;
    return n.value * 2 + drain(n.left) + drain(n.right); // forks
  }

  static int big(int n) {
    return n == 0 ? 1000 : big(n - 1);
  }

  static String kind(Object a, Object b) {
    return "objects";
  }

  static String kind(long a, long b) {
    return "numbers";
  }

  static String unboxed() {
    boolean same = big(3) == big(4); // forks
    System.out.println(same);
    return kind(big(1), big(2)); // forks
  }

  static int tribonacci(int n) {
    return switch (n) {
      case 0, 1, 2 -> 1;
      default -> tribonacci(n - 1) + tribonacci(n - 2) + tribonacci(n - 3); // forks
    };
  }

  static int unbraced(int n) {
    if (n > 1) return unbraced(n - 1) - 2 * unbraced(n - 2); // forks
    else return n;
  }

  static long between(int n) {
    if (n < 2) return n;
    n--;
    final var a = between(n); // forks
    int less = n - 1;
    long twice = 2 * a;
    long b = between(less);
    return twice + b + less;
  }

  static int[] pair(int n) {
    int[] both = {unbraced(n), tribonacci(n)}; // forks
    return both;
  }

  static void fill(int[] a, int from, int to) {
    if (to - from == 1) {
      a[from] += from;
      return;
    }
    int mid = (from + to) / 2;
    int size;
    if ((size = mid - from) > 0) fill(a, from, from + size); // forks
    if ((size = to - mid) > 0) fill(a, to - size, to);
  }

  static int keepsSize(int n) {
    int size;
    if ((size = n - 1) > 0) big(size); // left: may be read afterwards
    if ((size = n - 2) > 0) big(size);
    return size;
  }

  static int readsAfterJoin(int n, int[] a) {
    int k = 0;
    big(n); // never
    k = a[0] + 1;
    return k + big(k);
  }

  static int prepares(int n, int[] scratch) {
    int a = big(n); // forks
    scratch[0] = n + 1;
    return a + big(scratch[0]);
  }

  static int preparesThenSkips(int n, int[] scratch) {
    int a = big(n); // never
    scratch[0] = n;
    return a + (n > 9 ? big(n) : 0);
  }

  static final class Finals {
    final int first;
    final int second;

    Finals(int n) {
      big(n); // never
      first = n;
      second = big(n + 1);
    }
  }

  static int returnsEarly(int n, boolean stop) {
    int a = big(n); // left: stands among the calls
    if (stop) return 0;
    return a + big(n + 1);
  }

  static <T> int count(T[] a, int lo, int hi) throws IOException {
    if (a == null) throw new IOException();
    if (hi - lo < 2) return hi - lo;
    int mid = (lo + hi) / 2;
    return count(a, lo, mid) + count(a, mid, hi); // forks
  }

  static int inLambda(int n) {
    IntSupplier block = () -> {
      return big(n) + unbraced(n); // forks
    };
    System.out.println(block.getAsInt());
    IntSupplier plain = () -> big(n) + unbraced(n); // left: lambda that has no block
    return plain.getAsInt();
  }

  interface Shape {
    default int corners(int n) {
      return n < 2 ? 1 : corners(n - 1) + corners(n - 2); // forks
    }
  }

  public static void main(String[] args) throws IOException {
    Node root = build(7, 1);
    System.out.println(root.total());
    System.out.println(root.height());
    System.out.println(weigh(mirror(root)));
    System.out.println(drain(root));
    System.out.println(unboxed());
    System.out.println(between(12));
    System.out.println(Arrays.toString(pair(11)));
    int[] a = new int[37];
    fill(a, 0, a.length);
    System.out.println(Arrays.toString(a));
    System.out.println(keepsSize(5));
    System.out.println(readsAfterJoin(3, a));
    System.out.println(prepares(3, a));
    System.out.println(preparesThenSkips(3, a));
    System.out.println(new Finals(3).second);
    System.out.println(returnsEarly(5, false));
    System.out.println(count(new String[19], 0, 19));
    System.out.println(inLambda(6));
    System.out.println(new Shape() {}.corners(9));
  }
}
