import java.util.Arrays;

/**
 * Each method runs on input that meets its need, and on input that does not. The early iterations
 * are slow, so that a fork on the second would change the result.
 */
public class Aliases {
  static final class Node {
    Node left;
    Node right;
    int value;
  }

  static int slow(int value, int turn) {
    int x = value;
    for (int i = 0; i < (turn < 2 ? 300_000 : 1); i++) {
      x = (x ^ (x >>> 7)) * 31 + turn;
    }
    return x;
  }

  static void shift(int[] from, int[] to) {
    for (int i = 0; i < 20; i++) { // forks
      to[i + 1] = slow(from[i], i);
    }
  }

  static void rows(int[][] m) {
    for (int i = 0; i < m.length; i++) { // forks
      m[i][0] = slow(m[i][0], i);
    }
  }

  static void strided(int[] a, int stride) {
    for (int i = 0; i < 10; i++) { // forks
      a[i * stride] = slow(a[i * stride], i);
    }
  }

  static void scatter(int[] index, long[] a, int n) {
    for (int i = 0; i < n; i++) { // forks
      a[index[i]] = slow((int) a[index[i]], i);
    }
  }

  static void update(Node n, int turn) {
    if (n == null) return;
    n.value = slow(n.value, turn);
    update(n.left, turn + 1); // forks
    update(n.right, turn + 5);
  }

  static Node node(Node left, Node right) {
    Node n = new Node();
    n.left = left;
    n.right = right;
    return n;
  }

  public static void main(String[] args) throws ReflectiveOperationException {
    int[] a = new int[21];
    int[] b = new int[21];
    shift(a, b);
    shift(b, b);
    strided(a, 2);
    strided(a, 0);
    // The analysis offers no need that a call in the sources visibly breaks.
    var rows = Aliases.class.getDeclaredMethod("rows", int[][].class);
    rows.invoke(null, (Object) new int[][] {a, b});
    rows.invoke(null, (Object) new int[][] {a, b, a, b, a});
    System.out.println(Arrays.toString(a) + Arrays.toString(b));
    long[] cells = new long[6];
    scatter(new int[] {4, 2, 0, 1, 5}, cells, 5);
    scatter(new int[] {4, 2, 4, 2, 4}, cells, 5);
    scatter(null, null, 0);
    try {
      scatter(new int[] {3, 1}, cells, 4);
    } catch (RuntimeException e) {
      System.out.println(e.getMessage());
    }
    System.out.println(Arrays.toString(cells));
    Node shared = node(node(null, null), null);
    update(node(shared, node(null, null)), 0);
    update(node(shared, shared), 0);
    update(node(node(null, shared), node(shared, null)), 0);
    System.out.println(shared.value + " " + shared.left.value);
  }
}
