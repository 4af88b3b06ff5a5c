import java.util.*;

class Loops {
  static void whileCursor(int[] a) {
    int i = 0;
    while (i < a.length) { // loop: parallel
      a[i] = 2 * a[i];
      i++;
    }
  }

  static void doWhile(int[] a) {
    int i = 0;
    do { // loop: parallel
      a[i] = i;
    } while (++i < a.length);
  }

  static void downwards(int[] a) {
    for (int i = a.length; i-- > 0; ) a[i]++; // loop: parallel
    for (int i = a.length - 1; i > 0; i--) a[i] = a[i - 1]; // loop: sequential
    for (int i = 0; i != a.length; i++) a[i]++; // loop: parallel
  }

  static void strides(int[] a, int n) {
    for (int i = 0; i < n; i++) a[2 * i] = a[2 * i + 1]; // loop: parallel
    for (int i = 0; i < n; i++) a[i + n] = a[i]; // loop: parallel
    for (int i = 0; i <= n; i++) a[i + n] = a[i]; // loop: sequential
    for (int i = 1; i < n; i += 2) a[i] = a[i - 1] + a[i + 1]; // loop: parallel
    for (int i = 0; i < n; i++) a[i << 1] = a[i << 1 | 1]; // loop: parallel
    for (int i = 0; i < n; i++) a[i & 7] /= 2; // loop: sequential
    for (int i = 0; i < 8; i++) a[i & 7]++; // loop: parallel
    for (int i = 0; i < n; i++) a[(i + 1) % n]++; // loop: parallel
    for (long i = 0; i < a.length; i++) a[(int) i]++; // loop: parallel
  }

  static void tiles(int[] a, int n, int tile) {
    for (int t = 0; t < n; t += 8) { // loop: parallel
      for (int i = t; i < Math.min(t + 8, n); i++) a[i]++; // loop: parallel
    }
    for (int t = 0; t < n; t += tile) { // loop: parallel
      for (int i = t; i < t + tile && i < n; i++) a[i]++; // loop: parallel
    }
  }

  static void flattened(double[] c, int n, int m, int p) {
    for (int j = 0; j < m; j++) { // loop: parallel
      for (int i = 0; i < n; i++) c[i * m + j]++;
    }
    for (int i = 0; i < n; i++) { // loop: parallel
      for (int j = 0; j < m; j++) {
        for (int k = 0; k < p; k++) c[(i * m + j) * p + k]++;
      }
    }
    int at = 0;
    for (int i = 0; i < n; i++) { // loop: parallel
      for (int j = 0; j < m; j++) c[at++] = i;
    }
  }

  static void oneIteration(int[] a, int[] flag) {
    for (int i = 0; i < a.length; i++) { // loop: parallel
      if (i == 0) flag[0] = 1;
      a[i]++;
    }
  }

  static int locals(int[] a) {
    int scratch;
    for (int i = 0; i < a.length; i++) { // loop: parallel
      scratch = a[i];
      a[i] = scratch * scratch;
    }
    int last = 0;
    for (int i = 0; i < a.length; i++) last = a[i]; // loop: conditional privatize
    return last;
  }

  static int exits(int[] a, int[][] m) {
    for (int i = 0; a[i] != 0; i++) a[i]++; // loop: sequential
    for (int i = 0; i < a.length; i++) { // loop: parallel
      if (a[i] < 0) throw new IllegalArgumentException("at " + i);
    }
    outer:
    for (int i = 0; i < a.length; i++) { // loop: parallel
      for (int j = 0; j < 4; j++) { // loop: sequential
        if (a[i] == j) continue outer;
      }
      a[i]++;
    }
    for (int i = 0; i < a.length; i++) { // loop: parallel
      try {
        a[i] = 100 / a[i];
      } catch (ArithmeticException e) {
        a[i] = 0;
      }
    }
    for (int i = 0; i < a.length; i++) if (a[i] == 3) return i; // loop: sequential
    return -1;
  }

  static double reductions(int[] a, double[] x) {
    long product = 1;
    int bits = 0;
    int count = 0;
    double norm = 0;
    boolean any = false;
    int best = 0;
    int where = 0;
    int least = 0;
    for (int v : a) product *= v; // loop: conditional reduction
    for (int v : a) bits ^= v; // loop: conditional reduction
    for (int v : a) if (v > 0) count++; // loop: conditional reduction
    for (double v : x) norm = Math.max(norm, Math.abs(v)); // loop: conditional reduction
    for (int v : a) if (v == 0) any = true; // loop: conditional reduction
    for (int v : a) least = v < least ? v : least; // loop: conditional reduction
    for (int i = 0; i < a.length; i++) { // loop: conditional reduction
      for (int j = 0; j < i; j++) count -= a[j];
    }
    for (int v : a) if (v % 2 == 0 && v > best) best = v; // loop: conditional reduction
    for (int v : a) if (v % 2 == 0 || v > best) best = v; // loop: sequential
    for (int v : a) bits = 31 * bits + v; // loop: sequential
    for (int v : a) count = v - count; // loop: sequential
    for (int v : a) if (count < 9) count += v; // loop: sequential
    for (int i = 0; i < a.length; i++) a[i] = count += a[i]; // loop: sequential
    for (double v : x) count += v; // loop: sequential
    for (int i = 0; i < a.length; i++) { // loop: conditional reduction
      if (a[i] > best) {
        best = a[i];
        where = i;
      }
    }
    return product + bits + count + norm + (any ? best : where) + least;
  }

  static void wrapping(int[] a, int[] flag) {
    for (int i = 0; i < 70_000; i++) a[i * 65_536 * 65_536]++; // loop: unsafe
    for (int i = 0; i < 300; i++) a[(byte) i + 128]++; // loop: unsafe
    for (int i = 1; i < 9000; i++) { // loop: unsafe
      int cube = i * i * i;
      if (cube < 0) flag[0]++;
    }
  }

  static void collections(ArrayList<Integer> list, List<int[]> rows, int[] out) {
    for (int i = 0; i < list.size(); i++) list.set(i, list.get(i) + 1); // loop: parallel
    for (int i = 1; i < list.size(); i++) list.set(i, list.get(i - 1)); // loop: sequential
    for (int i = 0; i < out.length; i++) out[i] = list.get(i); // loop: parallel
    for (int[] row : rows) row[0]++; // loop: conditional distinct-elements
    List<Integer> tail = list.subList(1, list.size());
    for (int i = 0; i < 5; i++) tail.set(i, list.get(i)); // loop: dependent
  }

  static int[][] allocating(int n) {
    int[][] triangle = new int[n][];
    for (int i = 0; i < n; i++) { // loop: parallel
      triangle[i] = new int[i + 1];
      for (int j = 0; j <= i; j++) triangle[i][j] = i * j; // loop: parallel
    }
    int[][][] cube = new int[n][n][n];
    for (int i = 0; i < n; i++) { // loop: parallel
      for (int j = 0; j < n; j++) Arrays.fill(cube[i][j], i); // loop: parallel
    }
    return triangle;
  }

  static void product(double[][] a, double[][] b, double[][] c, int n) {
    for (int i = 0; i < n; i++) { // loop: conditional distinct-elements
      for (int j = 0; j < n; j++) { // loop: conditional distinct distinct-elements
        for (int k = 0; k < n; k++) c[i][j] += a[i][k] * b[k][j]; // loop: conditional reduction distinct distinct-elements
      }
    }
  }

  static void scatter(int[] a, int[] p) {
    for (int i = 0; i < p.length; i++) a[p[i]] /= 2; // loop: conditional range distinct
    for (int i = 0; i < p.length; i++) a[p[i]]++; // loop: conditional reduction distinct
  }

  static native RuntimeException failure();

  static void check(int value) {
    if (value < 0) throw failure();
  }

  static void checked(int[] a) {
    for (int i = 0; i < a.length; i++) check(a[i]++); // loop: parallel
    for (int i = 0; i < a.length; i++) { // loop: unknown
      try {
        check(a[i]);
      } catch (RuntimeException e) {
        a[i] = 0;
      }
    }
  }

  static int larger(int a, int b) {
    return a > b ? a : b;
  }

  static int blend(int a, int b) {
    return 2 * a + b;
  }

  static int throughHelpers(int[] a) {
    int best = 0;
    for (int v : a) best = larger(v, best); // loop: conditional reduction
    for (int v : a) best = blend(best, v); // loop: sequential
    return best;
  }

  static int lastValues(int[] a) {
    int last;
    int i = 0;
    do { // loop: conditional privatize
      last = a[i++];
    } while (i < 4);
    int seen = 0;
    for (int j = 0; (seen = a[j]) == seen | j < 4 && j < 4; j++) {} // loop: sequential
    return last + seen;
  }
}
