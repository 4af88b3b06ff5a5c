/** Each method without an access modifier is run for small arguments, by Java and in the model. */
public class Control {
  static long labelledJumps(int n) {
    long sum = 0;
    outer:
    for (int i = 0, k = 10; i < n; i++, k--) {
      int j = 0;
      do {
        if (j == 3) continue outer;
        if (i == 5) break outer;
        if (j == 1) continue;
        sum = sum * 3 + i * k + j;
      } while (++j < i);
      block: {
        if (i % 2 == 0) break block;
        sum += 100;
      }
    }
    return sum;
  }

  static long shortCircuits(int n) {
    int[] a = {3, 0, 4, 1, 5};
    int i = 0, hits = 0;
    while (i < a.length && a[i] != n) i++;
    while (hits < 2 || a[hits] == n) hits++;
    if (n < a.length && a[n] > 2) hits += 10; else hits += 20;
    if (n >= a.length || a[n] == 0) hits += 100; else hits += 200;
    if (n >= a.length || a[n]++ == 1) hits += 1000;
    if (!(n < 5 && a[n] > 3) || (hits++ > 0 && a[0]-- > 0)) hits *= 2;
    if (n == 6 || a[n % 5] == 5) return -hits;
    boolean b = n > 1 && (i += 7) > 10 || (hits -= 3) > 500;
    return i + 31L * hits + (b ? a[0] : -a[1]);
  }

  static long fallThrough(int n) {
    int r = 0;
    switch (n) {
      case 0: r += 1;
      case 1: case 7: int shared = 5; r += shared; break;
      case 2: if (r == 0) shared = 2; else shared = 3; r += shared;
      default: r += 100;
      case 4: r += 1000; break;
      case 5: return -1;
      case 6: r = 6;
    }
    return r;
  }

  static long switchesInLoops(int n) {
    long r = 0;
    for (int i = 0; i < n; i++) {
      switch (i % 4) {
        case 0 -> { if (i > 0) continue; r += 1; }
        case 1 -> r *= 5;
        case 2 -> { if (n == 3) break; r += 7; }
        default -> r -= 2;
      }
      r += switch ((int) r & 3) {
        case 0, 1 -> 'a';
        case 2 -> { for (int j = 0; ; j++) if (j == i) yield j * 1000L; }
        default -> switch (i) { case 0: yield 9; default: r++; case 1: yield 11; };
      };
    }
    return r;
  }

  private static int log;

  static long finallyBlocks(int n) {
    log = 0;
    return 1000L * leave(n) + log;
  }

  private static int leave(int n) {
    int x = 1;
    for (int i = 0; i < 3; i++) {
      try {
        try {
          x += 2;
          if (n == 0) return x;
          if (n == 1) break;
          if (n == 2) continue;
          if (n == 3) throw new IllegalStateException();
          x += 10 / (n - 4);
        } finally {
          x *= 2;
          log = log * 3 + 1;
          if (n == 5) return -x;
        }
        x++;
      } catch (IllegalStateException | ArithmeticException e) {
        x += 50;
        if (i == 1) return x;
      } finally {
        log = log * 3 + 2;
      }
    }
    return x;
  }

  static long yieldThroughFinally(int n) {
    int seen = 0;
    int v = switch (n) { default -> { try { yield n + seen++; } finally { seen += 10; } } };
    return v * 100 + seen;
  }

  static long evaluationOrder(int n) {
    int[] a = new int[12];
    int i = n;
    a[i++] = i++ + i;
    a[i] += a[i = 1] + (i = 2) * i;
    int[] b = a;
    a[(a = new int[12])[0]] = 7;
    i += i++ + ++i;
    long sum = i;
    for (int v : b) sum = sum * 3 + v;
    return sum + a[0];
  }

  static long conversions(int n) {
    byte b = (byte) (n * 50);
    b += 100;
    b >>>= 1;
    char c = 'a';
    c -= 20 * n;
    short s = Short.MAX_VALUE;
    s++;
    int k = n;
    k *= 2.5;
    Integer boxed = n;
    boxed++;
    long wide = (long) Integer.MAX_VALUE * n + Integer.MAX_VALUE * n + (1 << 33L) + (1L << 33);
    double mixed = n > 2 ? n : 0.5f;
    return b + c + s + k + boxed + wide + (long) (mixed * 4) + Math.abs(n - 4) + Math.max(n, 3L);
  }

  private static final int MASK = ~0 >>> 28, SHIFTED = MASK << 30;
  private static final long BIG = 0xFFFF_FFFFL + 017 + 0b11 + (int) 1e3 + '\n' + -2147483648;

  static long constants(int n) {
    final byte small = (byte) 200;
    return MASK + SHIFTED + BIG + small / 3 + small % 3 + (1.0f / 3 > 1.0 / 3 ? n : -n) + (char) -1;
  }

  static long forEach(int n) {
    int[][] rows = new int[3][n];
    long sum = 0;
    for (int[] row : rows) for (long cell : row) { if (sum > 9) break; sum += cell + row.length; }
    return sum;
  }
}
