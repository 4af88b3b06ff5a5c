package instdep.benchmarks.workloads;

import org.jspecify.annotations.Nullable;

/**
 * Stirs the value in each node of a complete tree. Any code may link the nodes, so generated code
 * must test that they form a tree.
 */
public class TreeUpdate implements Workload {
  /** A node. */
  public static final class Node {
    public @Nullable Node left;
    public @Nullable Node right;
    public long value;
  }

  private final int steps;
  private Node root = new Node();

  /** Takes the number of steps for each node. */
  public TreeUpdate(int steps) {
    this.steps = steps;
  }

  @Override
  public final void prepare(int depth) {
    root = build(depth, 1);
  }

  @Override
  public final long run() {
    updateAll(root, steps);
    long sum = 0;
    for (Node node = root; node != null; node = node.right) {
      sum += node.value;
    }
    return sum;
  }

  private static Node build(int depth, int number) {
    Node node = new Node();
    node.value = number;
    if (depth > 1) {
      node.left = build(depth - 1, 2 * number);
      node.right = build(depth - 1, 2 * number + 1);
    }
    return node;
  }

  /** Updates the whole tree. */
  protected void updateAll(Node root, int steps) {
    update(root, steps);
  }

  /** Updates a subtree. */
  public static void update(@Nullable Node node, int steps) {
    if (node != null) {
      node.value = stir(node.value, steps);
      update(node.left, steps);
      update(node.right, steps);
    }
  }

  /** Scrambles a value, each step waiting for the last. */
  public static long stir(long value, int steps) {
    long x = value;
    for (int i = 0; i < steps; i++) {
      x = (x ^ (x >>> 29)) * 0x9E3779B97F4A7C15L;
    }
    return x;
  }
}
