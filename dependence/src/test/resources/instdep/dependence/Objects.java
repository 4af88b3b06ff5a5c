import java.util.*;

class Objects {
  static class Node {
    Node left;
    Node right;
    Node next;
    Node parent;
    Node[] children;
    int value;
    int[] data;
  }

  static void walk(Node head) {
    for (Node p = head; p != null; p = p.next) p.value++; // loop: conditional tree
    for (Node p = head; p.next != null; p = p.next) p.next.value = p.value; // loop: sequential
    for (Node p = head; p != null; p = p.next) head.value += p.value; // loop: sequential
  }

  static Node reverse(Node p) {
    Node done = null;
    while (p != null) { // loop: sequential
      Node rest = p.next;
      p.next = done;
      done = p;
      p = rest;
    }
    return done;
  }

  static void mirror(Node n) {
    if (n == null) return;
    Node t = n.left;
    n.left = n.right;
    n.right = t;
    mirror(n.left); // calls+1: conditional tree
    mirror(n.right);
  }

  static void mirrorAfter(Node n) {
    if (n == null) return;
    mirrorAfter(n.left); // calls+1: conditional tree
    mirrorAfter(n.right);
    Node t = n.left;
    n.left = n.right;
    n.right = t;
  }

  static Node prune(Node n) {
    if (n == null) return null;
    n.left = prune(n.left); // calls+1: conditional tree
    n.right = prune(n.right);
    return n.value == 0 && n.left == null ? n.right : n;
  }

  static int sizes(Node n) {
    if (n == null) return 0;
    n.value = 1 + sizes(n.left) + sizes(n.right); // calls+0: conditional tree
    return n.value;
  }

  static void upwards(Node n) {
    if (n == null) return;
    if (n.parent != null) n.parent.value = 2 * n.parent.value + 1;
    upwards(n.left); // calls+1: unsafe
    upwards(n.right);
  }

  static void toParent(Node n, Node above) {
    if (n == null) return;
    above.value = 2 * above.value + 1;
    toParent(n.left, n); // calls+1: sequential
    toParent(n.right, n);
  }

  static void each(Node n) {
    n.value++;
    for (Node child : n.children) each(child); // loop: conditional tree distinct-elements
  }

  static void both(Node a, Node b) {
    if (a == null) return;
    a.value += b.value;
    both(a.left, b.left); // calls+1: conditional tree
    both(a.right, b.right);
  }

  static void bodies(Node[] all) {
    for (Node n : all) n.value++; // loop: conditional distinct-elements
    for (Node n : all) n.data[0]++; // loop: conditional tree
    for (int i = 0; i < all.length; i++) all[i] = new Node(); // loop: parallel
  }

  private int total;
  private int largest;
  private boolean found;
  private int scratch;
  private double[] cells = new double[8];
  private final double[] spare = new double[8];

  void fold(Node n) {
    if (n == null) return;
    total += n.value;
    if (n.value > largest) largest = n.value;
    if (n.value == 0) found = true;
    fold(n.left); // calls+1: conditional reduction
    fold(n.right);
  }

  int lost(Node n) {
    if (n == null) return 0;
    for (Node child : n.children) total += lost(child); // loop: sequential
    return 1;
  }

  void fields(int[] a) {
    for (int i = 0; i < a.length; i++) { // loop: conditional privatize
      scratch = a[i] + 1;
      a[i] = scratch * scratch;
    }
    for (int i = 1; i < cells.length; i++) spare[i] = cells[i - 1]; // loop: parallel
    for (int i = 0; i < 4; i++) { // loop: dependent
      cells[i] = i;
      cells = cells.clone();
    }
  }

  private static void shift(int[] to, int[] from) {
    for (int i = 0; i + 1 < to.length; i++) to[i + 1] = from[i]; // loop: sequential
  }

  static void shiftInPlace(int[] a) {
    shift(a, a);
  }

  private static void pingPong(int[] to, int[] from, int rounds) {
    if (rounds == 0) return;
    for (int i = 1; i < to.length; i++) to[i] = from[i - 1]; // loop: parallel
    pingPong(from, to, rounds - 1);
  }

  static void play(int[] a) {
    pingPong(new int[a.length], a, 3);
  }

  static void guarded(int[] to, int[] from) {
    if (to == from) throw new IllegalArgumentException();
    for (int i = 1; i < to.length; i++) to[i] = from[i - 1]; // loop: parallel
  }

  static <T> void callbacks(T[] a, T key, Comparator<T> order, int[] signs, Runnable action) {
    for (int i = 0; i < a.length; i++) signs[i] = order.compare(a[i], key); // loop: conditional pure
    for (int i = 0; i < a.length; i++) action.run(); // loop: unknown
  }

  static void fill(int[] b) {
    for (int i = 0; i < 9; i++) b[i] /= 2;
  }

  static void rows(int[][] m) {
    for (int[] row : m) row[0]++;
  }

  static int sum(int[] a) {
    int sum = 0;
    for (int value : a) sum += value;
    return sum;
  }

  static Node node(Node left) {
    Node n = new Node();
    n.left = left;
    return n;
  }

  static int older() {
    int[] a = new int[9];
    int[] b = new int[9];
    fill(b); // calls+1: dependent
    rows(new int[][] {a, b});
    Node shared = node(null);
    sizes(node(shared)); // calls+1: dependent
    sizes(node(shared));
    int before = sum(a); // calls+1: sequential
    fill(a);
    return before + Arrays.hashCode(a);
  }

  static void separate() {
    int[] a = new int[9];
    int[] b = a.clone();
    fill(a); // calls+1: parallel
    fill(b);
  }

  private static void smooth(int[] window, int[] out) {
    for (int i = 0; i < out.length; i++) { // loop: conditional privatize
      window[0] = i;
      out[i] = window[0];
    }
  }

  private static int[] smoothed(int[] out) {
    int[] window = new int[1];
    smooth(window, out);
    return window;
  }

  static int lastWindow() {
    return smoothed(new int[5])[0];
  }

  private static void soften(int[] window, int[] out) {
    for (int i = 0; i < out.length; i++) { // loop: conditional privatize
      window[0] = i;
      out[i] = window[0];
    }
  }

  static void softened(int[] out) {
    soften(new int[1], out);
  }

  private int cursor;

  Objects(int[] a) {
    cursor = 0;
    for (int i = 0; i < a.length; i++) cursor = a[i];
    for (int i = 0; i < 4; i++) a[i + cursor] = a[i]; // loop: unsafe
  }

  int limit;

  void afterCallback(int[] a, Comparator<String> order) {
    limit = 0;
    order.compare("", "");
    for (int i = 0; i < 4; i++) a[i + limit] = a[i]; // loop: unsafe
  }

  void afterThrow(int[] a, int[] b) {
    int shift = 0;
    try {
      shift = 1;
      limit = b[9];
      shift = 0;
    } catch (RuntimeException e) {
      limit = 0;
    }
    for (int i = 0; i < 4; i++) a[i + shift] = a[i]; // loop: unsafe
  }

  private static int[][] folded() {
    int[][] m = new int[4][4];
    m[1] = m[0];
    return m;
  }

  static void onFolded() {
    int[][] m = folded();
    for (int i = 0; i < 4; i++) m[i][0]++; // loop: unsafe
  }
}
