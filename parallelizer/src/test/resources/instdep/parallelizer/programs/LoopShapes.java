import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Loops with many kinds of header. */
public class LoopShapes {
  static final class Cell {
    Cell next;
    int value;
  }

  static void downwards(int[] a) {
    for (int i = a.length - 1; i >= 0; i -= 3) a[i] += i; // forks
  }

  static void inclusive(int[] a, int from, int to) {
    rows:
    for (int i = from; to >= i; ++i) { // forks
      for (int j = 0; j < 5; j++) {
        if (j > i) continue rows;
        a[i] += j;
      }
    }
  }

  static int counters(int[] a, int[] b) {
    int i;
    int k = 1;
    for (i = 0; i < b.length / 2; i++, k += 2) { // forks
      a[i] = a[i] * 3 + k;
    }
    return 1000 * i + k;
  }

  static int meeting(int[] a) {
    int i = 0;
    int j = a.length - 1;
    while (i < j) { // forks
      int kept = a[i];
      a[i++] = a[j];
      a[j--] = kept;
    }
    return 1000 * i + j;
  }

  static int flattened(int[] a, int rows, Cell columns) {
    int index = 0;
    for (int row = 0; row < rows; row++) { // forks
      for (int column = 0; column < columns.value; column++) {
        a[index++] += row;
      }
    }
    return index;
  }

  static void boundInHeader(int[] a) {
    for (int i = 1, n = a.length; i + 1 < n; i++) { // forks
      a[i] ^= n;
    }
  }

  static long wide(long start) {
    long sum = 0;
    for (long i = start; i < start + 999; i += 7) { // forks
      sum += i % 1009;
    }
    return sum;
  }

  static void scratch(int[] a, int scale, boolean wanted) {
    int square;
    scale++;
    if (wanted)
      for (int i = 0; i < a.length; i++) { // forks
        square = i * i;
        a[i] += square * scale + """
            ab
          c""".length();
      }
    else a[0] = -1;
  }

  static String reductions(int[] a) {
    long sum = 5;
    int product = 3;
    int least = 100;
    int most = -5;
    int all = -2;
    int any = 64;
    int odd = 9;
    boolean positive = true;
    for (int x : a) { // forks
      sum += x;
      product *= x | 1;
      if (x < least) least = x;
      most = Math.max(most, x);
      all &= x | 4;
      any |= x & 3;
      odd ^= x;
      positive &= x > 0;
    }
    return sum + " " + product + " " + least + " " + most + " " + all + " " + any + " " + odd + " " + positive;
  }

  static double rounding(double[] a) {
    double sum = 0;
    for (double x : a) { // left: --assume reduction
      sum += x;
    }
    return sum;
  }

  static int list(List<Cell> cells) {
    int total = 0;
    for (Cell cell : cells) { // forks
      total += cell.value;
    }
    return total;
  }

  static int numbered(int[] a) {
    int[] out = new int[a.length];
    int k = 0;
    for (int x : a) { // forks
      out[k++] = x + 1;
    }
    return k + Arrays.hashCode(out);
  }

  static void fraction(int[] a, double limit) {
    for (int i = 0; i < limit; i++) { // never
      a[i]++;
    }
  }

  static void posttested(int[] a) {
    int i = 0;
    do { // never
      a[i]++;
    } while (++i < 0);
  }

  static int links(Cell head) {
    int total = 0;
    for (Cell c = head; c != null; c = c.next) { // forks
      total += c.value;
    }
    return total;
  }

  public static void main(String[] args) {
    for (int n : new int[] {1, 2, 3, 70}) {
      int[] a = new int[n];
      downwards(a);
      inclusive(a, 1, n - 1);
      System.out.println(counters(a, a));
      System.out.println(meeting(a));
      boundInHeader(a);
      scratch(a, 2, n != 3);
      fraction(a, n - 0.5);
      posttested(a);
      System.out.println(Arrays.toString(a));
      System.out.println(reductions(a));
      System.out.println(numbered(a));
    }
    System.out.println(wide(5_000_000_000L));
    System.out.println(rounding(new double[] {1e17, 1, -1e17, 1, 0.1}));
    List<Cell> cells = new ArrayList<>();
    Cell head = null;
    for (int i = 0; i < 50; i++) {
      Cell cell = new Cell();
      cell.value = i;
      cell.next = head;
      head = cell;
      cells.add(cell);
    }
    System.out.println(list(cells));
    System.out.println(links(head));
    int[] grid = new int[12];
    System.out.println(flattened(grid, 4, cells.get(3)));
    System.out.println(flattened(grid, 4, cells.get(0)));
    System.out.println(flattened(grid, 0, null) + Arrays.toString(grid));
  }
}
