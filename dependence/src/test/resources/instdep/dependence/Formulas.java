import java.util.*;

class Formulas {
  static final class Status {
    int flags;
  }

  static final class Num {
    private static Num last;
    final Status status;
    int[] digits = new int[2];

    Num(Status status, int value) {
      this.status = status;
      for (int i = 0; i < 2; i++) digits[i] = value;
    }

    Num times(Num other) {
      status.flags |= 1;
      other.status.flags |= 2;
      return new Num(status, digits[0] * other.digits[1]);
    }

    Num checked() {
      return new Num(status, status.flags);
    }

    Num cleared(Num other) {
      status.flags &= ~1;
      other.status.flags &= ~2;
      return new Num(status, 0);
    }

    Num cached() {
      if (last == null) last = new Num(status, 1);
      return last;
    }

    void fill(int value) {
      for (int i = 0; i < 2; i++) digits[i] = value;
    }

    private void adopt(Num other) {
      if (other.digits[0] > 0) {
        digits = other.digits;
        throw new IllegalArgumentException();
      }
    }

    void rescued() {
      Num result = new Num(status, 0);
      try {
        result.adopt(this);
      } catch (IllegalArgumentException e) {
        result.fill(0);
      }
    }

    void unrescued() {
      Num result = new Num(status, 0);
      try {
        result.adopt(this);
      } catch (ClassCastException e) {
        return;
      }
      result.fill(1);
    }

    private void tidy() {
      Num result = new Num(status, 0);
      try {
        result.adopt(this);
      } finally {
        result.fill(0);
      }
    }

    void tidied() {
      try {
        tidy();
      } catch (IllegalArgumentException e) {
        return;
      }
    }

    private static void fail() {
      throw new UnsupportedOperationException();
    }

    private void adoptAndFail(Num other) {
      digits = other.digits;
      if (digits[0] > 0) fail();
      throw new IllegalArgumentException();
    }

    void rescuedEarly() {
      Num result = new Num(status, 0);
      try {
        result.adoptAndFail(this);
      } catch (UnsupportedOperationException e) {
        result.fill(0);
      }
    }

    Num pick(int k) {
      Num result = new Num(status, 0);
      if (k == 1) result = new Num(status, 1);
      if (k == 2) result = new Num(status, 2);
      if (k == 3) result = new Num(status, 3);
      if (k == 4) result = new Num(status, 4);
      if (k == 5) result = new Num(status, 5);
      if (k == 6) result = new Num(status, 6);
      if (k == 7) result = new Num(status, 7);
      if (k == 8) result = new Num(status, 8);
      return result;
    }
  }

  static Num flagged(Num a, Num b) {
    Num x = a.times(b); // calls+1: conditional reduction
    Num y = b.times(a);
    return x.times(y);
  }

  static void flagsRead(Num a, Num b) {
    a.times(b); // calls+1: dependent
    a.checked();
  }

  static void flagsCleared(Num a, Num b) {
    a.times(b); // calls+1: dependent
    a.cleared(b);
  }

  static void flaggedInLoop(Num[] all, Num b) {
    for (int i = 0; i < all.length; i++) all[i].times(b); // loop: conditional reduction
    for (int i = 0; i < all.length; i++) all[i].times(b.checked()); // loop: dependent
  }

  static void farApart(Num a) {
    a.cached(); // calls+18: sequential
    a.pick(1); // calls+18: parallel
    a.pick(2);
    a.pick(3);
    a.pick(4);
    a.pick(5);
    a.pick(6);
    a.pick(7);
    a.pick(8);
    a.pick(9);
    a.pick(10);
    a.pick(11);
    a.pick(12);
    a.pick(13);
    a.pick(14);
    a.pick(15);
    a.pick(16);
    a.pick(17);
    a.cached();
    a.pick(18);
  }

  static void jumpInTheOtherBranch(Num a, boolean early) {
    Num x = a.pick(1); // calls+4: parallel
    if (early) {
      if (x.digits[0] > 0) return;
    } else {
      a.pick(2);
    }
  }

  static void jumpBeforeTheCall(Num a, boolean early) {
    Num x = a.pick(1); // calls+4: sequential
    if (early) {
      if (x.digits[0] > 0) return;
    }
    a.pick(2);
  }

  static void manyNewObjects(Num a) {
    for (int i = 0; i < 9; i++) a.pick(i).fill(i); // loop: parallel
  }

  static void linksBeforeAThrow(Num a) {
    for (int i = 0; i < 9; i++) a.rescued(); // loop: dependent
    for (int i = 0; i < 9; i++) a.tidied(); // loop: dependent
    for (int i = 0; i < 9; i++) a.rescuedEarly(); // loop: dependent
    for (int i = 0; i < 9; i++) a.unrescued(); // loop: parallel
  }

  static void mapsViewNoArray(Map<String, String> names, Object[] out) {
    for (int i = 0; i < out.length; i++) { // loop: parallel
      for (Map.Entry<String, String> entry : names.entrySet()) out[i] = entry.getKey();
    }
  }

  static void listsMayViewAnArray(List<String> names, Object[] out) {
    for (int i = 0; i < out.length; i++) out[i] = names.get(0); // loop: unsafe
  }

  private static double greater(double a, double b) {
    if (a > b) return a;
    if (a < b) return b;
    if (a != b) return Double.NaN;
    long bits = Double.doubleToRawLongBits(a);
    return bits == Long.MIN_VALUE ? b : a;
  }

  private static int lesser(int a, int b) {
    int least = a;
    if (b < least) least = b;
    return least;
  }

  private static int nearlyLesser(int a, int b) {
    if (a < b) return a;
    return a == b ? 0 : b;
  }

  private static int negated(int a, int b) {
    if (!(a < b)) return a;
    return b;
  }

  private static int flagged(int a, int b) {
    boolean less = a < b || a == b;
    if (less) return b;
    return a;
  }

  private static int evenOnly(int a, int b) {
    boolean less = a < b && a % 2 == 0;
    if (less) return b;
    return a;
  }

  static int spellings(int[] a) {
    int first = 0;
    int second = 0;
    int third = 0;
    for (int x : a) first = negated(first, x); // loop: conditional reduction
    for (int x : a) second = flagged(second, x); // loop: conditional reduction
    for (int x : a) third = evenOnly(third, x); // loop: sequential
    return first + second + third;
  }

  static double extremes(int[] a) {
    double most = 0;
    int least = 0;
    int other = 0;
    for (int x : a) most = greater(most, x); // loop: conditional reduction
    for (int x : a) least = lesser(x, least); // loop: conditional reduction
    for (int x : a) other = nearlyLesser(other, x); // loop: sequential
    return most + least + other;
  }
}
