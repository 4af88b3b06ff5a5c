import java.io.IOException;
import java.util.Arrays;
import java.util.function.Consumer;

/** Handlers in callers, which may see how far the work got. */
public class Handlers {
  static final class Negative extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  static int root(int n) {
    if (n < 0) throw new Negative();
    return (int) Math.sqrt(n);
  }

  private static void named(int[] a) {
    for (int i = 0; i < a.length; i++) a[i] = 100 / a[i]; // left: the catch of the try at line 51
  }

  private static void far(int[] a) {
    named(a);
  }

  private static void explicit(int[] a) {
    for (int i = 0; i < a.length; i++) a[i] = root(a[i]); // left: can see how far the work got
  }

  private static void cleanedUp(int[] a) {
    for (int i = 0; i < a.length; i++) a[i] = root(a[i]); // left: the finally
  }

  private static void viaLambda(int[] a, int[] b) {
    for (int i = 0; i < a.length; i++) a[i] = b[i]; // left: can see how far the work got
  }

  private static int[] fresh(int[] a) {
    int[] out = new int[a.length];
    for (int i = 0; i < a.length; i++) out[i] = root(a[i]); // forks
    return out;
  }

  private static void unrelated(int[] a) {
    for (int i = 0; i < a.length; i++) a[i] = 3 * a[i]; // forks
  }

  private static void unread(long[] a) {
    for (int i = 0; i < a.length; i++) a[i] = root((int) a[i]); // forks
  }

  static void run(int[] a, int[] b, int[] c, int[] d) {
    try {
      far(a);
    } catch (ArithmeticException e) {
      System.out.println(Arrays.toString(a));
    }
    try {
      explicit(b);
    } catch (Exception e) {
      System.out.println(Arrays.toString(b));
    }
    try {
      Consumer<int[]> copy = from -> viaLambda(c, from);
      copy.accept(new int[2]);
    } catch (IndexOutOfBoundsException e) {
      System.out.println(Arrays.toString(c));
    }
    try {
      fresh(b);
    } catch (Negative e) {
      System.out.println(Arrays.toString(b));
    }
    try {
      unrelated(a);
      if (a.length == 0) throw new IOException();
    } catch (IOException | Negative | ArithmeticException e) {
      System.out.println(Arrays.toString(a));
    }
    try {
      unread(new long[] {4, 9});
      cleanedUp(d);
    } finally {
      System.out.println(d[3]);
    }
  }

  public static void main(String[] args) {
    int[] a = {5, 0, 7, 9};
    run(a, new int[] {4, -1, 9, 16}, new int[] {1, 2, 3, 4}, new int[] {4, -1, 9, 16});
  }
}
