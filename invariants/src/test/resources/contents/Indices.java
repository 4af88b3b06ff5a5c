import java.util.Arrays;
import java.util.Random;

/**
 * Index arrays, filled in many ways. A comment on a loop names an array, then what must be known of
 * it there and, after "not", what must not be claimed.
 */
class Indices {
  private static final int[] TABLE = {3, 1, 4, 0, 2};
  private static final int[] BUILT = new int[8];
  private static final int[] PATCHED = {0, 1, 2, 3, 4, 5, 6, 7};
  private static final int[] LENT = {0, 1, 2, 3, 4, 5, 6, 7};
  private final int[] order;
  private int[] cursor;

  static {
    number(BUILT, 0);
  }

  Indices(int n) {
    order = new int[n];
    for (int i = 0; i < n; i++) order[i] = n - 1 - i;
  }

  static void byWhile(int[] a, int n) {
    int[] p = new int[n];
    int i = 0;
    while (n > i) p[i] = i++;
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; step 1; >= 0; <= n - 1
  }

  static void downwards(int[] a, int n) {
    int[] p = new int[n];
    for (int i = n - 1; i >= 0; i--) p[i] = i;
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; step 1
  }

  static void postDecrement(int[] a, int n) {
    int[] p = new int[n];
    for (int i = n; i-- > 0; ) p[i] = i + 5;
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; step 1; >= 5
  }

  static void untilEqual(int[] a, int n) {
    int[] p = new int[n];
    for (int i = 0; i != n; i++) p[i] = i;
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; step 1
  }

  static void byDo(int[] a, int n) {
    int[] p = new int[n];
    int i = 0;
    do {
      p[i] = 3 * i + 1;
    } while (++i < n);
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; step 3; >= 1
  }

  static void oneBased(int[] a, int n) {
    int[] p = new int[n];
    for (int i = 1; i <= n; i++) p[i - 1] = i;
    for (int k : p) a[k]++; // p: all; step 1; >= 1; <= n
  }

  static void reversedValues(int[] a, int n) {
    int[] p = new int[n];
    for (int i = 0; i < n; i++) p[i] = n - 1 - i;
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; step -1; >= 0; <= n - 1
  }

  static void reversedCells(int[] a, int n) {
    int[] p = new int[n];
    for (int i = 0; i < n; i++) p[n - 1 - i] = i;
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; step -1
  }

  static void scaledReversal(int[] a, int n, int base) {
    int[] p = new int[n];
    for (int i = 0; i < n; i++) p[i] = base + 2 * (n - i);
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; step -2
  }

  static void secondCounter(int[] a, int n, int first) {
    int[] p = new int[n];
    for (int i = 0, v = first; i < n; i++, v += 4) p[i] = v;
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; step 4; >= first
  }

  static void symbolicStride(int[] a, int n, int stride) {
    if (stride < 1) return;
    int[] p = new int[n];
    for (int i = 0; i < n; i++) p[i] = i * stride;
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; step >= 1
  }

  static void anyStride(int[] a, int n, int stride) {
    int[] p = new int[n];
    for (int i = 0; i < n; i++) p[i] = i * stride;
    for (int k = 0; k < n; k++) a[p[k]]++; // p: not injective
  }

  static void squares(int[] a, int n) {
    int[] p = new int[n];
    for (int i = 0; i < n; i++) p[i] = i * i;
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; injective
  }

  static void runningSum(int[] a, int[] sizes) {
    int[] start = new int[sizes.length + 1];
    int total = 0;
    for (int r = 0; r < sizes.length; r++) {
      total += Math.max(1, sizes[r]);
      start[r + 1] = total;
    }
    for (int r = 0; r < sizes.length; r++) a[start[r]]++; // start: all; step >= 1
  }

  static void sumThenLast(int[] a, int[][] rows) {
    int[] start = new int[rows.length + 1];
    int total = 0;
    for (int r = 0; r < rows.length; r++) {
      start[r] = total;
      total += rows[r].length;
    }
    start[rows.length] = total;
    for (int r = 0; r < rows.length; r++) a[start[r]]++; // start: all; step >= 0; not injective
  }

  static void lengthsFirst(int[] a, int n) {
    int[] length = new int[n];
    for (int r = 0; r < n; r++) length[r] = 4 - r % 3;
    int[] start = new int[n + 1];
    for (int r = 1; r <= n; r++) start[r] = start[r - 1] + length[r - 1];
    for (int r = 0; r < n; r++) a[start[r]]++; // start: all; step >= 2
  }

  static void counted(int[] a, int[] keys, int buckets) {
    int[] start = new int[buckets + 1];
    for (int key : keys) start[key + 1]++;
    for (int r = 0; r < buckets; r++) start[r + 1] += start[r];
    for (int r = 0; r < buckets; r++) a[start[r]]++; // start: all; step >= 0; not injective
  }

  static void countedInside(int[] a, double[][] m) {
    int[] start = new int[m.length + 1];
    int count = 0;
    for (int r = 0; r < m.length; r++) {
      for (double x : m[r]) if (x != 0) count++;
      start[r + 1] = count;
    }
    for (int r = 0; r < m.length; r++) a[start[r]]++; // start: all; step >= 0
  }

  static void unknownLengths(int[] a, int[] sizes) {
    int[] start = new int[sizes.length + 1];
    for (int r = 0; r < sizes.length; r++) start[r + 1] = start[r] + sizes[r];
    for (int r = 0; r < sizes.length; r++) a[start[r]]++; // start: not injective; not step >= 0
  }

  static void compactedByContinue(double[] a) {
    int[] p = new int[a.length];
    int w = 0;
    for (int k = 0; k < a.length; k++) {
      if (a[k] == 0) continue;
      p[w] = k;
      w += 1;
    }
    for (int i = 0; i < w; i++) a[p[i]]++; // p: 0..w; step >= 1
    for (int i = 0; i < a.length; i++) a[p[i]]++; // p: not injective
  }

  static void compactedAndTrimmed(double[] a) {
    int[] p = new int[a.length];
    int w = 0;
    for (int k = 0; k < a.length; k++) if (a[k] > 0) p[w++] = k;
    int[] q = new int[w];
    for (int i = 0; i < w; i++) q[i] = p[i];
    for (int i : q) a[i]++; // q: all; injective
  }

  static void compactedAndCopied(double[] a) {
    int[] p = new int[a.length];
    int w = 0;
    for (int k = 0; k < a.length; k++) if (a[k] > 0) p[w++] = k;
    int[] q = Arrays.copyOf(p, w);
    for (int i : q) a[i]++; // q: all; >= 0
  }

  static void nestedFill(int[] a, int rows, int columns) {
    int[] p = new int[rows * columns];
    int w = 0;
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < columns; c++) {
        p[w] = 2 * w;
        w++;
      }
    }
    for (int i = 0; i < w; i++) a[p[i]]++; // p: 0..w; step 2
  }

  static void fisherYates(int[] a, int n, Random random) {
    int[] p = identity(n);
    for (int i = n - 1; i > 0; i--) swap(p, i, random.nextInt(i + 1));
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; injective; >= 0; <= n - 1
  }

  static void insideOut(int[] a, int n, Random random) {
    int[] p = new int[n];
    for (int i = 0; i < n; i++) {
      int j = random.nextInt(i + 1);
      p[i] = p[j];
      p[j] = i;
    }
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; >= 0; <= n - 1
  }

  static void singleSwap(int[] a, int n, int i, int j) {
    int[] p = identity(n);
    swap(p, i, j);
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; injective; not step 1
  }

  static void reversedInPlace(int[] a, int n) {
    int[] p = identity(n);
    for (int i = 0, j = n - 1; i < j; i++, j--) swap(p, i, j);
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; injective
  }

  static void rotated(int[] a, int n) {
    int[] p = identity(n);
    int first = p[0];
    for (int i = 1; i < n; i++) p[i - 1] = p[i];
    p[n - 1] = first;
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; injective
  }

  static void sortedByKey(double[] a) {
    int[] p = identity(a.length);
    for (int i = 1; i < p.length; i++) {
      int held = p[i];
      int j = i;
      for (; j > 0 && a[p[j - 1]] > a[held]; j--) p[j] = p[j - 1];
      p[j] = held;
    }
    for (int k = 0; k < p.length; k++) a[p[k]]++; // p: all; injective
  }

  static void pivoted(double[][] m, int[] a) {
    int[] p = identity(m.length);
    for (int c = 0; c < m.length; c++) {
      int best = c;
      for (int r = c + 1; r < m.length; r++) if (m[r][c] > m[best][c]) best = r;
      if (best != c) swap(p, best, c);
    }
    for (int k = 0; k < p.length; k++) a[p[k]]++; // p: all; injective
  }

  static void shuffledRecursively(int[] a, int n) {
    int[] p = identity(n);
    mix(p, 0, n - 1);
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; injective; >= 0; <= n - 1; not step 1
  }

  static void smearedRecursively(int[] a, int n) {
    int[] p = identity(n);
    smear(p, n - 1);
    for (int k = 0; k < n; k++) a[p[k]]++; // p: not injective
  }

  static void cloned(int[] a, int n) {
    int[] p = identity(n).clone();
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; >= 0
  }

  static void listed(int[] a) {
    int[] p = {5, 3, 8, 0, 9, 1, 7, 2};
    int[] q = {5, 3, 8, 5};
    for (int k : p) a[k]++; // p: all; injective; >= 0; <= 9
    for (int k : q) a[k]++; // q: not injective
  }

  static void filledByHelper(int[] a, int n) {
    int[] p = new int[n];
    number(p, 10);
    System.out.println(new Object());
    scatter(a, p);
    scatterRange(a, p, 0, n);
  }

  static void throughAlias(int[] a, int[] p, int[] q) {
    for (int i = 0; i < p.length; i++) p[i] = i;
    q[0] = 1;
    for (int k = 0; k < p.length; k++) a[p[k]]++; // p: not injective
  }

  static void afterUnknownCode(double[] a, int[] p, Runnable hook) {
    for (int i = 0; i < p.length; i++) p[i] = i;
    hook.run();
    for (int k = 0; k < p.length; k++) a[p[k]]++; // p: not injective
  }

  static void afterCatch(int[] a, int n) {
    int[] p = new int[n];
    try {
      for (int i = 0; i < n; i++) p[i] = i + 0 * a[i];
    } catch (IndexOutOfBoundsException e) {
      a[0] = 0;
    }
    for (int k = 0; k < n; k++) a[p[k]]++; // p: not injective
  }

  static void changedByOuterLoop(int[] a, int n) {
    int[] p = identity(n);
    for (int round = 0; round < 3; round++) {
      for (int k = 0; k < n; k++) a[p[k]]++; // p: not injective
      p[round] = 0;
    }
  }

  static void narrowed(int[] a, int n) {
    int[] p = new int[n];
    for (int i = 0; i < n; i++) p[i] = (byte) i + 128;
    for (int k = 0; k < n; k++) a[p[k]]++; // p: all; >= 0; <= 255; not injective
  }

  static void hugeStep(int[] a, int n) {
    int[] p = new int[n];
    for (int i = 1; i < n; i++) p[i] = p[i - 1] + (1 << 30);
    for (int k = 0; k < n; k++) a[p[k]]++; // p: not injective
  }

  void inField(double[] a) {
    cursor = new int[a.length];
    for (int i = 0; i < cursor.length; i++) cursor[i] = i;
    for (int k = 0; k < a.length; k++) a[cursor[k]]++; // cursor: all; injective
  }

  void fromConstructor(double[] a) {
    for (int k = 0; k < a.length; k++) a[order[k]]++; // order: all; injective
  }

  static void fromTables(double[] a) {
    for (int k = 0; k < 5; k++) a[TABLE[k]]++; // TABLE: all; injective; <= 4
    for (int k = 0; k < 8; k++) a[BUILT[k]]++; // BUILT: all; step 1
    for (int k = 0; k < 8; k++) a[PATCHED[k]]++; // PATCHED: not injective
    for (int k = 0; k < 8; k++) a[LENT[k]]++; // LENT: not injective
  }

  static void patch() {
    PATCHED[1] = 0;
    lend()[1] = 0;
  }

  private static int[] lend() {
    return LENT;
  }

  private static int[] identity(int n) {
    int[] p = new int[n];
    for (int i = 0; i < n; i++) p[i] = i;
    return p;
  }

  private static void number(int[] p, int first) {
    for (int i = 0; i < p.length; i++) p[i] = first + i;
  }

  private static void swap(int[] p, int i, int j) {
    int t = p[i];
    p[i] = p[j];
    p[j] = t;
  }

  private static void mix(int[] p, int lo, int hi) {
    if (lo >= hi) return;
    int mid = (lo + hi) / 2;
    swap(p, lo, hi);
    mix(p, lo, mid);
    mix(p, mid + 1, hi);
  }

  private static void smear(int[] p, int k) {
    if (k <= 0) return;
    smear(p, k - 1);
    p[k] = p[k - 1];
  }

  private static void scatter(int[] a, int[] p) {
    for (int k = 0; k < p.length; k++) a[p[k]]++; // p: all; step 1; >= 10
  }

  private static void scatterRange(int[] a, int[] p, int lo, int hi) {
    if (hi - lo > 4) {
      scatterRange(a, p, lo, (lo + hi) / 2);
      scatterRange(a, p, (lo + hi) / 2, hi);
    } else {
      for (int k = lo; k < hi; k++) a[p[k]]++; // p: all; step 1
    }
  }

  static class UsedTooEarly {
    private final int[] order = new int[4];

    UsedTooEarly(double[] a) {
      use(a);
      for (int i = 0; i < 4; i++) order[i] = i;
    }

    void use(double[] a) {
      for (int k = 0; k < 4; k++) a[order[k]]++; // order: not injective
    }
  }
}
