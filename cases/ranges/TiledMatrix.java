/** Matrices that are stored tile by tile, or walked so. Each proved loop has a near miss. */
public class TiledMatrix {
  public static class View {
    public double[] data;
    public int stride;
    public int top;
    public int bottom;
    public int left;
    public int right;
  }

  // One column of the first tiles, down to a pointer that is compared with !=.
  public static void halveColumn(double[] a, int stride, int rows, int size, int width, int col) {
    for (int i = 0; i < rows; i += size) { // expect loop: conditional range
      int height = Math.min(size, rows - i);
      int at = i * stride + col;
      int end = at + width * height;
      for (; at != end; at += width) a[at] = a[at] / 2 + i;
    }
  }

  public static void halveColumnTooFar(double[] a, int stride, int rows, int size) {
    for (int i = 0; i < rows; i += size) { // expect loop: dependent
      int height = Math.min(size, rows - i);
      int at = i * stride;
      int end = at + stride * (height + 1);
      for (; at != end; at += stride) a[at] = a[at] / 2 + i;
    }
  }

  // The iterations are the columns of a stack of tiles, and all read the first.
  public static void eliminate(double[] a, int stride, int rows, int size, int left, int cols) {
    int width = Math.min(size, cols);
    for (int j = 1; j < width; j++) { // expect loop: conditional range
      for (int i = 0; i < rows; i += size) {
        int height = Math.min(size, rows - i);
        int tile = i * stride + height * left;
        for (int k = 0; k < height; k++) a[tile + k * width + j] -= a[tile + k * width];
      }
    }
  }

  public static void eliminateByNeighbour(
      double[] a, int stride, int rows, int size, int left, int cols) {
    int width = Math.min(size, cols);
    for (int j = 1; j < width; j++) { // expect loop: dependent
      for (int i = 0; i < rows; i += size) {
        int height = Math.min(size, rows - i);
        int tile = i * stride + height * left;
        for (int k = 0; k < height; k++) a[tile + k * width + j] -= a[tile + k * width + j - 1];
      }
    }
  }

  static void fade(double[] a, int at, int height, int width) {
    for (int r = 0; r < height; r++) {
      for (int c = 0; c < width; c++) a[at + r * width + c] = a[at + r * width + c] / 2 + r;
    }
  }

  // A flag says whether the outer loop goes down or across.
  public static void walk(double[] a, int rows, int cols, int size, boolean down) {
    int outerEnd = down ? rows : cols;
    int innerEnd = down ? cols : rows;
    for (int outer = 0; outer < outerEnd; outer += size) { // expect loop: parallel
      for (int inner = 0; inner < innerEnd; inner += size) {
        int i = down ? outer : inner;
        int j = down ? inner : outer;
        int height = Math.min(size, rows - i);
        fade(a, i * cols + j * height, height, Math.min(size, cols - j));
      }
    }
  }

  // Each pass covers the whole of one column of tiles, unless the passes go across.
  public static void passes(double[] a, int stride, int rows, int cols, int size, boolean across) {
    for (int pass = 0; pass < cols; pass += size) { // expect loop: conditional range
      for (int i = 0; i < rows; i += size) {
        int j = across ? pass : 0;
        int height = Math.min(size, rows - i);
        fade(a, i * stride + j * height, height, Math.min(size, cols - j));
      }
    }
  }

  public static void walkTooWide(double[] a, int rows, int cols, int size, boolean down) {
    int outerEnd = down ? rows : cols;
    int innerEnd = down ? cols : rows;
    for (int outer = 0; outer < outerEnd; outer += size) { // expect loop: dependent
      for (int inner = 0; inner < innerEnd; inner += size) {
        int i = down ? outer : inner;
        int j = down ? inner : outer;
        int height = Math.min(size, rows - i);
        fade(a, i * cols + j * height, height, Math.min(size, cols - j) + 1);
      }
    }
  }

  static void fade(View v, int size) {
    for (int i = v.top; i < v.bottom; i += size) {
      for (int j = v.left; j < v.right; j += size) {
        int height = Math.min(size, v.bottom - i);
        fade(v.data, i * v.stride + j * height, height, Math.min(size, v.right - j));
      }
    }
  }

  // One view is moved along the matrix.
  public static void panels(View m, int size) {
    View panel = new View();
    panel.data = m.data;
    panel.stride = m.stride;
    panel.bottom = m.bottom;
    for (int j = 0; j < m.right; j += size) { // expect loop: conditional range privatize
      panel.left = j;
      panel.right = Math.min(j + size, m.right);
      fade(panel, size);
    }
  }

  public static void overlappingPanels(View m, int size) {
    View panel = new View();
    panel.data = m.data;
    panel.stride = m.stride;
    panel.bottom = m.bottom;
    for (int j = 0; j < m.right; j += size) { // expect loop: dependent
      panel.left = j;
      panel.right = Math.min(j + size + 1, m.right);
      fade(panel, size);
    }
  }

  // The target moves down by a varying number of whole rows.
  public static void transpose(double[] a, double[] t, int rows, int cols, int stride, int size) {
    for (int i = 0; i < rows; i += size) { // expect loop: conditional range distinct
      int height = Math.min(size, rows - i);
      int to = i;
      for (int j = 0; j < cols; j += size) {
        int width = Math.min(size, cols - j);
        for (int c = 0; c < width; c++, to += stride) {
          for (int r = 0; r < height; r++) t[to + r] = a[(i + r) * cols + j + c];
        }
      }
    }
  }

  public static void shear(double[] a, double[] t, int rows, int cols, int stride, int size) {
    for (int i = 0; i < rows; i += size) { // expect loop: dependent
      int height = Math.min(size, rows - i);
      int to = i;
      for (int j = 0; j < cols; j += size, to--) {
        int width = Math.min(size, cols - j);
        for (int c = 0; c < width; c++, to += stride) {
          for (int r = 0; r < height; r++) t[to + r] = a[(i + r) * cols + j + c];
        }
      }
    }
  }

  public static void main(String[] args) {
    View m = new View();
    m.data = new double[100];
    m.stride = 7;
    m.bottom = 8;
    m.right = 7;
    double[] a = m.data;
    double[] t = new double[100];
    for (int i = 0; i < a.length; i++) a[i] = i * i % 11;
    halveColumn(a, 7, 8, 3, 3, 1);
    halveColumnTooFar(a, 7, 8, 3);
    eliminate(a, 7, 8, 3, 3, 4);
    eliminateByNeighbour(a, 7, 8, 3, 3, 4);
    for (int k = 0; k < 2; k++) {
      walk(a, 8, 7, 3, k == 0);
      passes(a, 7, 8, 7, 3, k == 0);
      walkTooWide(a, 8, 7, 3, k == 0);
    }
    panels(m, 3);
    overlappingPanels(m, 3);
    transpose(a, t, 8, 7, 8, 3);
    shear(a, t, 8, 7, 8, 3);
    System.out.println(java.util.Arrays.toString(t));
  }
}
