/** Updates every node. The two subtrees are independent, provided that they share no node. */
public class TreeUpdate {
  static final class Node {
    long value;
    Node left;
    Node right;
  }

  static Node build(int depth, int value) {
    if (depth == 0) {
      return null;
    }
    Node node = new Node();
    node.value = value;
    node.left = build(depth - 1, 2 * value);
    node.right = build(depth - 1, 2 * value + 1);
    return node;
  }

  static void scale(Node node, int factor) {
    if (node != null) {
      node.value *= factor;
      scale(node.left, factor);
      scale(node.right, factor);
    }
  }

  static long sum(Node node) {
    return node == null ? 0 : node.value + sum(node.left) + sum(node.right);
  }

  public static void main(String[] args) {
    Node root = build(6, 1);
    scale(root, 3);
    System.out.println(sum(root));
  }
}
