/** Storage that a task may have a copy of, beside storage where the copy would show. */
class Copies {
  static class Identity {
    static void stored(int[] a, int[][] kept) {
      int[] pair = new int[2];
      for (int i = 0; i < a.length; i++) { // loop: dependent
        pair[0] = a[i];
        a[i] = pair[0] * pair[0];
        kept[i] = pair;
      }
    }

    static void hashed(int[] a) {
      int[] cell = new int[1];
      for (int i = 0; i < a.length; i++) { // loop: dependent
        cell[0] = a[i];
        a[i] = cell[0] + cell.hashCode();
      }
    }

    private static int same(long[] first, long[] second) {
      return first == second ? 1 : 0;
    }

    static void compared(int[] a, boolean twice) {
      long[] cell = new long[1];
      long[] other = twice ? cell : new long[1];
      for (int i = 0; i < a.length; i++) { // loop: dependent
        cell[0] = a[i];
        a[i] = (int) cell[0] + same(cell, other);
      }
    }

    static void onlyItsContents(int[] a) {
      char[] letters = new char[1];
      for (int i = 0; i < a.length; i++) { // loop: conditional privatize
        letters[0] = (char) a[i];
        if (letters != null) a[i] = new String(letters).hashCode() + java.util.Arrays.hashCode(letters);
      }
    }
  }

  static class Overflow {
    static void doubled(int[] s, long[] out) {
      for (int i = 0; i < out.length; i++) { // loop: dependent
        s[0] *= 2;
        out[i] = s[0];
        s[0] /= 2;
      }
    }

    static void shifted(int[] s, long[] out) {
      for (int i = 0; i < out.length; i++) { // loop: dependent
        s[0] <<= 4;
        out[i] = s[0];
        s[0] >>= 4;
      }
    }

    static void widened(long[] s, int w, double[] out) {
      for (int i = 0; i < out.length; i++) { // loop: dependent
        s[0] += w + w;
        out[i] = s[0];
        s[0] -= w;
        s[0] -= w;
      }
    }

    static void added(long[] s, int w, double[] out) {
      for (int i = 0; i < out.length; i++) { // loop: conditional privatize
        s[0] += w;
        out[i] = s[0];
        s[0] -= w;
      }
    }

    static void halfOfASum(int[] s, int w, long[] out) {
      for (int i = 0; i < out.length; i++) { // loop: conditional privatize
        s[0] += (w + i) / 2;
        out[i] = s[0];
        s[0] -= (w + i) / 2;
      }
    }
  }

  static class Cleared {
    private static void unlessItThrows(long[] a, int[] marks) {
      for (int i = 0; i < a.length; i++) { // loop: dependent
        int at = (int) a[i] & 3;
        marks[at] = i;
        a[i] = marks[at];
      }
      if (a[0] == 0) throw new IllegalStateException();
      for (int j = 0; j < marks.length; j++) marks[j] = 0;
    }

    static int caught(long[] a) {
      int[] marks = new int[4];
      try {
        unlessItThrows(a, marks);
      } catch (IllegalStateException e) {
        return marks[1];
      }
      return 0;
    }

    static void always(long[] a, int[] marks) {
      for (int i = 0; i < a.length; i++) { // loop: conditional privatize
        int at = (int) a[i] & 3;
        marks[at] = i;
        a[i] = marks[at];
      }
      for (int j = 0; j < marks.length; j++) marks[j] = 0;
    }
  }

  static class Wrapped {
    static int calls;

    @Override
    public int hashCode() {
      return calls++;
    }

    static void inAnOptional(int[] out) {
      java.util.Optional<Wrapped> some = java.util.Optional.of(new Wrapped());
      for (int i = 0; i < out.length; i++) out[i] = some.hashCode(); // loop: dependent
    }
  }

  static class ReadAfterwards {
    static int underTheLoopsLastTest(int mid) {
      int[] cells = new int[99];
      for (int i = mid; i >= 0; i--) { // loop: dependent
        if (i % 3 == 0) cells[mid] = cells[0] + i;
      }
      return cells[mid];
    }

    static int afterTheLoopAround(long[] a, int n) {
      int[] marks = new int[99];
      for (int k = 0; k < n; k++) {
        for (int i = 0; i < a.length; i++) { // loop: dependent
          if (a[i] > 0) {
            marks[k] = i;
            a[i] = marks[k];
          }
        }
      }
      return marks[n - 1];
    }

    private static void mark(long[] a, short[] marks, int k) {
      for (int i = 0; i < a.length; i++) { // loop: dependent
        if (a[i] > 0) {
          marks[k] = (short) i;
          a[i] = marks[k];
        }
      }
    }

    static int afterTheCallersLoop(long[] a, int n) {
      short[] marks = new short[99];
      for (int k = 0; k < n; k++) mark(a, marks, k);
      return marks[n - 1];
    }
  }

  static class CallerCatches {
    private int leaves;

    private void pastTheUndo(boolean[] used, int depth) {
      if (depth == 0) {
        leaves++;
        return;
      }
      for (int i = 0; i < used.length; i++) { // loop: dependent
        if (used[i]) continue;
        used[i] = true;
        if (depth == 1 && i == 2) throw new IllegalStateException();
        pastTheUndo(used, depth - 1);
        used[i] = false;
      }
    }

    private void neverThrows(boolean[] used, int depth) {
      if (depth == 0) {
        leaves++;
        return;
      }
      for (int i = 0; i < used.length; i++) { // loop: conditional privatize reduction
        if (used[i]) continue;
        used[i] = true;
        neverThrows(used, depth - 1);
        used[i] = false;
      }
    }

    private static void halfRefilled(int[] a, long[] pair) {
      for (int i = 0; i < a.length; i++) { // loop: dependent
        pair[0] = i;
        pair[1] = 100 / a[i];
        a[i] = (int) (pair[0] * pair[1]);
      }
    }

    long all(int[] a) {
      boolean[] used = new boolean[6];
      long[] pair = new long[2];
      try {
        pastTheUndo(used, 2);
      } catch (IllegalStateException e) {
        leaves = used[2] ? 0 : 1;
      }
      try {
        neverThrows(used, 2);
      } catch (RuntimeException e) {
        leaves = used[2] ? 0 : 1;
      }
      try {
        halfRefilled(a, pair);
      } catch (ArithmeticException e) {
        return pair[1];
      }
      return 0;
    }
  }
}
