/**
 * Programs of Jung's thesis in Java. A declared range of Pascal is a test that throws, and
 * {@code input} stands for reading a number.
 */
abstract class Thesis {
  static native int input();

  void search(int[] t, int key) {
    if (t.length != 101) throw new Error();
    int lo = 1, hi = 100, mid;
    while (lo <= hi) {
      mid = (lo + hi) / 2;
      if (mid < 1 || mid > 100) throw new Error();
      if (t[mid] == key) lo = hi + 1;
      else if (t[mid] > key) hi = mid - 1;
      else lo = mid + 1;
    }
  }

  void countdown(int n) {
    for (int i = n; i != 0; i--)
      for (int j = 0; j != i; j++) {}
  }

  void bubble(int n) {
    int[] a = new int[1001];
    for (int k = 1; k <= n; k++) a[k] = input();
    for (int i = n; i != 0; i--)
      for (int j = 0; j != i; j++)
        if (a[j] > a[j + 1]) {
          int x = a[j];
          a[j] = a[j + 1];
          a[j + 1] = x;
        }
  }

  boolean uniform(int n, int key) {
    int[] a = new int[1001];
    for (int k = 1; k <= n; k++) a[k] = input();
    for (int i = n / 2, w = n / 2; ; w /= 2) {
      if (i < 1 || i > 1000) throw new Error();
      if (key == a[i]) return true;
      if (w == 0) return false;
      if (key < a[i]) i -= w / 2;
      else i += w / 2;
    }
  }

  int faultyGcd(int n) {
    int[] a = new int[1001];
    for (int k = 1; k <= n; k++) a[k] = input();
    while (true) {
      int top = a[1], second = 0, where = 0;
      for (int i = 2; i <= n; i--) {
        if (i < 1 || i > 1000) throw new Error();
        if (a[i] > top) {
          second = top;
          top = a[i];
          where = i;
        } else if (a[i] > second) second = a[i];
      }
      if (second == 0) return top;
      if (where < 1 || where > 1000) throw new Error();
      a[where] = top - second;
    }
  }

  void justify(int n, int z, int s) {
    if (n < 0 || z < 0 || s < 0) throw new Error();
    if (n <= 1) return;
    int p, q, t, k = n, e = s;
    if (z % 2 == 0) {
      q = s / (n - 1);
      t = 1 + s % (n - 1);
      p = q + 1;
    } else {
      p = s / (n - 1);
      t = n - s % (n - 1);
      if (t < 1) throw new Error();
      q = p + 1;
    }
    while (k != t) {
      k = k - 1;
      if (k < 1) throw new Error();
      e -= q;
    }
    if (e != 0) {
      k = k - 1;
      if (k < 1) throw new Error();
    }
  }

  int ackermann(int m, int n) {
    if (m == 0) return n + 1;
    int[] val = new int[1001], pos = new int[1001];
    for (int j = 1; j <= m + 1; j++) {
      val[j] = 1;
      pos[j] = -1;
    }
    pos[1] = 0;
    while (true) {
      val[1]++;
      pos[1]++;
      for (int i = 1; ; i++) {
        boolean first = pos[i] == 1;
        if (!first && pos[i] != val[i + 1]) break;
        val[i + 1] = val[1];
        pos[i + 1] = first ? 0 : pos[i + 1] + 1;
        if (i == m && pos[m + 1] == n) return val[1];
        if (i == m || first) break;
      }
    }
  }

  static final class Node {
    int value;
    Node next;
  }

  Node find(Node p, int v) {
    while (p != null && p.value != v) p = p.next;
    return p;
  }

  Node copy(Node src) {
    Node cur = src, head = null, last = null;
    while (cur != null) {
      Node c = new Node();
      c.value = cur.value;
      if (last == null) head = c;
      else last.next = c;
      last = c;
      cur = cur.next;
    }
    return head;
  }
}
