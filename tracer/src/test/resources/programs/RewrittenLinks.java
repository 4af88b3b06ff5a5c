/** Each site conflicts on data that is a tree when the work starts. */
public class RewrittenLinks {
  static class Node { int val; Node left, right, parent, next; int[] cells = new int[2]; }
  private static Node last;

  static Node tree(int depth, Node parent) {
    if (depth == 0) return null;
    Node n = new Node();
    n.parent = parent;
    n.left = tree(depth - 1, n);
    n.right = tree(depth - 1, n);
    n.next = n.left;
    return n;
  }

  static void touch(Node n) { if (n != null) { n.val = 2 * n.val + 1; touch(n.left); touch(n.right); } }
  static void upwards(Node n) { if (n != null) { if (n.parent != null) n.parent.val = n.val + 1; upwards(n.left); upwards(n.right); } }
  static void merged(Node n) { if (n != null) { n.val = 2 * n.val + 1; n.right = n.left; merged(n.left); merged(n.right); } }
  static void grafted(Node n) { Node r = n.right; touch(n.left); n.right = n.left; touch(n.right); n.right = r; }
  private static void graft(Node n, Node other) { if (n.left == null) n.left = other; else graft(n.left, other); }
  static void graftedInside(Node n) { graft(n.left, n.right); touch(n.left); touch(n.right); }
  private static void adopt(Node n, Node other) { n.left = other; touch(n); }
  static void adopted(Node n) { Node extra = new Node(); adopt(n.left, extra); adopt(n.right, extra); }
  static void threaded(Node n) { if (n != null) { threaded(n.left); if (last != null) last.next = n; last = n; threaded(n.right); } }
  static void sharedCells(Node n, int[] cells) { if (n != null) { n.cells = cells; n.cells[0] = n.val; sharedCells(n.left, cells); sharedCells(n.right, cells); } }
  static void inheritedCells(Node n) { if (n.left != null) { n.left.cells = n.cells; n.right.cells = n.cells; inheritedCells(n.left); inheritedCells(n.right); } else n.cells[0] = 1; }
  static void nested(Node n) { touch(n.left); touch(n.left.right); }
  static void twoCursors(Node n) { Node slow = n; for (Node fast = n.next; fast != null; fast = fast.next) { slow.val = fast.val; slow = slow.next; } }
  static void unlinking(Node n) { for (Node p = n; p != null; p = p.next) if (p.next != null) p.next = p.next.next; }
  static void cyclic(Node n) { n.next.next = n; Node p = n; for (int i = 0; i < 4; i++) { p.val = i; p = p.next; } }
  static void ring() { Node n = new Node(); n.next = n; Node p = n; for (int i = 0; i < 4; i++) { p.val = i; p = p.next; } }
  private static Node either(Node n) { return n.val > 0 ? n.right : n.left; }
  static void chosen(Node n) { touch(n.left); touch(either(n)); }

  public static void main(String[] args) {
    upwards(tree(3, null)); merged(tree(3, null)); grafted(tree(3, null)); graftedInside(tree(3, null));
    adopted(tree(3, null)); threaded(tree(3, null)); sharedCells(tree(3, null), new int[1]);
    inheritedCells(tree(3, null)); nested(tree(3, null)); twoCursors(tree(4, null));
    unlinking(tree(5, null)); cyclic(tree(3, null)); ring(); chosen(tree(3, null));
    System.out.println(last.val);
  }
}
