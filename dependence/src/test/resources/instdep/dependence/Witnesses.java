import java.util.*;

/** Dependences that some run has, beside look-alikes that none has. */
class Witnesses {
  private static final int[] cells = new int[64];
  private static final int[] APART = {0, 2, 4, 6, 8};
  private static final int[] CLOSE = {0, 2, 5, 6, 8};
  private static boolean tracing;
  private static int offset = 32;
  private static int shared;

  static void tables() {
    for (int i = 0; i < APART.length; i++) cells[APART[i]] = cells[APART[i] + 1]; // loop: free
    for (int i = 0; i < CLOSE.length; i++) cells[CLOSE[i]] = cells[CLOSE[i] + 1]; // loop: sequential
  }

  static void privateStatics(int[] a) {
    for (int i = 0; i < a.length; i++) if (tracing) shared = shared * 3 + i; // loop: free
    for (int i = 0; i < 32; i++) cells[i] = cells[i + offset]; // loop: free
    for (int i = 0; i < a.length; i++) { // loop: free
      if (tracing) break;
      a[i] = i;
    }
  }

  private static int reversed(int i) {
    return Integer.reverse(i) >>> 28;
  }

  static void lostValues(int[] a) {
    for (int i = 0; i < 16; i++) a[reversed(i)] = i; // loop: free
    for (int i = 0; i < 16; i++) a[Integer.bitCount(i)] = i; // loop: sequential
    for (int i = 0; i < 16; i++) if (Math.sqrt(i) < 0) shared = shared * 3 + i; // loop: free
    Set<Integer> seen = new HashSet<>(List.of(-1, -2));
    for (int i = 0; i < 16; i++) if (seen.contains(i)) shared = shared * 3 + i; // loop: free
  }

  static void builtList(int[] a) {
    List<Integer> places = new ArrayList<>();
    for (int i = 0; i < 6; i++) places.add(i / 2);
    for (int i = 0; i < 6; i++) a[places.get(i)] = i; // loop: sequential
  }

  static void keysOfASet(int[] a, Set<Integer> keys) {
    for (int key : keys) a[key] = 1; // loop: free
  }

  static void guardedByInput(int[] a, int from, int count, double limit, String mode) {
    if (a == null || from < 0 || count < 10 || from + count > a.length) {
      throw new IllegalArgumentException(mode);
    }
    for (int i = from + 1; i < from + count; i++) { // loop: sequential
      if (a[i] == 4711 || limit > 1e6) a[i] = a[i - 1];
    }
  }

  static void farApart(int[] a) {
    for (int i = 0; i + 300 < a.length; i++) a[i] = a[i + 300]; // loop: sequential
  }

  static int neverCarried(int[] a, int[] out) {
    int scale = 1;
    for (int i = 0; i < a.length; i++) { // loop: free
      if (Integer.bitCount(i) >= 0) scale = a[i] / 3;
      out[i] = scale;
    }
    int last = 1;
    for (int i = 0; i < a.length; i++) { // loop: sequential
      if (a[i] > 0) last = a[i] / last;
      out[i] = last;
    }
    return 0;
  }

  private static int total(int[] a) {
    int sum = 0;
    for (int v : a) sum += v;
    return sum;
  }

  private static int scaled(int[] a, int by) {
    return total(a) * by;
  }

  private static int chained(int[] a, boolean chain) {
    int first = total(a); // calls+1: free
    return first + scaled(a, chain ? first : 2);
  }

  static int unchained(int[] a) {
    return chained(a, Integer.signum(-4) > 0);
  }

  static final class Rows {
    private final int[] data = new int[40];
    private final int gap;
    private int size;

    Rows() {
      gap = Integer.highestOneBit(20);
    }

    void add(int value) {
      data[size++] = value;
    }

    void fold() {
      for (int i = 0; i < 16; i++) data[i] = data[i + gap]; // loop: free
    }

    void shift() {
      for (int i = 1; i < size; i++) data[i - 1] = data[i]; // loop: sequential
    }
  }

  interface Step {
    int at(int i);
  }

  static final class Plain implements Step {
    public int at(int i) {
      return i;
    }
  }

  static final class Counting implements Step {
    public int at(int i) {
      return shared = shared * 3 + i;
    }
  }

  static int through(Step step, int i) {
    return step.at(i);
  }

  static void receivers(int[] a, Step any) {
    Step plain = new Plain();
    for (int i = 0; i < a.length; i++) a[i] = through(plain, i); // loop: free
    for (int i = 0; i < a.length; i++) a[i] = through(any, i); // loop: sequential
  }

  static void stepEqualsOffset(double[] x, int base, int n, int step) {
    for (int i = 0; i < n - step; i += step) x[base + i] = x[base + i + step]; // loop: sequential
  }

  private static int same(int x) {
    return x;
  }

  static void handlersThatDoRun(int[] a) {
    Set<Integer> one = new HashSet<>();
    one.add(1);
    int k;
    try {
      if (one.contains(1)) throw new IllegalStateException();
      k = 1;
    } catch (IllegalStateException e) {
      k = 0;
    }
    for (int i = 0; i < 8; i++) a[i] = a[i + k] * 3; // loop: free
    try {
      new ArrayDeque<Integer>().pop();
      k = 1;
    } catch (NoSuchElementException e) {
      k = 0;
    }
    for (int i = 0; i < 8; i++) a[i] = a[i + k] * 3; // loop: free
    try {
      Object[] texts = new String[1];
      texts[0] = new int[1];
      k = 1;
    } catch (ArrayStoreException e) {
      k = 0;
    }
    for (int i = 0; i < 8; i++) a[i] = a[i + k] * 3; // loop: free
    try {
      k = 8 / same(8);
    } catch (ArithmeticException e) {
      k = 0;
    }
    for (int i = 0; i < 8; i++) a[i] = a[i + k] * 3; // loop: sequential
  }

  static void fractions(int[] a) {
    int[] low = new int[8];
    int[] high = new int[8];
    for (int i = 0; i < 8; i++) {
      low[i] = (int) (Math.random() * 2);
      high[i] = (int) (Math.random() * 6);
    }
    for (int i = 0; i < 8; i++) a[2 * i + low[i]] = a[2 * i + low[i]] * 3 + i; // loop: free
    for (int i = 0; i < 8; i++) a[high[i]] = a[high[i]] * 3 + i; // loop: sequential
  }

  static void exits(int[] a) {
    for (int i = 0; i < a.length; i++) { // loop: unknown
      if (a[i] < 0) {
        System.out.println(i);
        System.exit(1);
      }
    }
  }

  static void captured(int[] a) {
    int none = Integer.bitCount(same(0));
    Runnable task =
        () -> {
          for (int i = 0; i < 8; i++) a[i] = a[i + none] * 3; // loop: free
        };
    task.run();
  }

  static void capturedByAClass(int[] a) {
    int none = Integer.bitCount(same(0));
    new Runnable() {
      @Override
      public void run() {
        for (int i = 0; i < 8; i++) a[i] = a[i + none] * 3; // loop: free
      }
    }.run();
  }

  static void overloads(int[] a) {
    int j;
    try {
      j = Math.addExact((long) same(Integer.MAX_VALUE), same(1)) > 0 ? 0 : 1;
    } catch (ArithmeticException e) {
      j = 1;
    }
    for (int i = 0; i < 8; i++) a[i] = a[i + j] * 3; // loop: free
    int k = Math.abs((long) same(Integer.MIN_VALUE)) > 0 ? 0 : 1;
    for (int i = 0; i < 8; i++) a[i] = a[i + k] * 3; // loop: free
    int m = Math.ulp((double) (float) same(1)) < 1e-10 ? 0 : 1;
    for (int i = 0; i < 8; i++) a[i] = a[i + m] * 3; // loop: free
    int n = String.valueOf((int) (char) same(65)).length() - 2;
    for (int i = 1; i < 8; i++) a[i] = a[i + n] * 3; // loop: free
    int p = Long.bitCount(same(-1)) + Long.numberOfLeadingZeros(same(1)) == 127 ? 0 : 1;
    for (int i = 0; i < 8; i++) a[i] = a[i + p] * 3; // loop: free
    int q = Math.round((float) same(16777217)) == 16777216 ? 0 : 1;
    for (int i = 0; i < 8; i++) a[i] = a[i + q] * 3; // loop: free
    int r = String.valueOf((double) same(1)).length() - 3;
    for (int i = 2; i < 8; i++) a[i] = a[i + r] * 3; // loop: free
  }

  static void behindAnAtomicReference(int[] a) {
    int[] held = new java.util.concurrent.atomic.AtomicReference<>(new int[] {1}).get();
    for (int i = 0; i < 8; i++) a[i] = a[i + held[0]] * 3; // loop: sequential
  }

  private static int mix(int x) {
    return shared = 3 * shared + x;
  }

  static void callbacksThatNeverRun() {
    List<Integer> one = new ArrayList<>();
    one.add(1);
    for (int i = 0; i < 8; i++) new HashMap<Integer, Integer>().merge(1, i, (x, y) -> mix(y)); // loop: free
    for (int i = 0; i < 8; i++) Collections.max(one, (x, y) -> mix(y)); // loop: free
    for (int i = 0; i < 8; i++) new ArrayList<>(one).sort((x, y) -> mix(y)); // loop: free
    for (int i = 0; i < 8; i++) one.stream().reduce((x, y) -> mix(y)); // loop: free
    for (int i = 0; i < 8; i++) one.stream().peek(x -> mix(x)).count(); // loop: free
    for (int i = 0; i < 8; i++) one.stream().limit(0).forEach(x -> mix(x)); // loop: free
  }

  static void aCallbackThatRuns() {
    List<Integer> two = new ArrayList<>();
    two.add(1);
    two.add(2);
    for (int i = 0; i < 8; i++) Collections.max(two, (x, y) -> mix(y)); // loop: sequential
  }
}
