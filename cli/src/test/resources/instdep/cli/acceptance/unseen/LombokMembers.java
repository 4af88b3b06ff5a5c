// Each generated member reads and writes what Lombok's does, and no more.
import java.util.*;
import lombok.*;
import lombok.experimental.*;
import lombok.extern.java.Log;

@Log
public class LombokMembers {
  static int count;

  static class Noisy {
    public String toString() { return "" + count++; }
    public void release() { count = count * 3 + 1; }
  }

  @Value @With static class Point { double x; double y; }
  @Data static class Cell { int value; @EqualsAndHashCode.Exclude int hash; int[] data; }
  @ToString @AllArgsConstructor(staticName = "of") static class Box<T extends Noisy> { T held; }
  @ToString(exclude = "held") @RequiredArgsConstructor static class Quiet { final Noisy held; int n; }
  @Getter @Setter @Accessors(fluent = true) static class Fluent { int size; }
  @Builder(toBuilder = true) @Getter static class Job { int id; @Builder.Default int serial = count++ * count; }
  @Builder @Getter static class Plain { int id; int[] cells; }
  @UtilityClass static class Util { int last; int next(int i) { return last = last * 3 + i; } }
  static class Lazy { @Getter(lazy = true) private final int serial = count = count * 3 + 1; }
  @Builder static class Bag { @Singular List<Integer> items; }

  static class Copier {
    private int[] from = new int[9];
    private int[] to = new int[9];
    @Builder Copier(int[] from, int[] to) { this.from = from; this.to = to; }
    void step() { for (int i = 1; i < 9; i++) to[i] = from[i - 1]; } // expect loop: unsafe
  }

  static void values(Point p, Point[] out, int[] h) {
    for (int i = 0; i < out.length; i++) out[i] = new Point(i, p.getY()).withY(2); // expect loop: parallel
    for (int i = 0; i < h.length; i++) h[i] = p.hashCode() + (p.equals(out[i]) ? 1 : 0); // expect loop: parallel
  }

  static void cells(Cell c, int[] h) {
    for (int i = 0; i < h.length; i++) h[i] = c.hashCode(); // expect loop: unsafe
    for (int i = 0; i < h.length; i++) c.setValue(c.hashCode()); // expect loop: dependent
  }

  static void texts(Noisy n, String[] out) {
    for (int i = 0; i < out.length; i++) out[i] = Box.of(n).toString(); // expect loop: dependent
    for (int i = 0; i < out.length; i++) out[i] = new Quiet(n).toString(); // expect loop: parallel
  }

  static void chains(Fluent f, int[] out) {
    for (int i = 0; i < out.length; i++) out[i] = new Fluent().size(i).size(); // expect loop: parallel
    for (int i = 0; i < out.length; i++) out[i] = f.size(f.size() * 3 + i).size(); // expect loop: dependent
  }

  static void builders(int[] out) {
    for (int i = 0; i < out.length; i++) out[i] = Plain.builder().id(i).build().getId(); // expect loop: parallel
    for (int i = 0; i < out.length; i++) out[i] = Job.builder().id(i).build().getSerial(); // expect loop: dependent
    val shared = Bag.builder();
    for (int i = 0; i < out.length; i++) shared.item(i); // expect loop: dependent
  }

  @SneakyThrows
  static void others(@NonNull Lazy[] lazy, int[] out) {
    log.info("start");
    for (int i = 0; i < out.length; i++) { val twice = 2 * i; out[i] = twice; } // expect loop: parallel
    for (int i = 0; i < out.length; i++) out[i] = Util.next(i); // expect loop: dependent
    for (int i = 0; i < out.length; i++) out[i] = lazy[i].getSerial(); // expect loop: dependent
    for (int i = 0; i < out.length; i++) { @Cleanup("release") Noisy n = new Noisy(); out[i] = i; } // expect loop: dependent
  }
}
