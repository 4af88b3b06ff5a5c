import java.util.Arrays;

/** Tests that a caller's loop keeps, and loops with a counter in a field whose callees are copied. */
public class KeptTests {
  static final class Body {
    long pull;
    int mass;
  }

  static int cursor;
  static long pairs;

  public static void step(long[] cells, int[] index) {
    for (int i = 0; i < index.length; i++) { // forks
      cells[index[i]] = cells[index[i]] * 31 + i;
    }
  }

  static void attract(Body[] bodies, int first) {
    for (int k = first + 1; k < bodies.length; k++) {
      bodies[k].pull += bodies[first].mass;
      pairs++;
    }
  }

  static void attractAll(Body[] bodies) {
    for (cursor = 0; cursor < bodies.length; cursor++) { // forks
      attract(bodies, cursor);
    }
  }

  public static void main(String[] args) {
    long[] cells = new long[100];
    int[] index = java.util.stream.IntStream.range(0, 100).map(i -> i * 7 % 100).toArray();
    for (int era = 0; era < 3; era++) {
      rounds:
      for (int t = 0; t < 9; t++) {
        step(cells, index);
        if (t == 4 + era) {
          break rounds;
        }
      }
      // The next era must test again.
      index[99 - era] = index[era];
      System.out.println(Arrays.hashCode(cells));
    }
    Body[] bodies = new Body[50];
    for (int i = 0; i < bodies.length; i++) {
      bodies[i] = new Body();
      bodies[i].mass = i * i;
    }
    attractAll(bodies);
    System.out.println(bodies[49].pull + " " + bodies[7].pull + " " + pairs + " " + cursor);
  }
}
