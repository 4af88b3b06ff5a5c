import java.util.Enumeration;
import java.util.Iterator;

/** Induction variables in fields and iterators, wrap-around variables, strides and flags. */
class Inductions {
  static final class Node {
    long value;
    Node next;
  }

  static final class Walker implements Enumeration<Node> {
    private Node at;
    private Node last;
    private int seen;

    Walker(Node first) {
      at = first;
    }

    public boolean hasMoreElements() {
      return at != null;
    }

    public Node nextElement() {
      if (at == null) throw new IllegalStateException();
      last = at;
      at = at.next;
      seen++;
      return last;
    }
  }

  static final class Mixer {
    private int left = 9;
    private int seed = 1;

    boolean more() {
      return left > 0;
    }

    int next() {
      left--;
      seed = seed * 31 + 7;
      return seed;
    }
  }

  static final class Row implements Iterable<Integer> {
    final int from;
    final int to;

    Row(int from, int to) {
      this.from = from;
      this.to = to;
    }

    public Iterator<Integer> iterator() {
      return new Iterator<>() {
        private int at = from;

        public boolean hasNext() {
          return at < to;
        }

        public Integer next() {
          return at++;
        }
      };
    }
  }

  static final class Indices {
    int at;

    int next() {
      return at++;
    }

    int half() {
      return at++ / 2;
    }
  }

  static void walk(Node first) {
    for (Enumeration<Node> e = new Walker(first); e.hasMoreElements(); ) { // loop: conditional tree
      e.nextElement().value++;
    }
  }

  static void neighbours(Node first) {
    for (Walker w = new Walker(first); w.hasMoreElements(); ) { // loop: dependent
      Node n = w.nextElement();
      if (n.next != null) n.next.value += n.value;
    }
  }

  static void skips(Node first) {
    for (Walker w = new Walker(first); w.hasMoreElements(); ) { // loop: dependent
      if (w.nextElement().value > 0 && w.hasMoreElements()) w.nextElement();
    }
  }

  static void unlinks(Node first) {
    for (Walker w = new Walker(first); w.hasMoreElements(); ) { // loop: dependent
      Node n = w.nextElement();
      if (n.next != null && n.next.next != null) n.next.next = n.next.next.next;
    }
  }

  static void pairs(Node first, Node others, long[] out) {
    int i = 0;
    for (Walker w = new Walker(first); w.hasMoreElements(); i++) { // loop: parallel
      Node n = w.nextElement();
      for (Walker v = new Walker(others); v.hasMoreElements(); ) out[i] += n.value * v.nextElement().value;
    }
  }

  static void recurrence(int[] out) {
    int i = 0;
    for (Mixer m = new Mixer(); m.more(); i++) out[i] = m.next(); // loop: dependent
  }

  static void forEach(Row row, long[] out) {
    int i = 0;
    for (Integer k : row) out[i++] = k; // loop: parallel
  }

  static void byIndex(int[] a) {
    for (Indices it = new Indices(); it.at < a.length; ) a[it.next()]++; // loop: parallel
  }

  static void byHalves(int[] a) {
    for (Indices it = new Indices(); it.at < a.length; ) a[it.half()] = it.at; // loop: dependent
  }

  static void twoNames(Indices it, Indices other, int[] a) {
    for (it.at = 0; it.at < a.length; it.at++) a[it.at] = other.at; // loop: dependent
  }

  int slot;
  int offset;
  int[] cells = new int[9];

  void counter() {
    for (slot = 0; slot < cells.length; slot++) cells[slot] = slot; // loop: parallel
  }

  void counterNeighbours() {
    for (slot = 1; slot < cells.length; slot++) cells[slot] = cells[slot - 1] * 3; // loop: dependent
  }

  void counterInCallee() {
    for (slot = 0; slot < cells.length; slot++) clear(); // loop: unsafe
  }

  private void clear() {
    cells[slot] = 0;
  }

  void offset(int n) {
    for (int i = 0; i < n; i++) { // loop: parallel
      cells[offset] = i;
      cells[offset + 1] = -i;
      offset += 2;
    }
  }

  void shortOffset(int n) {
    for (int i = 0; i < n; i++) { // loop: dependent
      cells[offset] = i;
      cells[offset + 1] = -i;
      offset++;
    }
  }

  static void polygon(double[] x, float[] out, int n) {
    for (int i = 0, j = n - 1; i < n; j = i++) out[i] = (float) (x[i] - x[j]); // loop: parallel
  }

  static void trailingWrite(double[] x, int n) {
    for (int i = 0, j = n - 1; i < n; j = i++) x[i] = x[j]; // loop: dependent
  }

  static void trailingValue(int[] x, long[] out) {
    int last = 0;
    for (int i = 0; i < x.length; i++) { // loop: parallel
      out[i] = x[i] - last;
      last = x[i];
    }
  }

  static void trailingResult(int[] x) {
    int last = 0;
    for (int i = 0; i < x.length; i++) { // loop: dependent
      x[i] += last;
      last = x[i];
    }
  }

  static void rowsHandedOn(int[][] m, long[] out) {
    int[] above = m[0];
    for (int i = 1; i < m.length; i++) { // loop: parallel
      int[] row = m[i];
      out[i] = row[0] - above[0];
      above = row;
    }
  }

  static void rowsUpdated(int[][] m) {
    int[] above = m[0];
    for (int i = 1; i < m.length; i++) { // loop: dependent
      int[] row = m[i];
      row[0] = 3 * above[0];
      above = row;
    }
  }

  int across;
  int down;

  void strides(int w, int h) {
    for (int y = 0; y < h; y++) { // loop: conditional range
      for (int x = 0; x < w; x++) cells[x * across + y * down] = x;
    }
  }

  static boolean verbose;

  static void logged(int[] a) {
    for (int i = 0; i < a.length; i++) { // loop: conditional range
      if (verbose) System.out.println(i);
      a[i]++;
    }
  }

  static void onlyLogged(int n) {
    for (int i = 0; i < n; i++) if (verbose) System.out.println(i); // loop: dependent
  }

  static void switchedOn(int[] a) {
    for (int i = 0; i < a.length; i++) { // loop: dependent
      if (verbose) System.out.println(i);
      if (a[i]++ > 0) verbose = !verbose;
    }
  }

  static void swapped(int n) {
    int[] from = new int[n];
    int[] to = new int[n];
    for (int pass = 0; pass < n; pass++) {
      for (int i = 1; i < n; i++) to[i] = 3 * from[i - 1]; // loop: parallel
      int[] spare = from;
      from = to;
      to = spare;
    }
  }

  static void halfSwapped(int n) {
    int[] from = new int[n];
    int[] to = new int[n];
    for (int pass = 0; pass < n; pass++) {
      for (int i = 1; i < n; i++) to[i] = 3 * from[i - 1]; // loop: unsafe
      from = to;
      to = from;
    }
  }
}
