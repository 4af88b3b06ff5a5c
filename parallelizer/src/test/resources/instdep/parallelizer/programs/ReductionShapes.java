import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Every kind of accumulator, each with the data on which a careless share would show. */
public class ReductionShapes {
  static String zeros(double[] a) {
    double first = -1;
    double last = -1;
    for (double v : a) { // forks
      if (v > first) first = v;
      if (v >= last) last = v;
    }
    return 1 / first + " " + 1 / last;
  }

  static String positions(int[] a, String[] names) {
    int least = Integer.MAX_VALUE;
    int most = Integer.MIN_VALUE;
    int first = -1;
    int last = -1;
    String name = "none";
    for (int i = 0; i < a.length; i++) { // forks
      String own = names[i % 2];
      if (a[i] < least) {
        least = a[i];
        first = i;
        name = own;
      }
      if (i % 7 == 3 && i < 12 && a[i] >= most) {
        most = a[i];
        last = i;
      }
    }
    return least + " " + first + " " + name + " " + most + " " + last;
  }

  static String numbers(int[] a) {
    byte small = 3;
    int residue = 1;
    BigInteger product = BigInteger.TWO;
    BigDecimal price = new BigDecimal("1.5");
    String text = "";
    for (int v : a) { // forks
      small += v * 77L;
      residue = (int) ((long) residue * ((v & 0xffff) + 1) % 1_000_000_007);
      product = product.multiply(BigInteger.valueOf(v | 1));
      price = price.add(BigDecimal.valueOf(v, 2));
      text += v + ",";
    }
    return small + " " + residue + " " + product + " " + price + " " + text;
  }

  static String cells(int[] a, long[] out, int at) {
    int[] counts = new int[8];
    short[] least = {9, 9, 9, 9};
    for (int v : a) { // forks
      out[at] += v;
      counts[v & 7]++;
      least[v & 3] = (short) Math.min(least[v & 3], (byte) v);
    }
    return Arrays.toString(out) + Arrays.toString(counts) + Arrays.toString(least);
  }

  static void grid(int[] a, long[][] rows) {
    for (int i = 0; i < a.length; i++) { // forks
      rows[i % 3][a[i] & 3] += a[i];
    }
  }

  static String libraries(int[] a) {
    List<Integer> odd = new ArrayList<>(List.of(-1));
    StringBuilder text = new StringBuilder(">");
    AtomicInteger hits = new AtomicInteger(5);
    for (int v : a) { // forks
      if (v % 2 != 0) odd.add(v);
      text.append(v).append(' ');
      hits.addAndGet(v & 15);
    }
    return odd + " " + text + " " + hits;
  }

  static void leaves(List<String> out, int[] depths, int node) {
    if (node >= 40) {
      out.add("n" + node);
      depths[node % 3]++;
      return;
    }
    leaves(out, depths, 4 * node); // forks
    leaves(out, depths, 4 * node + 1);
    leaves(out, depths, 4 * node + 2);
    leaves(out, depths, 4 * node + 3);
  }

  static void pull(Body[] bodies) {
    for (int i = 0; i < bodies.length; i++) { // forks
      bodies[i].attract(bodies, i);
    }
  }

  static long withTemporaries(int[] a, Tally total) {
    for (int v : a) { // forks
      Tally twice = new Tally();
      twice.add(v);
      twice.add(v);
      total.add(twice.sum);
    }
    for (int v : a) { // left: also updates something else
      total.addTwice(v);
    }
    return total.sum;
  }

  public static void main(String[] args) {
    int[] mixed = new int[50];
    Arrays.setAll(mixed, i -> i * 37 % 11 - 4);
    int[] lowest = new int[50];
    Arrays.fill(lowest, Integer.MIN_VALUE);
    for (int[] a : new int[][] {mixed, lowest, {}, {7, 7}}) {
      System.out.println(positions(a, new String[] {"even", null}));
      System.out.println(numbers(a));
      System.out.println(cells(a, new long[] {1, 2}, a.length == 0 ? 9 : 1));
      long[] shared = new long[4];
      long[][] rows = {shared, new long[4], shared};
      grid(a, rows);
      System.out.println(Arrays.deepToString(rows));
      System.out.println(libraries(a));
      System.out.println(withTemporaries(a, new Tally()));
    }
    System.out.println(zeros(new double[] {-0.0, Double.NaN, 0.0, -3}));
    System.out.println(zeros(new double[] {0.0, -2, -0.0, Double.NaN}));
    List<String> out = new ArrayList<>();
    int[] depths = new int[3];
    leaves(out, depths, 1);
    System.out.println(out + Arrays.toString(depths));
    Body[] bodies = new Body[40];
    Arrays.setAll(bodies, Body::new);
    bodies[7] = bodies[30];
    pull(bodies);
    System.out.println(Body.pairs + " " + Arrays.stream(bodies).map(b -> b.force).toList());
  }
}

class Tally {
  long sum;

  void add(long more) {
    sum += more;
  }

  void addTwice(long more) {
    Tally twice = new Tally();
    twice.add(more);
    twice.add(more);
    add(twice.sum);
  }
}

class Body {
  static int pairs;
  final int mass;
  long force;

  Body(int mass) {
    this.mass = mass;
  }

  void attract(Body[] all, int own) {
    long pulled = 0;
    for (int j = own + 1; j < all.length; j++) {
      long f = mass * all[j].mass % 17;
      all[j].force = all[j].force - f;
      pulled += f;
      pairs++;
    }
    force += pulled;
  }
}
