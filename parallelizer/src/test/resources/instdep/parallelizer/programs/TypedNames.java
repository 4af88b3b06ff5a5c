import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Names and types that mean something else where generated code puts them. */
public class TypedNames {
  static class Base {
    int stride;
    static int gap;

    int stride() {
      return stride;
    }

    static int gap() {
      return gap;
    }
  }

  static class Sub extends Base {
    int stride = 1;
    static int gap = 1;

    void hidden(long[] a, int n) {
      for (int i = 0; i < n; i++) a[i * stride()] = 3 * a[i * stride()] + i; // forks
    }

    static void hiddenStatic(long[] a, int n) {
      for (int i = 0; i < n; i++) a[i * gap()] = 3 * a[i * gap()] + i; // forks
    }

    void both(long[] a, int n) {
      for (int i = 0; i < n; i++) a[i * stride()] = 3 * a[i * stride()] + stride; // left: several fields
    }
  }

  static void hiddenInAnother(Sub s, long[] a, int n) {
    for (int i = 0; i < n; i++) a[i * s.stride()] = 3 * a[i * s.stride()] + i; // forks
  }

  static long longSteps(long[] a, int n) {
    long t = 0;
    for (int i = 0; i < a.length; i++) { // forks
      t += (long) n * n;
      a[i] = t;
      t -= 1000L * n;
    }
    return t;
  }

  static long wrappingStep(long[] a, int n) {
    long t = 0;
    for (int i = 0; i < a.length; i++) { // forks
      a[i] = t;
      t += n * n;
    }
    return t;
  }

  static void boxed(long[] a, Integer n, Integer stride) {
    for (int i = 0; i < n; i++) a[i * stride] = i;
  }

  static long work(int n) {
    long x = 1;
    for (int i = 0; i < n; i++) x = 3 * x + (x >>> 5);
    if (x > 1000) throw new IllegalStateException();
    return x;
  }

  static long unboxedInArithmetic(Integer z) {
    long first = work(20); // forks
    int next = z + 1;
    long second = work(next);
    return first + second;
  }

  static <T> List<T> copy(List<? extends T> items) {
    List<T> all = new ArrayList<>();
    for (T item : items) all.add(item);
    return all;
  }

  static int targets(List<Integer> a, List<Double> b) {
    List<Number> p;
    p = copy(a); // forks
    List<Object> q = copy(b);
    return p.size() + q.size();
  }

  static int inferred(List<Integer> a, List<Double> b) {
    var p = copy(a); // forks
    var q = copy(b);
    return p.get(0) + q.size();
  }

  static long pattern(Object o, long[] a) {
    if (o instanceof long[] b) {
      if (b.length == 0) b = new long[a.length];
      for (int i = 0; i < a.length; i++) a[i] = b[i] + 1; // forks
    }
    return a[0];
  }

  static void inferredLocal(long[] a) {
    var label = "";
    for (int i = 0; i < a.length; i++) { // forks
      label = "n" + i;
      a[i] = label.length();
    }
  }

  static void obscured(long[] a, int[] Arrays, int Math) {
    for (int x : Arrays) a[0] += x * Math;
  }

  enum Key {
    A,
    B
  }

  static void entries(Map<Key, Integer> map) {
    for (Map.Entry<Key, Integer> entry : map.entrySet()) entry.setValue(7);
  }

  static int classes(Object o, int n) {
    class Mark {}
    if (n == 0) return o instanceof Mark ? 1 : 0;
    Mark mark = new Mark();
    return classes(mark, n - 1) + classes(o, n - 1); // forks
  }

  public static void main(String[] args) {
    long[] a = new long[40];
    new Sub().hidden(a, 40);
    Sub.hiddenStatic(a, 40);
    new Sub().both(a, 40);
    hiddenInAnother(new Sub(), a, 40);
    System.out.println(a[0]);
    System.out.println(longSteps(a, 100_000) + " " + Arrays.toString(a));
    System.out.println(wrappingStep(a, 100_000) + " " + Arrays.toString(a));
    boxed(a, 0, null);
    try {
      unboxedInArithmetic(null);
    } catch (RuntimeException e) {
      System.out.println(e.getClass());
    }
    System.out.println(targets(List.of(1), List.of(2.0)) + inferred(List.of(1), List.of(2.0)));
    System.out.println(pattern(new long[0], a));
    inferredLocal(a);
    obscured(a, new int[] {1, 2, 3}, 2);
    Map<Key, Integer> map = new EnumMap<>(Map.of(Key.A, 1, Key.B, 2));
    entries(map);
    System.out.println(Arrays.toString(a) + map + classes("", 10));
  }
}
