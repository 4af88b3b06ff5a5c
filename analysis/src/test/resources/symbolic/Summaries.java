/** A call leaves its callee's result and certain stores, in the caller's terms. */
class Summaries {
  int at;

  static int twice(int i) {
    return 2 * i;
  }

  static void result(int[] a, int n) {
    a[twice(n + 1)] = 0;
  }

  void move(int to) {
    at = to;
  }

  void store(int[] a, int n) {
    move(n - 1);
    a[at] = 0;
  }

  static void halves(int[] a, int lo, int hi) {
    if (hi - lo < 2) return;
    int mid = (lo + hi) / 2;
    halves(a, lo, mid);
    halves(a, mid, hi);
  }
}
