/** Rows and blocks of matrices that are stored in one array, each beside a near miss. */
class Blocks {
  static void window(double[] a, int n, int stride, int from, int to) {
    for (int i = 0; i < n; i++) { // loop: conditional range
      for (int j = from; j < to; j++) a[i * stride + j]++;
    }
  }

  static void overrun(double[] a, int n, int stride) {
    for (int i = 0; i < n; i++) { // loop: sequential
      for (int j = 0; j <= stride; j++) a[i * stride + j] /= 2;
    }
  }

  static void rowAbove(double[] a, int n, int stride, int width) {
    for (int i = 1; i < n; i++) { // loop: sequential
      for (int j = 0; j < width; j++) a[i * stride + j] = a[(i - 1) * stride + j];
    }
  }

  static void rowElsewhere(double[] a, int n, int stride, int width, int k) {
    for (int i = 0; i < n; i++) { // loop: sequential
      for (int j = 0; j < width; j++) a[i * stride + j] = a[(i + k) * stride + j];
    }
  }

  static void shifted(double[] a, int n, int k) {
    for (int i = 0; i < n; i++) a[i] = a[i + k]; // loop: sequential
  }

  static void shiftedChunks(double[] a, int n, int size) {
    for (int i = size; i < n; i += size) { // loop: sequential
      for (int j = 0; j < size; j++) a[i + j] = a[i + j - 1];
    }
  }

  private static void tile(double[] a, int at, int rows, int columns) {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) a[at + i * columns + j] /= 2;
    }
  }

  static void across(double[] a, int base, int rows, int from, int to, int size) {
    for (int j = from; j < to; j += size) { // loop: parallel
      tile(a, base + rows * j, rows, Math.min(to, j + size) - j);
    }
  }

  static void acrossTooWide(double[] a, int base, int rows, int from, int to, int size) {
    for (int j = from; j < to; j += size) { // loop: sequential
      tile(a, base + rows * j, rows, Math.min(to, j + size + 1) - j);
    }
  }

  static void acrossTooTall(double[] a, int base, int rows, int from, int to, int size) {
    for (int j = from; j < to; j += size) { // loop: sequential
      tile(a, base + rows * j, rows + 1, Math.min(size, to - j));
    }
  }

  static void down(double[] a, int stride, int left, int columns, int from, int to, int size) {
    for (int i = from; i < to; i += size) { // loop: conditional range
      int height = Math.min(size, to - i);
      tile(a, i * stride + height * left, height, columns);
    }
  }

  static void downTooWide(double[] a, int stride, int from, int to, int size) {
    for (int i = from; i < to; i += size) { // loop: sequential
      tile(a, i * stride, Math.min(size, to - i), stride + 1);
    }
  }

  static void grid(double[] a, int stride, int top, int bottom, int left, int right, int size) {
    for (int i = top; i < bottom; i += size) { // loop: conditional range
      int height = Math.min(size, bottom - i);
      for (int j = left; j < right; j += size) { // loop: parallel
        tile(a, i * stride + j * height, height, Math.min(size, right - j));
      }
    }
  }

  static void gridInOneBand(double[] a, int top, int bottom, int left, int right, int size) {
    for (int i = top; i < bottom; i += size) { // loop: sequential
      int height = Math.min(size, bottom - i);
      for (int j = left; j < right; j += size) {
        tile(a, j * height, height, Math.min(size, right - j));
      }
    }
  }

  static void firstBandApart(double[] a, int stride, int left, int columns, int from, int to, int size) {
    for (int i = from; i < to; i += size) { // loop: conditional range
      int height = Math.min(size, to - i);
      if (i == from) {
        a[i * stride + height * left] = 1;
      } else {
        tile(a, i * stride + height * left, height, columns);
      }
    }
  }

  static void unrolled(double[] a, int n, int width) {
    for (int i = 0; i < n; i++) { // loop: parallel
      for (int j = 0; j < (width & ~3); j += 4) a[i * width + j] += a[i * width + j + 3];
    }
  }

  static void unrolledTooFar(double[] a, int n, int width) {
    for (int i = 0; i < n; i++) { // loop: sequential
      for (int j = 0; j < (width & ~3); j += 4) a[i * width + j] += a[i * width + j + 4];
    }
  }
}
