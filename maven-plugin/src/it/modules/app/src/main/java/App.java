import com.github.difflib.patch.Chunk;
import java.util.stream.IntStream;

public class App {
  static int zähler;

  public static void squares(int[] a) {
    IntStream.range(0, a.length).parallel().forEach(i -> Kernels.square(a, i));
  }

  public static void count(int n) {
    // instdep: accept only a rough count is needed
    IntStream.range(0, n).parallel().forEach(i -> zähler++);
  }

  public static void sizes(Chunk<String>[] chunks, int[] sizes) {
    IntStream.range(0, chunks.length).parallel().forEach(i -> sizes[i] = chunks[i].size());
  }
}
