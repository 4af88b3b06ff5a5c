package instdep.benchmarks;

import instdep.benchmarks.workloads.ClosedTreeUpdate;
import instdep.benchmarks.workloads.Diffusion;
import instdep.benchmarks.workloads.Elimination;
import instdep.benchmarks.workloads.Integration;
import instdep.benchmarks.workloads.MatrixProduct;
import instdep.benchmarks.workloads.MergeSort;
import instdep.benchmarks.workloads.PowerIteration;
import instdep.benchmarks.workloads.QuickSort;
import instdep.benchmarks.workloads.TreeUpdate;
import instdep.benchmarks.workloads.Workload;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The workloads as a programmer who knows them would fork them: with a cutoff that suits each, and
 * no test of what the programmer knows to hold.
 */
public final class HandWritten {
  private static final ForkJoinPool POOL = new ForkJoinPool();
  private static final int SORT_CUTOFF = 1 << 13;
  private static final int LEVELS = 7;

  private HandWritten() {}

  private static void inPool(Runnable work) {
    POOL.invoke(ForkJoinTask.adapt(work));
  }

  private static void both(Runnable first, Runnable second) {
    ForkJoinTask.invokeAll(ForkJoinTask.adapt(first), ForkJoinTask.adapt(second));
  }

  /** One stretch of a range for each core, as a parallel stream that the caller joins. */
  private static void inBlocks(int start, int end, Block block) {
    int blocks = POOL.getParallelism();
    IntStream.range(0, blocks)
        .parallel()
        .forEach(
            i ->
                block.run(
                    start + (end - start) * i / blocks, start + (end - start) * (i + 1) / blocks));
  }

  private interface Block {
    void run(int from, int to);
  }

  /** Forks the halves. */
  public static final class ForkedMergeSort extends MergeSort {
    @Override
    protected void sortAll(int[] a) {
      inPool(() -> fork(a, new int[a.length], 0, a.length));
    }

    private static void fork(int[] a, int[] buffer, int lo, int hi) {
      if (hi - lo <= SORT_CUTOFF) {
        sort(a, buffer, lo, hi);
        return;
      }
      int mid = (lo + hi) >>> 1;
      both(() -> fork(a, buffer, lo, mid), () -> fork(a, buffer, mid, hi));
      merge(a, buffer, lo, mid, hi);
    }
  }

  /** Forks the two sides of the pivot. */
  public static final class ForkedQuickSort extends QuickSort {
    @Override
    protected void sortAll(int[] a) {
      inPool(() -> fork(a, 0, a.length - 1));
    }

    private static void fork(int[] a, int lo, int hi) {
      if (hi - lo <= SORT_CUTOFF) {
        sort(a, lo, hi);
        return;
      }
      int pivot = partition(a, lo, hi);
      both(() -> fork(a, lo, pivot - 1), () -> fork(a, pivot + 1, hi));
    }
  }

  /** Gives each placement of the first two queens a board and a count of its own. */
  public static final class ForkedQueens implements Workload {
    private int size;

    @Override
    public void prepare(int size) {
      this.size = size;
    }

    @Override
    public long run() {
      return POOL.invoke(
          ForkJoinTask.adapt(
              () -> IntStream.range(0, size * size).parallel().map(this::count).sum()));
    }

    private int count(int start) {
      int[] board = new int[size];
      board[0] = start / size;
      board[1] = start % size;
      return Math.abs(board[0] - board[1]) > 1 ? count(board, 2) : 0;
    }

    private static int count(int[] board, int row) {
      if (row == board.length) {
        return 1;
      }
      int count = 0;
      for (int column = 0; column < board.length; column++) {
        if (!isAttacked(board, row, column)) {
          board[row] = column;
          count += count(board, row + 1);
        }
      }
      return count;
    }

    private static boolean isAttacked(int[] board, int row, int column) {
      for (int above = 0; above < row; above++) {
        if (board[above] == column || Math.abs(board[above] - column) == row - above) {
          return true;
        }
      }
      return false;
    }
  }

  /** Forks the halves of the top levels, and adds them in the same order. */
  public static final class ForkedIntegration extends Integration {
    @Override
    protected double integrate(double a, double b, double tolerance) {
      return POOL.invoke(ForkJoinTask.adapt(() -> fork(a, b, tolerance, LEVELS)));
    }

    private static double fork(double a, double b, double tolerance, int levels) {
      double mid = (a + b) / 2;
      if (levels == 0
          || Math.abs(trapezoid(a, mid) + trapezoid(mid, b) - trapezoid(a, b)) <= tolerance) {
        return area(a, b, tolerance);
      }
      ForkJoinTask<Double> right =
          ForkJoinTask.adapt(() -> fork(mid, b, tolerance / 2, levels - 1)).fork();
      return fork(a, mid, tolerance / 2, levels - 1) + right.join();
    }
  }

  /** Forks the subtrees of the top levels. */
  public static final class ForkedTreeUpdate extends TreeUpdate {
    public ForkedTreeUpdate(int steps) {
      super(steps);
    }

    @Override
    protected void updateAll(Node root, int steps) {
      inPool(() -> fork(root, steps, LEVELS));
    }

    private static void fork(@Nullable Node node, int steps, int levels) {
      if (node == null || levels == 0) {
        update(node, steps);
        return;
      }
      node.value = stir(node.value, steps);
      both(() -> fork(node.left, steps, levels - 1), () -> fork(node.right, steps, levels - 1));
    }
  }

  /** Forks the subtrees of the top levels. */
  public static final class ForkedClosedTreeUpdate extends ClosedTreeUpdate {
    @Override
    protected void updateAll(Branch root) {
      inPool(() -> fork(root, LEVELS));
    }

    private static void fork(@Nullable Branch node, int levels) {
      if (node == null || levels == 0) {
        update(node);
        return;
      }
      node.stir();
      both(() -> fork(node.left(), levels - 1), () -> fork(node.right(), levels - 1));
    }
  }

  /** Deals out the rows while enough of the matrix is left. */
  public static final class ForkedElimination extends Elimination {
    @Override
    protected void clearBelow(double[][] rows, int column) {
      if (rows.length - column < 200) {
        super.clearBelow(rows, column);
        return;
      }
      inBlocks(
          column + 1,
          rows.length,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              subtract(rows[i], rows[column], column);
            }
          });
    }
  }

  /** Deals out the rows of each product. */
  public static final class ForkedPowerIteration extends PowerIteration {
    @Override
    protected void multiply(double[] x, double[] y) {
      inBlocks(
          0,
          y.length,
          (from, to) -> {
            for (int row = from; row < to; row++) {
              y[row] = product(row, x);
            }
          });
    }
  }

  /** Deals out the cells of each sweep. */
  public static final class ForkedDiffusion extends Diffusion {
    @Override
    protected double[] diffuse(double[] first, double[] second) {
      for (int step = 0; step < STEPS; step++) {
        double[] old = step % 2 == 0 ? first : second;
        double[] next = step % 2 == 0 ? second : first;
        inBlocks(
            1,
            old.length - 1,
            (from, to) -> {
              for (int i = from; i < to; i++) {
                next[i] = 0.5 * old[i] + 0.25 * (old[i - 1] + old[i + 1]);
              }
            });
      }
      return first;
    }
  }

  /** Deals out the rows. */
  public static final class ForkedMatrixProduct extends MatrixProduct {
    @Override
    protected double[][] multiply(double[][] a, double[][] b) {
      double[][] c = new double[a.length][a.length];
      inPool(
          () -> IntStream.range(0, a.length).parallel().forEach(i -> multiplyRow(a[i], b, c[i])));
      return c;
    }
  }
}
