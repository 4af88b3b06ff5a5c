/**
 * Counts the ways to place eight queens, by backtracking on one shared board. The statement labels
 * change nothing in the program; they give readable names to the control words in reports.
 */
public class Queens {
  private static final int[] board = new int[8];
  private static int solutions;

  /** Tries each column for the queen of row k, given the queens of the rows above. */
  private static void queens(int n, int k) {
    if (k < n) T: {
      F: for (int i = 0; i < n; i++) {
        boolean free = true;
        G: for (int j = 0; j < k; j++) {
          int column;
          r: column = board[j];
          free &= column != i && Math.abs(column - i) != k - j;
        }
        if (free) U: {
          s: board[k] = i;
          Q: queens(n, k + 1);
        }
      }
    } else {
      solutions++;
    }
  }

  public static void main(String[] args) {
    R: queens(8, 0);
    System.out.println(solutions + " solutions");
  }
}
