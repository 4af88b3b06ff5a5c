// Members and subclasses that an annotation processor writes are not seen, and are not absent.
import com.google.auto.value.AutoValue;
import javax.annotation.concurrent.NotThreadSafe;
import lombok.experimental.Delegate;

public class OtherProcessors {
  @gen.Everything
  static class Annotated {
    private final double[] from = new double[9];
    private final double[] to = new double[9];
    int previous;
    void step() { for (int i = 1; i < 9; i++) to[i] = from[i - 1]; } // expect loop: unsafe
    private static void shift(int[] a, int k) { for (int i = 0; i < 9; i++) a[i + k] = a[i]; } // expect loop: unsafe
    static void use(int[] a) { shift(a, 0); }
    static void chain(Annotated[] a) { for (int i = 1; i < 9; i++) a[i].previous = a[i - 1].hashCode(); } // expect loop: dependent
  }

  // Only the call to a constructor that is not there tells of generated code.
  static class Woven {
    private double[] from = new double[9];
    private double[] to = new double[9];
    void step() { for (int i = 1; i < 9; i++) to[i] = from[i - 1]; } // expect loop: unsafe
    static Woven of(double[] a) { return new Woven(a, a); }
  }

  @NotThreadSafe
  static class Checked {
    private final double[] from = new double[9];
    private final double[] to = new double[9];
    void step() { for (int i = 1; i < 9; i++) to[i] = from[i - 1]; } // expect loop: parallel
  }

  @AutoValue
  abstract static class Key {
    abstract int[] cells();
    int weight() { return 1; }
    static void hash(Key k, int[] a) { for (int i = 0; i < a.length; i++) a[i] = k.hashCode(); } // expect loop: unsafe
    static void weigh(Key k, int[] a) { for (int i = 0; i < a.length; i++) a[i] = k.weight(); } // expect loop: unsafe
  }

  static class Counter { int n; public int next(int i) { return n = n * 3 + i; } }
  static class Base { public int next(int i) { return i; } }
  static class Forwarder extends Base {
    @Delegate private final Counter counter = new Counter();
    int next(long i) { return 0; }
    static void run(Forwarder f, int[] a) { for (int i = 0; i < a.length; i++) a[i] = f.next(i); } // expect loop: dependent
    static void base(Base b, int[] a) { for (int i = 0; i < a.length; i++) a[i] = b.next(i); } // expect loop: dependent
  }
}
