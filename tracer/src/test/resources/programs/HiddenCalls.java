import java.util.*;
import java.util.function.*;

/** Each site conflicts, in code that Java or the library runs without a call in the text. */
public class HiddenCalls {
  static int ticks;
  static int tick() { return ticks = 2 * ticks % 7 + 1; }

  static class Key implements Comparable<Key>, AutoCloseable, Iterable<Integer> {
    @Override public int hashCode() { return tick() & 0; }
    @Override public boolean equals(Object o) { return tick() > 0; }
    @Override public int compareTo(Key o) { return tick() & 0; }
    @Override public String toString() { return "k" + tick(); }
    @Override public void close() { tick(); }
    @Override public Iterator<Integer> iterator() { return List.of(tick()).iterator(); }
  }
  record Holder(Key key) {}
  static class Numbered { final int id = tick(); }
  static class Child extends Numbered {}
  static class Lazy { static int value = tick(); static void touch() {} }
  static class Parent { static { tick(); } }
  static class Heir extends Parent { static void touch() {} }
  enum Mode { ON; Mode() { tick(); } }
  interface Shape { default int area() { return 0; } }
  static class Counting extends ArrayList<Integer> { @Override public Integer get(int i) { return tick(); } }

  static void concat(Object k, String[] out) { for (int i = 0; i < 3; i++) out[i] = "" + k; }
  static void compound(Key k, String[] out) { for (int i = 0; i < 3; i++) out[i] += k; }
  static void inList(List<Key> l, String[] out) { for (int i = 0; i < 3; i++) out[i] = l.toString(); }
  static void inRecord(Holder h, int[] out) { for (int i = 0; i < 3; i++) out[i] = h.hashCode(); }
  static void format(Key k, String[] out) { for (int i = 0; i < 3; i++) out[i] = String.format("%s", k); }
  static void lookUp(Set<Key> s, Key k, int[] out) { for (int i = 0; i < 3; i++) out[i] = s.contains(k) ? 1 : 0; }
  static void equal(Key a, Key b, int[] out) { for (int i = 0; i < 3; i++) out[i] = Objects.equals(a, b) ? 1 : 0; }
  static void hashed(Key[] keys, int[] out) { for (int i = 0; i < 3; i++) out[i] = Arrays.hashCode(keys); }
  static void sorted() { for (int i = 0; i < 3; i++) Arrays.sort(new Key[] {new Key(), new Key()}); }
  static void ordered() { for (int i = 0; i < 3; i++) new TreeSet<Key>((x, y) -> tick()).add(new Key()); }
  static void closed() { for (int i = 0; i < 3; i++) try (Key k = new Key()) { Objects.requireNonNull(k); } }
  static void iterated(Key k, int[] out) { for (int i = 0; i < 3; i++) for (int x : k) out[i] = x; }
  static void constructed(Object[] out) { for (int i = 0; i < 3; i++) out[i] = new Child(); }
  static void reference(Object[] out) { Supplier<Object> s = Child::new; for (int i = 0; i < 3; i++) out[i] = s.get(); }
  static void initializer(int[] out) { for (int i = 0; i < 3; i++) { if (i == 1) Lazy.touch(); out[i] = ticks; } }
  static void inherited(int[] out) { for (int i = 0; i < 3; i++) { if (i == 1) Heir.touch(); out[i] = ticks; } }
  static void constant(int[] out) { for (int i = 0; i < 3; i++) out[i] = i == 1 ? Mode.ON.ordinal() : ticks; }
  static void anonymous(Shape s, int[] out) { for (int i = 0; i < 3; i++) out[i] = s.area(); }
  static void overridden(List<Integer> l, int[] out) { for (int i = 0; i < 3; i++) out[i] = l.get(i); }
  static void composed(int[] out) { IntUnaryOperator f = IntUnaryOperator.identity().andThen(x -> tick()); for (int i = 0; i < 3; i++) out[i] = f.applyAsInt(i); }
  static void streamed(int[] out) { for (int i = 0; i < 3; i++) out[i] = List.of(1).stream().mapToInt(x -> tick()).sum(); }
  static void setAll() { for (int i = 0; i < 3; i++) Arrays.setAll(new int[1], x -> tick()); }
  static void computed() { for (int i = 0; i < 3; i++) new HashMap<Integer, Integer>().computeIfAbsent(i, x -> tick()); }
  static void inFinally(int[] out) { for (int i = 0; i < 3; i++) try { continue; } finally { out[0] = i; } }
  static void inUpdate(int[] out) { for (int i = 0; i < 3; out[0] = i++) out[i]++; }
  static void inTest(int[] out) { for (int i = 0; i < 3 + (tick() & 0); i++) out[i]++; }

  public static void main(String[] args) {
    Key k = new Key();
    String[] texts = new String[3];
    int[] out = new int[3];
    concat(k, texts); compound(k, texts); inList(List.of(k), texts); inRecord(new Holder(k), out);
    format(k, texts); lookUp(new HashSet<>(List.of(k)), k, out); equal(k, new Key(), out);
    hashed(new Key[] {k}, out); sorted(); ordered(); closed(); iterated(k, out);
    constructed(new Object[3]); reference(new Object[3]); initializer(out); inherited(out); constant(out);
    anonymous(new Shape() { @Override public int area() { return tick(); } }, out);
    overridden(new Counting(), out); composed(out); streamed(out); setAll(); computed();
    inFinally(out); inUpdate(out); inTest(out);
    System.out.println(ticks + Arrays.toString(out));
  }
}
