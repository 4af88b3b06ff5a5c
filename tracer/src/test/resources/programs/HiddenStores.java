import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.ListIterator;
import java.util.concurrent.atomic.AtomicIntegerArray;

/** Each method changes cells without a subscript, so that what was known of them no longer holds. */
public class HiddenStores {
  static int throughABuffer() {
    int[] cells = {0, 0};
    IntBuffer.wrap(cells).put(1, 7);
    int sum = 0;
    for (int i = 0; i < 2; i++) sum += cells[i];
    return sum;
  }

  static int throughAViewOfAView() {
    byte[] cells = new byte[8];
    IntBuffer words = ByteBuffer.wrap(cells).asIntBuffer();
    for (int i = 0; i < 2; i++) words.put(i, -1);
    return cells[5];
  }

  static int asAnObject() {
    int[] cells = {0, 0};
    Object target = cells;
    System.arraycopy(new int[] {4, 5}, 0, target, 0, 2);
    int sum = 0;
    for (int i = 0; i < 2; i++) sum += cells[i];
    return sum;
  }

  static int throughAnIterator() {
    List<Integer> list = new ArrayList<>(List.of(1, 2, 3));
    for (ListIterator<Integer> at = list.listIterator(); at.hasNext(); ) at.set(at.next() + 1);
    return list.get(2);
  }

  static int inAtomicCells() {
    AtomicIntegerArray cells = new AtomicIntegerArray(4);
    for (int i = 0; i < 4; i++) cells.set(i, i);
    return cells.get(3);
  }

  public static void main(String[] args) {
    System.out.println(throughABuffer() + throughAViewOfAView() + asAnObject());
    System.out.println(throughAnIterator() + inAtomicCells());
  }
}
