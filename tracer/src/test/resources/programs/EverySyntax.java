import java.util.*;
import java.util.function.*;

/** Uses each construct that the instrumenter rewrites, in the forms most likely to break. */
public class EverySyntax {
  static int a = 1, b = a + 1;
  static final int LIMIT = 3;
  static final boolean FOREVER = LIMIT > 0;
  static byte narrow = 1;
  static Integer boxed = 0;
  int[] cells = {1, 2, 3}, more = new int[2];
  long total;
  String name = "n";

  static { a++; }
  { total = 5; }

  interface Table {
    int[] ROW = {1, 2};
    default int first() { return ROW[0]; }
  }

  enum Colour {
    RED(a), GREEN(2) { @Override int shade() { return super.shade() + 1; } }, BLUE;
    private int shade;
    Colour() { this(LIMIT); }
    Colour(int shade) { this.shade = shade; }
    int shade() { return shade; }
  }

  record Pair(int left, int[] right) {
    Pair { if (left < 0) left = -left; }
    Pair(int both) { this(both, new int[] {both}); }
  }

  static class Base<T> {
    protected T item;
    final int id;
    Base(int id) { this.id = id; }
    Base() {this(b++);}
    @Override public String toString() { return "base" + id + item; }
  }

  static class Derived extends Base<String> implements AutoCloseable, Iterable<Integer>, Table {
    int next;
    Derived(int[] seeds) {
      super(seeds[0]++ + twice(seeds[1]));
      super.item = "x";
      item += 1;
    }
    @Override public void close() { next = -1; }
    @Override public Iterator<Integer> iterator() {
      return new Iterator<>() {
        int taken;
        @Override public boolean hasNext() { return taken < 2; }
        @Override public Integer next() {
          Runnable inner = new Runnable() { @Override public void run() { taken++; next++; } };
          inner.run();
          return next;
        }
      };
    }
  }

  class Inner { long get() { return total++ + EverySyntax.this.cells[0]; } }

  static int twice(int x) { return 2 * x; }
  static void bump() { a++; }
  static int sum(int... xs) { int s = 0; for (var x : xs) s += x; return s; }

  static int jumps(int[][] grid) {
    int found = 0;
    outer: inner: for (int i = 0, j = i + 1; ; bump(), i++) {
      if (i == grid.length) break outer;
      for (int cell : grid[i]) {
        switch (cell) {
          case 0: continue inner;
          case LIMIT: int t = 2; found += t; break;
          default: found += switch (cell % 2) { case 0 -> j; default -> { for (;;) { yield 7; } } };
        }
      }
    }
    do found--; while (found > 20);
    while (FOREVER) if (++found > 3) return found;
  }

  static int handlers(int[] data) {
    int k = 0;
    try (Derived d = new Derived(data)) {
      for (int x : d) k += x + d.first();
      for (byte i = 0; i < 9; i++) data[i] += data[twice(i)];
    } catch (ArrayIndexOutOfBoundsException | IllegalStateException e) {
      k += 100;
    } finally {
      k++;
    }
    return k;
  }

  static int overloaded(float x) { return 1; }

  static int overloaded(Object x) { return 2; }

  public static void main(String[] args) {
    EverySyntax self = new EverySyntax();
    (self.cells[narrow]) += 2.7;
    self.more[boxed++] = self.cells['\1']--;
    narrow <<= 7;
    self.name += self.new Inner().get() + "" + new Base<Integer>() + null + 'c';
    List<Integer> list = new ArrayList<>(List.of(3, 1, 2));
    list.remove(boxed);
    list.remove(a - a);
    list.forEach(x -> bump());
    list.forEach(x -> b += x);
    list.sort((x, y) -> x - y);
    Function<Integer, IntSupplier> curried = x -> () -> x + a;
    IntUnaryOperator named = EverySyntax::twice;
    Object o = list;
    int rounds = 0;
    while (o instanceof List<?> l && rounds++ < 2) o = l.isEmpty() ? o : l.get(0);
    final int local = 4, other = local + 1;
    switch (rounds) { case local -> bump(); case other -> a--; default -> b++; }
    System.out.println(overloaded(a > 2 ? Integer.valueOf(1) : 'a') + overloaded(a > 2 ? (boxed) : 1L));
    char[] letters = {'o', 'k'};
    System.out.println(letters);
    System.out.println(self.name + self.total + Arrays.toString(self.cells) + narrow + boxed + list);
    System.out.println(jumps(new int[][] {{1, 3}, {0, 5}, {2}}) + " " + handlers(new int[] {1, 2, 3}));
    System.out.println(Colour.GREEN.shade() + Colour.RED.shade() + new Pair(-2).left() + sum(1, 2));
    System.out.println(curried.apply(1).getAsInt() + named.applyAsInt(b) + String.valueOf(letters));
  }
}
