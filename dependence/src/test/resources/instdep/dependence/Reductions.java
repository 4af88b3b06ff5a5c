import java.math.BigInteger;
import java.util.*;
import java.util.concurrent.atomic.*;

class Reductions {
  static final class Point {
    double x;
    long weight;
    int best;
    double[] history;

    double x() {
      return x;
    }

    void absorb(long more) {
      weight += more;
    }
  }

  static int jumps(int[][] rows, int[] a, int[] out) {
    int max = 0;
    for (int[] row : rows) { // loop: dependent
      for (int v : row) if (v > max) { max = v; break; }
    }
    next:
    for (int[] row : rows) { // loop: dependent
      for (int v : row) if (v > max) { max = v; continue next; }
    }
    for (int v : a) { // loop: conditional reduction
      if (v <= max) continue;
      max = v;
    }
    for (int i = 0; i < a.length; i++) { // loop: dependent
      if (a[i] <= max) continue;
      max = a[i];
      out[i] = 1;
    }
    for (int i = 0; i < a.length; i++) { // loop: dependent
      if (a[i] > max) { max = a[i]; continue; }
      out[i] = 1;
    }
    int min = 0;
    for (int v : a) { // loop: dependent
      if (v > max) max = v;
      else if (v < min) min = v;
    }
    for (int v : a) { // loop: conditional reduction
      boolean greater = v > max;
      if (greater) max = v;
      if (Integer.compare(v, min) < 0) min = v;
    }
    for (int v : a) if (v > max) max = v + 1; // loop: dependent
    for (int v : a) if (v > max) throw new IllegalStateException(); else max = v; // loop: dependent
    return max + min;
  }

  static boolean skipped(String[] texts, int[] a, int[] b) {
    boolean found = false;
    for (String s : texts) found = found || s.length() > 2; // loop: dependent
    for (String s : texts) found = s.length() > 2 || found; // loop: conditional reduction
    for (String s : texts) found |= s.length() > 2; // loop: conditional reduction
    for (int i = 0; i < a.length; i++) found = found || a[i] > 2; // loop: conditional reduction
    for (int i = 0; i < a.length; i++) found = found || b[i] > 2; // loop: dependent
    for (int v : a) found = found && 10 / v > 2; // loop: dependent
    for (int v : a) if (!found && v == 3) found = true; // loop: conditional reduction
    for (int v : a) if (v == 3) found = !found; // loop: conditional reduction
    for (int v : a) found = v == 3 ? !found : v == 4 || found; // loop: dependent
    return found;
  }

  static long checked(int[] a) {
    int sum = 0;
    for (int v : a) sum = Math.addExact(sum, v); // loop: dependent
    for (int v : a) sum = Math.toIntExact((long) sum + v); // loop: dependent
    for (int v : a) sum += Math.multiplyExact(v, v); // loop: conditional reduction
    for (int v : a) { // loop: dependent
      sum += v;
      int unused = 1 / sum;
    }
    return sum;
  }

  static double larger(double a, double b) {
    return a > b ? a : b;
  }

  static double floats(double[] a, Point[] points) {
    double top = 0;
    for (double v : a) top = larger(top, v); // loop: dependent
    for (double v : a) top = larger(v, top); // loop: conditional reduction
    for (double v : a) if (!(v < top)) top = v; // loop: dependent
    for (double v : a) if (v >= top) top = v; // loop: conditional reduction
    for (double v : a) if (Double.compare(v, top) < 0) top = v; // loop: dependent
    for (Point p : points) if (p.x() > top) top = p.x(); // loop: conditional reduction
    for (double v : a) { // loop: dependent
      if (v > top) top = v;
      top = Math.max(top, -v);
    }
    return top;
  }

  static long widths(long[] big, int[] a, double[] x) {
    int small = 0;
    long wide = 0;
    short tiny = 0;
    float single = 0;
    for (long v : big) small += v; // loop: conditional reduction
    for (int v : a) tiny *= v; // loop: conditional reduction
    for (double v : x) single += v; // loop: conditional reduction
    for (int v : a) wide = (int) (wide + v); // loop: dependent
    for (int v : a) tiny = (short) Math.max(tiny, v); // loop: dependent
    for (long v : big) if (v > small) small = (int) v; // loop: dependent
    for (int v : a) if (v > wide) wide = v; // loop: conditional reduction
    for (double v : x) wide += v; // loop: dependent
    return small + wide + tiny + (long) single;
  }

  static long modular(int[] a, long start) {
    long sum = 0;
    for (int v : a) { // loop: conditional reduction
      sum += v & 255;
      sum %= 1009;
    }
    long factorial = 1;
    for (int i = 1; i < a.length; i++) factorial = factorial * i % 1_000_000_007; // loop: conditional reduction
    long signed = 0;
    for (int v : a) signed = (signed + v) % 1009; // loop: dependent
    int overflowing = 1;
    for (int i = 1; i < a.length; i++) overflowing = overflowing * i % 1009; // loop: dependent
    for (int v : a) start = (start + (v & 255)) % 1009; // loop: dependent
    return sum + factorial + signed + overflowing + start;
  }

  static long walk(int depth, long sum) {
    return depth == 0 ? sum + 1 : walk(depth - 1, walk(depth - 1, sum));
  }

  static String objects(int[] a) {
    BigInteger product = BigInteger.ONE;
    String text = "";
    long leaves = 0;
    for (int v : a) product = product.multiply(BigInteger.valueOf(v)); // loop: conditional reduction
    for (int v : a) text += v + ","; // loop: conditional reduction
    for (int v : a) text = v + text + v; // loop: dependent
    for (int v : a) leaves = walk(v, leaves); // loop: conditional reduction
    return text + product + leaves;
  }

  static int companions(int[] a, String[] names, Point[] points) {
    int best = 0;
    int where = 0;
    int changes = 0;
    String name = null;
    Point nearest = null;
    double least = 9;
    for (int i = 0; i < a.length; i++) if (a[i] >= best) { best = a[i]; where = i; } // loop: conditional reduction
    for (Point p : points) if (p.x < least) { least = p.x; nearest = p; where = p.best; } // loop: conditional reduction
    for (int i = 0; i < a.length; i++) if (a[i] > best) { best = a[i]; changes++; } // loop: dependent
    for (int i = 0; i < a.length; i++) if (a[i] > best) { best = a[i]; name = names[i]; } // loop: dependent
    for (int i = 0; i < a.length; i++) { // loop: dependent
      if (a[i] > best) { best = a[i]; where = i; }
      if (-a[i] > best) best = -a[i];
    }
    for (int i = 0; i < a.length; i++) { // loop: dependent
      if (a[i] > best) { best = a[i]; if (i % 2 == 0) where = i; }
    }
    for (int i = 0; i < a.length; i++) { // loop: dependent
      if (a[i] > best) { best = a[i]; where = i; }
      changes += where;
    }
    return best + where + changes + name.length() + nearest.best + (int) least;
  }

  static void cells(int[] a, int[] keys, int[][] grid) {
    int[] h = new int[16];
    for (int k : keys) h[k]++; // loop: conditional reduction
    for (int k : keys) if (k > h[k & 15]) h[k & 15] = k; // loop: conditional reduction
    for (int k : keys) h[k] += h[0]; // loop: dependent
    for (int i = 0; i < a.length; i++) a[i] = h[i & 15]++; // loop: dependent
    for (int k : keys) { h[k]++; h[k + 1] *= 2; } // loop: dependent
    for (int i = 1; i < a.length; i++) a[0] += a[i]; // loop: conditional reduction
    for (int i = 0; i < a.length; i++) a[0] += a[i]; // loop: dependent
    for (int k : keys) grid[k & 3][k >> 2]++; // loop: conditional reduction distinct-elements
  }

  static void ownUpdateRead(int[] out) {
    int[] h = new int[out.length + 1];
    for (int i = 0; i < out.length; i++) { // loop: unsafe
      h[0]++;
      h[i + 1]++;
      out[i] = h[i + 1];
    }
  }

  static void fields(Point[] points, int[] keys) {
    for (int k : keys) points[k].absorb(k); // loop: conditional reduction
    for (int k : keys) if (k > points[k].best) points[k].best = k; // loop: conditional reduction
    for (int k : keys) points[k].weight += points[k + 1].weight; // loop: dependent
  }

  static void libraries(int[] a, int[] out) {
    AtomicLong count = new AtomicLong();
    List<Integer> list = new ArrayList<>();
    Set<Integer> set = new HashSet<>();
    StringBuilder text = new StringBuilder();
    for (int v : a) count.addAndGet(v); // loop: conditional reduction
    for (int v : a) if (count.incrementAndGet() > 9) count.addAndGet(v); // loop: dependent
    for (int v : a) list.add(v); // loop: conditional reduction
    for (int v : a) list.add(0, v); // loop: dependent
    for (int v : a) list.add(v + list.size()); // loop: dependent
    for (int v : a) if (!list.contains(v)) list.add(v); // loop: dependent
    for (int v : a) if (set.add(v)) list.add(v); // loop: dependent
    for (int v : a) text.append(v).append(", "); // loop: conditional reduction
    for (int v : a) text.insert(0, v); // loop: dependent
    for (int v : a) text.append(text.length() == 0 ? "" : ",").append(v); // loop: dependent
  }

  static final class Scratch {
    private static int last;
    private int[] kept;

    static final class Late {
      static final int SEEN = last;
    }

    static void readByAnInitializer(int[] a) {
      for (int i = 0; i < a.length; i++) { // loop: conditional privatize
        last = a[i] + 1;
        a[i] = last * last;
      }
    }

    void readByALaterCall(int[] a) {
      kept = new int[1];
      for (int i = 0; i < a.length; i++) { // loop: conditional privatize
        kept[0] = a[i] + 1;
        a[i] = kept[0] * kept[0];
      }
    }

    int kept() {
      return kept[0];
    }
  }

  static class Remainders {
    static long counterOfAnIterationThatIsLeft(int[] a, int n) {
      long s = 0;
      for (int i = 0; i < a.length; i++) { // loop: dependent
        for (int j = a[i]; j < n; j++) {
          s = (s + j) % 7;
          if (j < 0) break;
        }
      }
      return s;
    }

    static long countersThatAreNeverNegative(int n) {
      long s = 0;
      for (int i = 0; i < n; i++) { // loop: conditional reduction
        for (int j = n; j >= 0; j--) s = (s + j) % 7;
        s = (s + i) % 7;
      }
      return s;
    }
  }

  static int minimax(int[] a, boolean max) {
    int best = max ? Integer.MIN_VALUE : Integer.MAX_VALUE;
    for (int v : a) best = max ? Math.max(best, v) : Math.min(best, v); // loop: conditional reduction
    int at = -1;
    for (int i = 0; i < a.length; i++) { // loop: conditional reduction
      if (!max) {
        if (a[i] < best) { best = a[i]; at = i; }
      } else if (a[i] > best) { best = a[i]; at = i; }
    }
    for (int v : a) best = v > 0 ? Math.max(best, v) : Math.min(best, v); // loop: sequential
    for (int v : a) { // loop: sequential
      best = max ? Math.max(best, v) : Math.min(best, v);
      max = v > 0;
    }
    return best + at;
  }
}
