import java.util.*;

/** Each site conflicts, through two names for one object that do not look alike. */
public class HiddenAliases {
  static class Box { int[] data; Box other; int n; }
  static class Sub extends Box { void put(int i) { data[i] = i; } }
  record Wrap(int[] cells) {}
  static class Carrier extends RuntimeException { int[] cells; }
  private static int[] kept;
  private static final int[] OWN = new int[9];
  private final int[] first = new int[9];
  private final int[] second;
  private int[] cached = new int[9];

  HiddenAliases(boolean share) { second = share ? first : new int[9]; }

  private static int[] remember(int[] a) { return kept = a; }
  private static int[] lazily() { if (kept == null) kept = new int[9]; return kept; }
  private static <T> T same(T x) { return x; }
  private static int[] pick(int[]... all) { return all[all.length - 1]; }
  private static void fill(int[] a) { for (int i = 0; i < 8; i++) a[i]++; }
  static int[] leak() { return OWN; }

  static void escaped() { int[] a = new int[9]; remember(a); for (int i = 0; i < 8; i++) a[i] = kept[i + 1]; }
  static void cachedFactory() { kept = null; for (int i = 0; i < 8; i++) { int[] t = lazily(); t[0] += i; } }
  static void generic() { int[] a = new int[9]; int[] b = same(a); fill(a); fill(b); }
  static void varargs() { int[] a = new int[9]; int[] b = pick(new int[9], a); fill(a); fill(b); }
  static void inRecord() { int[] a = new int[9]; Wrap w = new Wrap(a); for (int i = 0; i < 8; i++) a[i] = w.cells()[i + 1]; }
  static void viaObject(Object o, int[] a) { for (int i = 0; i < 8; i++) ((int[]) o)[i] = a[i + 1]; }
  static void covariant() { String[] s = new String[9]; Object[] o = s; for (int i = 0; i < 8; i++) o[i] = s[i + 1]; }
  static void shallowClone() { int[][] m = new int[3][3]; int[][] c = m.clone(); for (int i = 0; i < 2; i++) m[i][0] = c[i + 1][0]; }
  static void filledRows() { int[][] m = new int[3][]; Arrays.fill(m, new int[3]); for (int i = 0; i < 3; i++) m[i][0]++; }
  static void copiedRows() { int[][] m = new int[3][3]; System.arraycopy(m, 0, m, 1, 1); for (int i = 0; i < 3; i++) m[i][0]++; }
  static void rowInHelper() { int[][] m = new int[3][3]; share(m); for (int[] row : m) row[0]++; }
  private static void share(Object[] m) { m[1] = m[0]; }
  static void copies() { List<int[]> l = Collections.nCopies(3, new int[1]); for (int[] row : l) row[0]++; }
  static void asList() { Integer[] a = {1, 2, 3}; List<Integer> l = Arrays.asList(a); for (int i = 0; i < 2; i++) l.set(i, a[i + 1]); }
  static void subList() { List<Integer> l = new ArrayList<>(List.of(1, 2, 3)); List<Integer> v = l.subList(1, 3); for (int i = 0; i < 2; i++) v.set(i, l.get(i)); }
  static void unmodifiable() { List<Integer> l = new ArrayList<>(List.of(1, 2, 3)); List<Integer> v = Collections.unmodifiableList(l); for (int i = 0; i < 2; i++) l.set(i, v.get(i + 1)); }
  static void mapValue() { int[] a = new int[9]; Map<Integer, int[]> m = new HashMap<>(); m.put(1, a); fill(a); fill(m.get(1)); }
  static void optional() { int[] a = new int[9]; int[] b = Optional.of(a).get(); fill(a); fill(b); }
  static void nonNull() { int[] a = new int[9]; int[] b = Objects.requireNonNullElse(null, a); fill(a); fill(b); }
  static void toArray() { int[] a = new int[9]; int[][] m = List.of(a, a).toArray(new int[0][]); fill(m[0]); fill(m[1]); }
  static void thrown() {
    int[] a = new int[9];
    int[] b = new int[9];
    try { Carrier c = new Carrier(); c.cells = a; throw c; } catch (Carrier c) { b = c.cells; }
    for (int i = 0; i < 8; i++) a[i] = b[i + 1];
  }
  static void leaked(int[] a) { for (int i = 0; i < 8; i++) OWN[i] = a[i + 1]; }
  void twoFinals() { for (int i = 0; i < 8; i++) first[i] = second[i + 1]; }
  void stale() { int[] old = cached; cached = new int[9]; restore(old); for (int i = 0; i < 8; i++) old[i] = cached[i + 1]; }
  private void restore(int[] old) { cached = old; }
  static void freshHolder(int[] a) { for (int i = 0; i < 8; i++) { Sub b = new Sub(); b.data = a; b.put(0); } }
  static void freshChain(Box shared) { for (int i = 0; i < 8; i++) { Box b = new Box(); b.other = new Box(); b.other.other = shared; b.other.other.n++; } }
  static void freshRows(int[] a) { for (int i = 0; i < 8; i++) { int[][] m = {new int[1], a}; m[1][0] += i; } }
  static void freshList(int[] a) { for (int i = 0; i < 8; i++) { List<int[]> l = new ArrayList<>(); l.add(a); l.get(0)[0] += i; } }
  static void freshClosure(int[] a) { for (int i = 0; i < 8; i++) { Runnable r = () -> a[0] = a[0] * 2 + 1; r.run(); } }
  static void previous() { int[] last = new int[1]; for (int i = 0; i < 8; i++) { int[] own = new int[1]; own[0] = last[0] + 1; last = own; } }
  static void staleBound(Box b, Box c, int[] a) { b.n = 4; c.n = 0; for (int i = 0; i < 4; i++) a[i + 1] = a[i + b.n * 2]; }
  private static void range(Box b, int[] a) { for (int i = 0; i < 2; i++) a[b.n + i]++; }
  static void movedBase(Box b, int[] a) { b.n = 1; range(b, a); b.n--; range(b, a); }

  public static void main(String[] args) {
    int[] a = new int[12];
    Box box = new Box();
    escaped(); cachedFactory(); generic(); varargs(); inRecord(); viaObject(a, a); covariant();
    shallowClone(); filledRows(); copiedRows(); rowInHelper(); copies(); asList(); subList();
    unmodifiable(); mapValue(); optional(); nonNull(); toArray(); thrown(); leaked(leak());
    new HiddenAliases(true).twoFinals();
    new HiddenAliases(false).stale();
    freshHolder(a); freshChain(box); freshRows(a); freshList(a); freshClosure(a); previous();
    staleBound(box, box, a); movedBase(box, a);
    System.out.println(Arrays.toString(a));
  }
}
