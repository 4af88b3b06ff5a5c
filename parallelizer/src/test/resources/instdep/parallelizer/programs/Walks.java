import java.util.Arrays;
import java.util.Enumeration;
import java.util.Iterator;

/** Loops along links and over iterators, counters in fields, and wrap-around variables. */
public class Walks {
  static final class Node {
    long value;
    private Node next;

    Node next() {
      return next;
    }

    Enumeration<Node> elements() {
      return new Enumeration<>() {
        private Node at = Node.this;

        public boolean hasMoreElements() {
          return at != null;
        }

        public Node nextElement() {
          Node here = at;
          at = at.next;
          return here;
        }
      };
    }
  }

  static final class Evens implements Iterable<long[]> {
    final long[][] rows = new long[20][1];

    public Iterator<long[]> iterator() {
      return new Iterator<>() {
        private int at;

        public boolean hasNext() {
          return at < rows.length;
        }

        public long[] next() {
          at += 2;
          return rows[at - 2];
        }
      };
    }
  }

  static final class Cursor {
    private int at;

    boolean isBefore(int end) {
      return at < end;
    }

    int get() {
      return at;
    }

    void advance() {
      at++;
    }
  }

  static void links(Node first) {
    for (Node p = first; p != null; p = p.next()) p.value = 3 * p.value + 1; // forks
  }

  static int counted(Node first, int most) {
    Node p = first;
    int i = 0;
    while (p != null && i < most) { // forks
      p.value += i++;
      p = p.next;
    }
    return p == null ? -i : i;
  }

  static void enumerated(Node first) {
    for (Enumeration<Node> e = first.elements(); e.hasMoreElements(); ) e.nextElement().value++; // forks
  }

  static void iterated(Evens evens) {
    int k = 0;
    for (long[] row : evens) row[0] = ++k; // forks
  }

  static int cursor(long[] a) {
    Cursor c = new Cursor();
    for (; c.isBefore(a.length); c.advance()) a[c.get()] += 5; // forks
    return c.get();
  }

  int slot;
  int offset = 1;

  void fields(long[] a, int n) {
    for (slot = 2; this.slot < n; slot++) { // forks
      a[offset] = slot;
      offset += 2;
    }
  }

  Node current;

  void twoStepsInTwoSpellings() {
    while (current != null) { // forks
      current.value = 3 * current.value + 1;
      current = current.next;
      this.current = this.current.next;
    }
  }

  static int polygon(int[] x, long[] out) {
    int j = x.length - 1;
    for (int i = 0; i < x.length; j = i++) out[i] = x[i] - x[j]; // forks
    return j;
  }

  static long differences(int[] x, long[] out) {
    long last = -1;
    int k = 0;
    for (int v : x) { // forks
      out[k++] += v - last;
      long wide = v;
      last = wide * 1_000_000_000;
    }
    return last;
  }

  public static void main(String[] args) {
    Node first = null;
    for (int i = 0; i < 50; i++) {
      Node node = new Node();
      node.next = first;
      first = node;
    }
    links(first);
    links(null);
    enumerated(first);
    System.out.println(counted(first, 20) + " " + counted(first, 99));
    Walks walks = new Walks();
    walks.current = first;
    walks.twoStepsInTwoSpellings();
    for (Node p = first; p != null; p = p.next) System.out.print(p.value + " ");
    Evens evens = new Evens();
    iterated(evens);
    long[] a = new long[60];
    walks.fields(a, 25);
    System.out.println(walks.slot + " " + walks.offset + " " + cursor(a));
    int[] x = {3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5};
    long[] out = new long[x.length];
    System.out.println(polygon(x, out) + " " + differences(x, out) + " " + differences(new int[0], out));
    System.out.println(Arrays.deepToString(evens.rows) + Arrays.toString(a) + Arrays.toString(out));
  }
}
