import java.util.Arrays;

/** Accumulators and scratch space in fields and arrays. */
public class OwnState {
  private static long leaves;
  private static int deepest;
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

  private static void tally(int[] count, int n) {
    if (n < 2) {
      count[0]++;
      return;
    }
    tally(count, n - 1); // forks
    tally(count, n - 2);
  }

  static void cell(int[] a, long[] totals, int row) {
    for (int i = 0; i < a.length; i++) { // forks
      if (a[i] > 0) totals[row] += a[i];
    }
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
    int[] count = {5, 6};
    tally(count, 11);
    System.out.println(Arrays.toString(count));
    long[] totals = {1, 2};
    cell(a, totals, 1);
    cell(new int[9], null, 7);
    System.out.println(Arrays.toString(totals));
    System.out.println(queens(new int[6], 0));
  }
}
