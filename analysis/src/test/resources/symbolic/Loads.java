/** A load gives the last store to its cell, unless another may lie between. */
class Loads {
  int at;
  Loads next;

  static void forwarded(int[] a, Loads x, int n) {
    x.at = n + 1;
    a[x.at] = 0;
  }

  static void maybeAliased(int[] a, Loads x, Loads y) {
    x.at = 1;
    y.at = 2;
    a[x.at] = 0;
  }

  static void freshObject(int[] a, Loads x) {
    x.at = 1;
    Loads y = new Loads();
    y.at = 2;
    a[x.at] = 0;
  }

  static void neighbouringCell(int[] a, int[] b, int i) {
    b[i] = 7;
    b[i + 1] = 8;
    a[b[i]] = 0;
  }

  static void path(Loads x) {
    x.next.next.at = 0;
  }
}
