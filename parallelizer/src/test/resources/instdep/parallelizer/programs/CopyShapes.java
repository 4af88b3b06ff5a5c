import java.util.Arrays;

/** Every kind of private copy, each with the data on which a careless one would show. */
public class CopyShapes {
  static final class Vec {
    double x;
    double y;

    Vec(double x, double y) {
      this.x = x;
      this.y = y;
    }

    Vec minus(Vec a, Vec b) {
      x = a.x - b.x;
      this.y = a.y - b.y;
      return this;
    }

    static double dot(Vec a, Vec b) {
      return a.x * b.x + a.y * b.y;
    }
  }

  static final class Workspace {
    final long[] row = new long[8];
  }

  final Vec tmp = new Vec(0, 0);
  final Workspace space = new Workspace();
  final boolean[] used = new boolean[6];
  int found = -1;
  int weight;

  static String lastValues(int[] a, String[] names) {
    int at = -1;
    int value = 0;
    String name = "none";
    int j = 9;
    for (int i = 0; i < a.length; i++) { // forks
      value = a[i];
      if (a[i] % 7 == 0) at = i;
      else if (a[i] == 3) name = names[i % 2];
      if (i == 1) {
        for (j = 0; j < a[i]; j++) value++;
      }
    }
    return at + " " + value + " " + name + " " + j;
  }

  void lastInField(int[] a) {
    for (int i = 0; i < a.length; i++) { // forks
      if (a[i] == 3) found = i;
    }
  }

  double[] scratchObject(Vec centre, int n) {
    double[] out = new double[n];
    for (int i = 0; i < n; i++) { // forks
      Vec point = new Vec(i, i % 3);
      out[i] = Vec.dot(tmp.minus(point, centre), point) + Vec.dot(centre, tmp);
    }
    return out;
  }

  long[] arrayOfAnotherObject(int n) {
    long[] out = new long[n];
    for (int i = 0; i < n; i++) { // forks
      long[] row = space.row;
      row[0] = i;
      for (int k = 1; k < 8; k++) row[k] = row[k - 1] * 3 + k;
      out[i] = row[7] - row[2];
    }
    return out;
  }

  private static void load(int[][] plane, int n, int z) {
    for (int y = 0; y < n; y++) {
      for (int x = 0; x < n; x++) plane[y][x] = z * y + x;
    }
  }

  static int[] planeOfTheCaller(int[][] plane, int n) {
    int[] out = new int[20];
    for (int z = 0; z < out.length; z++) { // forks
      load(plane, n, z);
      for (int y = 0; y < n; y++) {
        for (int x = 0; x < n; x++) out[z] = 3 * out[z] + plane[x][y];
      }
    }
    return out;
  }

  static int[] interleaved(int n) {
    int[] out = new int[n];
    int[] pairs = new int[2 * n];
    for (int i = 0; i < n; i++) { // forks
      for (int k = 0; k < n; k++) {
        pairs[2 * k] = i + k;
        pairs[2 * k + 1] = i * k;
      }
      for (int k = 0; k < 2 * n; k++) out[i] = 3 * out[i] + pairs[k];
    }
    return out;
  }

  static Vec[] transform(Vec[] signal) {
    int half = signal.length / 2;
    if (half == 0) return new Vec[] {signal[0]};
    Vec[] even = new Vec[half];
    for (int k = 0; k < half; k++) even[k] = signal[2 * k];
    Vec[] q = transform(even); // forks
    Vec[] odd = even;
    for (int k = 0; k < half; k++) odd[k] = signal[2 * k + 1];
    Vec[] r = transform(odd);
    Vec[] all = new Vec[2 * half];
    for (int k = 0; k < half; k++) {
      all[k] = new Vec(q[k].x + r[k].y, q[k].y + r[k].x);
      all[half + k] = new Vec(q[k].x - r[k].y, q[k].y - r[k].x);
    }
    return all;
  }

  long marks(int level) {
    if (level == 5) return weight % 7;
    long ways = 0;
    for (int i = 0; i < used.length; i++) { // forks
      if (!used[i]) {
        used[i] = true;
        weight += i * level;
        ways += marks(level + 1);
        weight -= i * level;
        used[i] = false;
      }
    }
    return ways;
  }

  private static void swap(int[] p, int i, int j) {
    int t = p[i];
    p[i] = p[j];
    p[j] = t;
  }

  static int permutations(int[] p, int k) {
    if (k == p.length) return p[0] * p[2] % 5;
    int sum = 0;
    for (int i = k; i < p.length; i++) { // forks
      swap(p, k, i);
      sum += permutations(p, k + 1) * (i + 1);
      swap(p, k, i);
    }
    return sum;
  }

  static int paths(boolean[][] seen, int x, int y) {
    if (x == 3 && y == 3) return 1;
    seen[x][y] = true;
    int paths = 0;
    for (int d = 0; d < 4; d++) { // forks
      int u = x + (d == 0 ? 1 : d == 1 ? -1 : 0);
      int v = y + (d == 2 ? 1 : d == 3 ? -1 : 0);
      if (u >= 0 && u < 4 && v >= 0 && v < 4 && !seen[u][v]) paths += paths(seen, u, v);
    }
    seen[x][y] = false;
    return paths;
  }

  /** The tasks read the first cell as it was before the loop, and use the second as scratch. */
  static long[] shortScratch(int n) {
    long[] out = new long[n];
    long[] pair = new long[2];
    pair[0] = 7;
    for (int i = 0; i < n; i++) { // forks
      pair[1] = (long) i * i;
      out[i] = pair[0] * pair[1] + pair[1];
    }
    return out;
  }

  public static void main(String[] args) {
    System.out.println(java.util.Arrays.toString(shortScratch(40)));
    int[] a = {7, 3, 14, 3, 1, 2, 4, 5, 6, 8, 9};
    System.out.println(lastValues(a, new String[] {"even", null}) + lastValues(new int[0], null));
    CopyShapes shapes = new CopyShapes();
    shapes.lastInField(a);
    System.out.println(Arrays.toString(shapes.scratchObject(new Vec(1, 2), 9)) + shapes.tmp.x);
    System.out.println(Arrays.toString(shapes.scratchObject(shapes.tmp, 9)) + shapes.found);
    System.out.println(Arrays.toString(shapes.arrayOfAnotherObject(9)) + shapes.space.row[7]);
    int[][] plane = new int[3][3];
    plane[2] = plane[0];
    System.out.println(Arrays.toString(planeOfTheCaller(plane, 3)) + Arrays.deepToString(plane));
    System.out.println(Arrays.toString(interleaved(7)));
    Vec[] signal = new Vec[16];
    for (int i = 0; i < signal.length; i++) signal[i] = new Vec(i * i, i % 5);
    System.out.println(transform(signal)[11].x + " " + shapes.marks(0) + " " + shapes.weight);
    int[] p = {1, 2, 3, 4, 6};
    System.out.println(permutations(p, 0) + Arrays.toString(p) + paths(new boolean[4][4], 0, 0));
  }
}
