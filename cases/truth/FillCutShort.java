import java.util.Arrays;

/** A break leaves the rest of a row as an earlier iteration wrote it, so the tile is no scratch. */
public class FillCutShort {
  static int[] sums(int[] a, int w) {
    int[] out = new int[6];
    int[] tile = new int[w * w];
    for (int z = 0; z < 6; z++) { // expect loop: dependent
      for (int y = 0; y < w; y++) {
        for (int x = 0; x < w; x++) {
          if (a[x + z] == 0) break;
          tile[y * w + x] = y + z;
        }
      }
      for (int y = 0; y < w; y++) {
        for (int x = 0; x < w; x++) out[z] += tile[y * w + x];
      }
    }
    return out;
  }

  public static void main(String[] args) {
    System.out.println(Arrays.toString(sums(new int[] {1, 1, 1, 1, 0, 1, 1, 1, 1}, 3)));
  }
}
