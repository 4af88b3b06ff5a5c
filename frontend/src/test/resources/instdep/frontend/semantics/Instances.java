import java.util.Iterator;
import java.util.function.*;

/** Each method without an access modifier is run for small arguments, by Java and in the model. */
public class Instances {
  private static long log;

  private static int note(int v) { log = log * 7 + v; return v; }

  static class Base {
    int a = note(1);
    { note(2); }
    Base(int v) { note(3); show(); }
    Base() { this(note(4)); }
    void show() { note(5); }
  }

  static class Derived extends Base {
    int b = note(6);
    @Override void show() { note(b + 1); super.show(); }
  }

  static long construction(int n) {
    log = 0;
    Base made = n % 2 == 0 ? new Derived() : new Base(n) { int c = note(n); void show() { note(n + c); } };
    made.show();
    return log;
  }

  int field = 3;

  class Inner {
    int get() { return field++; }
    class Deeper { int get() { return Inner.this.get() * 10 + field; } }
  }

  class Heir extends Inner {}

  static long outerObjects(int n) {
    Instances first = new Instances(), second = new Instances();
    second.field = n;
    Inner.Deeper deep = second.new Heir().new Deeper();
    return deep.get() * 1000L + first.new Inner() { int get() { return super.get() + n; } }.get();
  }

  static long localClasses(int n) {
    int early = n + 1, late = n * 2;
    class Chain {
      int walk(int d) { return d == 0 ? early : new Chain().walk(d - 1) + late; }
    }
    class Longer extends Chain { int walk(int d) { return super.walk(d) + n; } }
    IntSupplier make = () -> new Longer().walk(2);
    return make.getAsInt();
  }

  interface Op { int apply(int x); default Op twice() { return x -> apply(apply(x)); } }

  record Pair(int left, int right) {
    Pair { if (left > right) { int t = left; left = right; right = t; } }
    Pair(int both) { this(both, 3); }
    int plus(int x) { return left + x; }
  }

  private static int triple(int x) { return 3 * x; }

  static long closures(int n) {
    int[] calls = {0};
    Op add = x -> x + n + calls[0]++;
    Function<Integer, Function<Integer, Integer>> curried = x -> y -> x * y + n;
    IntFunction<Pair> make = Pair::new;
    ToIntFunction<Pair> right = Pair::right;
    Op bound = make.apply(n)::plus, direct = Instances::triple;
    IntFunction<int[]> array = int[]::new;
    return add.twice().apply(1) + 10L * curried.apply(2).apply(n) + 100 * right.applyAsInt(make.apply(n))
        + 1000 * bound.apply(direct.apply(1)) + array.apply(n).length;
  }

  enum Kind {
    ONE(1), TWO(2) { int weight() { return 20; } }, THREE(3);
    final int w;
    Kind(int w) { this.w = w; }
    int weight() { return w; }
  }

  static long enums(int n) {
    Kind kind = Kind.values()[n % 3];
    return switch (kind) { case ONE -> 100; case TWO, THREE -> 200; } + kind.weight();
  }

  static long patterns(int n) {
    Object o = n % 3 == 0 ? new Pair(n) : n % 3 == 1 ? new Instances() : null;
    long r = o instanceof Pair p && p.left() > 0 ? p.right() : -1;
    while (!(o instanceof Pair found)) o = new Pair(9, r++ > 0 ? 1 : 2);
    if (!(o instanceof Pair q) || q.left() == 0) return r;
    return r + 10 * q.left() + 100 * found.right();
  }

  static class Range implements Iterable<Integer>, AutoCloseable {
    final int end;
    Range(int end) { this.end = end; }
    public Iterator<Integer> iterator() { return new Cursor(); }
    public void close() { note(end); }
    class Cursor implements Iterator<Integer> {
      int at;
      public boolean hasNext() { return at < end; }
      public Integer next() { return at++; }
    }
  }

  static long resources(int n) {
    log = 0;
    try (Range first = new Range(n); Range absent = null; Range second = new Range(2)) {
      for (int i : first) { if (i == 4) throw new IllegalStateException(); note(i); }
    } catch (RuntimeException e) {
      note(6);
    }
    return log;
  }

  private static int pick(int x) { return 1; }
  private static int pick(long x) { return 2; }
  private static int pick(Integer x) { return 3; }
  private static int pick(Object x) { return 4; }
  private static int pick(int... x) { return 5 + x.length; }
  private static <T> T same(T x) { return x; }

  static long overloads(int n) {
    log = 0;
    for (int v : new int[] {pick('c'), pick(n + 1L), pick(same(n)), pick(1.5), pick(), pick(n, n), pick(new int[3])}) note(v);
    return log;
  }

  interface Sink<T> { int take(T x); }
  interface PairSink<U> extends Sink<Pair> { default int take(Pair x) { return half(x.left()); } int half(int x); }

  static class Copy implements Cloneable {
    int[] shared = {1};
    int own;
    Copy copy() {
      try { return (Copy) super.clone(); } catch (CloneNotSupportedException e) { return null; }
    }
  }

  static long bridgesAndClones(int n) {
    PairSink<Object> halver = x -> x / 2;
    Sink<Pair> sink = n > 100 ? null : halver;
    Copy first = new Copy();
    first.own = n;
    Copy second = first.copy();
    second.own++;
    second.shared[0]++;
    return sink.take(new Pair(n, 9)) + 10 * first.own + 100 * second.own + 1000 * first.shared[0];
  }

  static class Early { static int first = note(1); }
  static class Late extends Early { static int second = note(2); static final int FIXED = 5; }

  static long classInitializers(int n) {
    log = 0;
    note(Late.FIXED);
    if (n > 2) Late.second = note(3);
    return log;
  }
}
