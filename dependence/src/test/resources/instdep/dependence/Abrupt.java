import java.util.concurrent.atomic.AtomicInteger;

/** Overflows that code tests for, exceptions that a finally sees, and cyclic initializers. */
class Abrupt {
  static int seen;
  static long total;

  static void successor(int[] a, int[] bad) {
    for (int v : a) if (v + 1 < v) bad[0] = v; // loop: unsafe
  }

  static void named(int[] a, int[] bad) {
    for (int v : a) { // loop: unsafe
      int next = v + 1;
      if (v > 0 && next <= 0) bad[0] = v;
    }
  }

  static void difference(int[] a, int[] b, int[] bad) {
    for (int i = 0; i < a.length; i++) { // loop: unsafe
      int x = a[i];
      int y = b[i];
      if (x > y && x - y < 0) bad[0] = x;
    }
  }

  static void counter(int lo, int hi, int[] bad) {
    for (int i = lo; i < hi; i++) if (i + 1000 < i) bad[0] = i; // loop: unsafe
  }

  static void bounds(int lo, int hi, int[] bad) {
    for (int i = lo; i < hi; i++) if (lo > 0 && hi > 0 && lo + hi < 0) bad[0] = i; // loop: unsafe
  }

  static void widened(int[] a, int k, int[] bad) {
    for (int v : a) if ((long) (v * k) != (long) v * k) bad[0] = v; // loop: unsafe
  }

  static void widenedByAssignment(int[] a, int k, int[] bad) {
    for (int v : a) { // loop: unsafe
      long narrow = v + k;
      long wide = (long) v + k;
      if (narrow != wide) bad[0] = v;
    }
  }

  static void absolute(int n, int[] bad) {
    for (int i = 0; i < 9; i++) if (Math.abs(n) < 0) bad[0] = i; // loop: unsafe
  }

  static void negated(int n, int[] bad) {
    for (int i = 0; i < 9; i++) if (n < 0 && -n < 0) bad[0] = i; // loop: unsafe
  }

  static void guardedNeighbour(int[] a, int n) {
    for (int i = 0; i < 2 * n; i++) if (i + 1 <= n) a[i] = a[i + n]; // loop: parallel
  }

  static void finallyReadsCounter(int[] a) {
    int i = 0;
    try {
      while (i < a.length) { // loop: unsafe
        a[i] = 1 / a[i];
        i++;
      }
    } finally {
      seen = i;
    }
  }

  static void finallyReadsCells(int[] a) {
    try {
      for (int i = 0; i < a.length; i++) a[i] = 1 / a[i]; // loop: unsafe
    } finally {
      last(a);
    }
  }

  private static void last(int[] a) {
    seen = a[a.length - 1];
  }

  static void finallyAfterCalls(int[] a) {
    try {
      invert(a, 0); // calls+1: unsafe
      invert(a, 1);
    } finally {
      seen = a[1];
    }
  }

  private static void invert(int[] a, int i) {
    for (int k = 0; k < 3; k++) a[i] = 1 / a[i];
  }

  static int finallyElsewhere(int[] a, AtomicInteger running) {
    try {
      if (a == null) return 0;
      for (int i = 0; i < a.length; i++) a[i] = 1 / a[i]; // loop: parallel
      return 1;
    } finally {
      for (int k = 0; k < 3; k++) if (total++ > 9) break;
      running.decrementAndGet();
    }
  }

  static void finallyJumps(int[][] rows) {
    for (int[] row : rows) {
      try {
        for (int i = 0; i < row.length; i++) row[i] = 1 / row[i]; // loop: unsafe
      } finally {
        if (total > 0) continue;
      }
    }
  }

  static class Hen {
    static int age = Egg.age + 1;
  }

  static class Egg {
    static int age = Hen.age + 1;
  }

  static class Farm {
    static int age = Egg.age;
  }

  static void twoEntries(int[] out) {
    for (int i = 0; i < 2; i++) out[i] = i == 0 ? Hen.age : Farm.age; // loop: unsafe
  }

  static void oneEntry(int[] out) {
    for (int i = 0; i < 2; i++) out[i] = Hen.age; // loop: parallel
  }
}
