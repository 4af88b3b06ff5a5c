import java.util.Arrays;

/** Accumulators and scratch space in fields and arrays. */
public class OwnState {
  private static long leaves;
  private static int deepest;
  private static int temporary;
  private static int calls;
  private int hits;

  private static void visit(int n, int depth) {
    if (n < 2) {
      leaves++;
      deepest = Math.max(deepest, depth);
      return;
    }
    visit(n - 1, depth + 1); // forks
    visit(n - 2, depth + 1);
  }

  private void hit() {
    this.hits += 2;
  }

  void scan(int[] a) {
    for (int i = 0; i < a.length; i++) { // forks
      if (a[i] % 3 == 0) hit();
    }
  }

  static final class Tally {
    long sum;
  }

  static void tally(Tally tally, int n) {
    if (n < 2) {
      tally.sum += n + 1;
      return;
    }
    tally(tally, n - 1); // forks
    tally(tally, n - 2);
  }

  private static int square(int x) {
    temporary = x + 1;
    return temporary * temporary;
  }

  private static int[] squares(int n) {
    int[] out = new int[n];
    for (int i = 0; i < n; i++) { // forks
      out[i] = square(i);
    }
    return out;
  }

  private static int counted(int n) {
    if (n < 2) {
      calls++;
      return n;
    }
    return counted(n - 1) + counted(n - 2); // forks
  }

  private static int queens(int[] board, int k) {
    if (k == board.length) return 1;
    int count = 0;
    for (int column = 0; column < board.length; column++) { // forks
      if (isFree(board, k, column)) {
        board[k] = column;
        count += queens(board, k + 1);
      }
    }
    return count;
  }

  private static boolean isFree(int[] board, int k, int column) {
    for (int j = 0; j < k; j++) {
      if (board[j] == column || Math.abs(board[j] - column) == k - j) return false;
    }
    return true;
  }

  private static int[] aliased(int n) {
    int[] out = new int[n];
    int[] window = new int[1];
    int[] same = window;
    for (int i = 0; i < n; i++) { // never
      window[0] = i * i;
      out[i] = same[0];
    }
    return out;
  }

  public static void main(String[] args) {
    leaves = 7;
    visit(12, 0);
    System.out.println(leaves + " " + deepest);
    int[] a = aliased(40);
    OwnState state = new OwnState();
    state.scan(a);
    System.out.println(state.hits);
    System.out.println(Arrays.toString(squares(9)));
    Tally tally = new Tally();
    tally(tally, 11);
    System.out.println(tally.sum);
    System.out.println(counted(10) + " " + calls);
    System.out.println(queens(new int[6], 0));
  }
}
