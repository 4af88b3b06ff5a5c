/** Sites that no proof can reach: a conflict orders one only if no need would remove it. */
class Unproved {
  static void scratch(int[] out) {
    int[] buffer = new int[1];
    for (int i = 0; i < out.length; i++) { // loop: unknown
      if (i * i == 1000001) return;
      buffer[0] = i;
      out[i] = buffer[0];
    }
  }

  static void carried(int[] out) {
    int[] buffer = new int[1];
    for (int i = 0; i < out.length; i++) { // loop: sequential
      if (i * i == 1000001) return;
      out[i] = buffer[0];
      buffer[0] = i;
    }
  }

  static void strided(int[] a, int stride, int n) {
    for (int i = 0; i < n; i++) { // loop: unknown
      if (i * i == 1000001) return;
      a[i * stride] = i;
    }
  }
}
