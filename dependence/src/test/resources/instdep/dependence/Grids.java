/** Grids of three dimensions in one array, and buffers that a flag selects. */
class Grids {
  static void padded(double[] u, int w, int h, int nx, int ny, int nz) {
    for (int z = 0; z < nz; z++) // loop: conditional range
      for (int y = 0; y < ny; y++) for (int x = 0; x < nx; x++) u[x + w * (y + h * z)] = 1;
  }

  static void fromThePlaneBefore(double[] u, int w, int h, int nx, int ny, int nz) {
    for (int z = 1; z < nz; z++) // loop: dependent
      for (int y = 0; y < ny; y++)
        for (int x = 0; x < nx; x++) u[x + w * (y + h * z)] = u[x + w * (y + h * (z - 1))];
  }

  static void overrunsItsPlane(double[] u, int w, int h, int nz) {
    for (int z = 0; z < nz; z++) // loop: dependent
      for (int y = 0; y <= h; y++) for (int x = 0; x < w; x++) u[x + w * (y + h * z)] = z;
  }

  static void overrunsItsRow(double[] u, int w, int h, int nz) {
    for (int z = 0; z < nz; z++) // loop: dependent
      for (int y = 0; y < h; y++) for (int x = 0; x <= w; x++) u[x + w * (y + h * z)] = z;
  }

  static void coarsen(double[] u, int fine, int w, int coarse, int n) {
    for (int y = 0; y < n; y++) // loop: conditional range
      for (int x = 0; x < n; x++)
        u[coarse + x + n * y] = u[fine + 2 * x + w * 2 * y] + u[fine + 2 * x + w * (2 * y + 1)];
  }

  static void alsoFromItsOwnGrid(double[] u, int fine, int w, int coarse, int n) {
    for (int y = 1; y < n; y++) // loop: dependent
      for (int x = 0; x < n; x++)
        u[coarse + x + n * y] = u[fine + x + w * y] + u[coarse + x + n * (y - 1)];
  }

  private static void oneGridTwice(double[] u, int from, int to, int n) {
    for (int y = 1; y < n; y++) // loop: dependent
      for (int x = 0; x < n; x++) u[to + x + n * y] = u[from + x + n * (y - 1)];
  }

  static void inPlace(double[] u, int at, int n) {
    oneGridTwice(u, at, at, n);
  }

  private static void byParity(int[] front, int[] back, int lo, int hi, int pass) {
    if (hi - lo > 8) {
      int cut = (lo + hi) / 2;
      byParity(front, back, lo, cut, pass); // calls+1: parallel
      byParity(front, back, cut, hi, pass);
      return;
    }
    int[] in = front;
    int[] out = back;
    if (pass % 2 != 0) {
      in = back;
      out = front;
    }
    for (int i = lo; i < hi; i++) out[i] = in[i - 1] + in[i + 1];
  }

  private static void otherPass(int[] front, int[] back, int lo, int hi, int pass) {
    if (hi - lo > 8) {
      int cut = (lo + hi) / 2;
      otherPass(front, back, lo, cut, pass); // calls+1: dependent
      otherPass(front, back, cut, hi, pass + 1);
      return;
    }
    int[] in = pass % 2 == 0 ? front : back;
    int[] out = pass % 2 == 0 ? back : front;
    for (int i = lo; i < hi; i++) out[i] = in[i - 1] + in[i + 1];
  }

  private static void otherTest(int[] front, int[] back, int lo, int hi, int pass) {
    if (hi - lo > 8) {
      int cut = (lo + hi) / 2;
      otherTest(front, back, lo, cut, pass); // calls+1: dependent
      otherTest(front, back, cut, hi, pass);
      return;
    }
    int[] in = pass % 2 == 0 ? front : back;
    int[] out = pass % 3 == 0 ? back : front;
    for (int i = lo; i < hi; i++) out[i] = in[i - 1] + in[i + 1];
  }

  static void passes(int pass) {
    byParity(new int[66], new int[66], 1, 65, pass);
    otherPass(new int[66], new int[66], 1, 65, pass);
    otherTest(new int[66], new int[66], 1, 65, pass);
  }


  /** Adds one square of a matrix to another. Their corners are inputs of their own. */
  static void stamp(long[][] m, int top, int left, int fromTop, int fromLeft, int edge) {
    if (edge <= 2) {
      for (int y = 0; y < edge; y++) {
        for (int x = 0; x < edge; x++) m[top + y][left + x] += m[fromTop + y][fromLeft + x];
      }
      return;
    }
    int h = edge / 2;
    stamp(m, top, left, fromTop, fromLeft, h); // calls+1: conditional range distinct-elements
    stamp(m, top + h, left + h, fromTop + h, fromLeft + h, h);
  }

  /** The second target starts one cell too early. */
  static void stampOverlapping(long[][] m, int top, int left, int fromTop, int fromLeft, int edge) {
    if (edge <= 2) {
      for (int y = 0; y < edge; y++) {
        for (int x = 0; x < edge; x++) m[top + y][left + x] = m[fromTop + y][fromLeft + x];
      }
      return;
    }
    int h = edge / 2;
    stampOverlapping(m, top, left, fromTop, fromLeft, h); // calls+1: dependent
    stampOverlapping(m, top + h - 1, left + h - 1, fromTop + h, fromLeft + h, h);
  }
}
