package instdep.benchmarks.workloads;

import org.jspecify.annotations.Nullable;

/**
 * Stirs the value in each node of a complete tree once. Only a constructor links the nodes, so the
 * analysis proves that they form a tree, and generated code has nothing to test.
 */
public class ClosedTreeUpdate implements Workload {
  /** A node, which builds its own subtrees. */
  public static final class Branch {
    private final @Nullable Branch left;
    private final @Nullable Branch right;
    private long value;

    private Branch(int depth, int number) {
      value = number;
      left = depth > 1 ? new Branch(depth - 1, 2 * number) : null;
      right = depth > 1 ? new Branch(depth - 1, 2 * number + 1) : null;
    }

    public @Nullable Branch left() {
      return left;
    }

    public @Nullable Branch right() {
      return right;
    }

    /** Updates this node alone. */
    public void stir() {
      value = (value ^ (value >>> 29)) * 0x9E3779B97F4A7C15L;
    }
  }

  private Branch root = new Branch(1, 1);

  @Override
  public final void prepare(int depth) {
    root = new Branch(depth, 1);
  }

  @Override
  public final long run() {
    updateAll(root);
    long sum = 0;
    for (Branch node = root; node != null; node = node.right) {
      sum += node.value;
    }
    return sum;
  }

  /** Updates the whole tree. */
  protected void updateAll(Branch root) {
    update(root);
  }

  /** Updates a subtree. */
  public static void update(@Nullable Branch node) {
    if (node != null) {
      node.stir();
      update(node.left);
      update(node.right);
    }
  }
}
