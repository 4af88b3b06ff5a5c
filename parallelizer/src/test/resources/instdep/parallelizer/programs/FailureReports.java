/** Iterations that print only when they fail, and loops over an object of the usual class. */
public class FailureReports {
  static boolean used;

  static final class Odd extends Exception {
    private static final long serialVersionUID = 1;

    Odd(int value) {
      System.out.println("raising " + value);
    }
  }

  static final class Worker {
    Worker() {
      used = true;
    }

    int halve(int x) {
      try {
        if (x % 97 == 1) throw new Odd(x);
        return x / 2;
      } catch (Odd e) {
        if (x > 0) System.out.println("caught " + x);
        return 0;
      }
    }
  }

  static void inCallees(int[] a) {
    for (int i = 0; i < a.length; i++) a[i] = new Worker().halve(a[i]);
  }

  static void inOwnCode(int[] a) {
    for (int i = 0; i < a.length; i++) {
      int rest = a[i] % 50;
      try {
        a[i] = 1000 / rest;
      } catch (ArithmeticException e) {
        System.out.println("zero at " + i);
      }
    }
  }

  abstract static class Row {
    abstract void set(int i, int value);

    abstract long digest();
  }

  static final class Dense extends Row {
    final int[] cells = new int[1000];

    void set(int i, int value) {
      cells[i] = value;
    }

    long digest() {
      return java.util.Arrays.hashCode(cells);
    }
  }

  static final class Hashed extends Row {
    long hash;

    void set(int i, int value) {
      hash = 31 * hash + value;
    }

    long digest() {
      return hash;
    }
  }

  static long fill(Row row) {
    for (int i = 0; i < 1000; i++) row.set(i, i * i);
    return row.digest();
  }

  static int[] numbers() {
    int[] a = new int[1000];
    java.util.Arrays.setAll(a, i -> i);
    return a;
  }

  public static void main(String[] args) {
    int[] a = numbers();
    inCallees(a);
    inOwnCode(a);
    System.out.println(java.util.Arrays.hashCode(a) + " " + used);
    System.out.println(fill(new Dense()) + fill(new Dense()) + fill(new Dense()));
    System.out.println(fill(new Hashed()));
  }
}
