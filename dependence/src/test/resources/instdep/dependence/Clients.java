import java.lang.reflect.Array;

/** A library's loops over objects whose classes its clients choose. */
class Clients {
  interface Unit {
    int one();
  }

  static final class Small implements Unit {
    public int one() {
      return 1;
    }
  }

  static final class Large implements Unit {
    public int one() {
      return 1000;
    }
  }

  static final class Lazy implements Unit {
    static int known;

    public int one() {
      if (known == 0) known = 7;
      return known;
    }
  }

  static int twice(Unit unit) {
    return 2 * unit.one();
  }

  static void mostlyPure(Unit unit, int[] out) {
    for (int i = 0; i < out.length; i++) out[i] = twice(unit); // loop: conditional pure
  }

  static void shown(Unit unit, int[] out) {
    for (int i = 0; i < out.length; i++) out[i] = unit.one(); // loop: dependent
  }

  static void passesTheOddOne() {
    shown(new Lazy(), new int[4]);
  }

  interface Source {
    int next();
  }

  static final class Zero implements Source {
    public int next() {
      return 0;
    }
  }

  static final class Up implements Source {
    int at;

    public int next() {
      return at++;
    }
  }

  static final class Down implements Source {
    int at;

    public int next() {
      return at--;
    }
  }

  static void mostlyNot(Source source, int[] out) {
    for (int i = 0; i < out.length; i++) out[i] = source.next(); // loop: dependent
  }

  interface Shape {
    int area();
  }

  static final class Dot implements Shape {
    public int area() {
      return 0;
    }
  }

  static final class Tile implements Shape {
    public int area() {
      return 1;
    }
  }

  static final class Growing implements Shape {
    int size;

    public int area() {
      return size++;
    }
  }

  static Shape current;

  static void madeByMain(int[] out) {
    for (int i = 0; i < out.length; i++) out[i] = current.area(); // loop: dependent
  }

  public static void main(String[] args) {
    current = new Growing();
    madeByMain(new int[4]);
  }

  abstract static class Row {
    abstract void set(int i, int value);
  }

  static class Dense extends Row {
    final int[] cells = new int[64];

    void set(int i, int value) {
      cells[i] = value;
    }
  }

  static final class Packed extends Row {
    long bits;

    void set(int i, int value) {
      bits = bits << 1 | value;
    }
  }

  static Row[] rows() {
    return new Row[] {new Dense(), new Dense(), new Dense(), new Packed()};
  }

  static void usualClass(Row row, int n) {
    for (int i = 0; i < n; i++) row.set(i, i); // loop: conditional range
  }

  static void oneCellEvenThen(Row row, int n) {
    for (int i = 0; i < n; i++) row.set(i / 2, i); // loop: dependent
  }

  static void changingReceiver(Row[] rows) {
    for (int i = 0; i < rows.length; i++) rows[i / 2].set(i, i); // loop: dependent
  }

  abstract static class Column {
    abstract void set(int i, int value);
  }

  static class Plain extends Column {
    final int[] cells = new int[64];

    void set(int i, int value) {
      cells[i] = value;
    }
  }

  static final class Mirrored extends Plain {
    void set(int i, int value) {
      cells[i] = cells[63 - i] = value;
    }
  }

  static Column[] columns() {
    return new Column[] {new Plain(), new Plain(), new Plain()};
  }

  static void oddSubclassOfTheUsual(Column column, int n) {
    for (int i = 0; i < n; i++) column.set(i, i); // loop: dependent
  }

  static final class Pivots {
    private final int[] order = new int[32];
    private final int[] parent = new int[32];

    void reset() {
      for (int i = 0; i < 32; i++) order[i] = parent[i] = i;
    }

    void swap(int i, int j) {
      int held = order[i];
      order[i] = order[j];
      order[j] = held;
    }

    void link(int i, int j) {
      parent[i] = parent[j];
    }

    void scatter(double[] out) {
      for (int i = 0; i < 32; i++) out[order[i]] = i; // loop: conditional range
    }

    void scatterByLinks(double[] out) {
      for (int i = 0; i < 32; i++) out[parent[i]] = i; // loop: dependent
    }
  }

  static void reflectiveRows(Object[][] rows) {
    for (int i = 0; i < rows.length; i++) { // loop: parallel
      Object[] row = (Object[]) Array.newInstance(String.class, 2);
      row[0] = "";
      rows[i] = row;
    }
  }

  static void reflectiveNumbers(int[][] holder, int n) {
    int[] made = (int[]) Array.newInstance(int.class, n + 1);
    holder[0] = made;
    int[] again = holder[n - n / 1];
    for (int i = 0; i < n; i++) made[i + 1] = again[i] + 1; // loop: unsafe
  }

  static double larger(double a, double b) {
    if (a > b) return a;
    if (a < b) return b;
    if (a != b) return Double.NaN;
    return Double.doubleToRawLongBits(a) == 0x8000000000000000L ? b : a;
  }

  static double signless(double a, double b) {
    if (a > b) return a;
    if (a < b) return b;
    if (a != b) return Double.NaN;
    return Double.doubleToRawLongBits(a) == 0 ? b : a;
  }

  static double maximum(double[] a) {
    double best = 0;
    for (double x : a) best = larger(x, best); // loop: conditional reduction
    for (double x : a) best = signless(x, best); // loop: dependent
    return best;
  }


  /** The usual class is the one that most versions would excuse, and it never undoes its step. */
  abstract static class Feed {
    abstract int read();

    static class Bytes extends Feed {
      byte[] data;
      int position;

      int read() {
        return data[position++];
      }
    }

    static class Zero extends Feed {
      int read() {
        return 0;
      }
    }

    static class One extends Feed {
      int read() {
        return 1;
      }
    }

    static class Two extends Feed {
      int read() {
        return 2;
      }
    }

    static class Device extends Feed {
      native int poll();

      int read() {
        return poll();
      }
    }

    static Feed[] usual() {
      return new Feed[] {new Bytes(), new Bytes(), new Bytes()};
    }

    static void fromDevice(int[] a) {
      fill(new Device(), a);
    }

    static void fill(Feed feed, int[] a) {
      for (int i = 0; i < a.length; i++) a[i] = feed.read(); // loop: dependent
    }
  }
}
