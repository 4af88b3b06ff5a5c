package instdep.benchmarks.workloads;

/** Counts the ways to place queens, by backtracking on one shared board. */
public final class Queens implements Workload {
  private static final int[] board = new int[16];
  private static int solutions;
  private int size;

  @Override
  public void prepare(int size) {
    this.size = size;
  }

  @Override
  public long run() {
    return count(size);
  }

  private static int count(int n) {
    solutions = 0;
    place(n, 0);
    return solutions;
  }

  private static void place(int n, int row) {
    if (row == n) {
      solutions++;
      return;
    }
    for (int column = 0; column < n; column++) {
      if (isFree(row, column)) {
        board[row] = column;
        place(n, row + 1);
      }
    }
  }

  private static boolean isFree(int row, int column) {
    for (int above = 0; above < row; above++) {
      if (board[above] == column || Math.abs(board[above] - column) == row - above) {
        return false;
      }
    }
    return true;
  }
}
