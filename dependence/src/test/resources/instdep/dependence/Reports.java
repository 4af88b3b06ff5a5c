/** Output on the way to or from an exception can wait for its turn. No other can. */
class Reports {
  static final class Loud extends Exception {
    Loud(String text) {
      super(text);
      printStackTrace();
    }
  }

  static void say(String text) {
    System.err.println(text);
  }

  static int checked(int x) throws Loud {
    if (x < 0) throw new Loud("negative");
    return x / 2;
  }

  static int orZero(int x) {
    try {
      return checked(x);
    } catch (Loud e) {
      say(e.getMessage());
      return 0;
    }
  }

  static void beforeThrow(double[] a) {
    for (int i = 0; i < a.length; i++) { // loop: conditional reduction
      if (a[i] < 0) {
        System.err.println("negative at " + i);
        throw new IllegalArgumentException();
      }
      a[i] = Math.sqrt(a[i]);
    }
  }

  static void inHandlerOfCallee(int[] a) {
    for (int i = 0; i < a.length; i++) a[i] = orZero(a[i]); // loop: conditional reduction
  }

  static void alsoOtherwise(int[] a) {
    for (int i = 0; i < a.length; i++) { // loop: sequential
      a[i] = orZero(a[i]);
      say("done");
    }
  }

  static void inFinally(int[] a) {
    for (int i = 0; i < a.length; i++) { // loop: sequential
      try {
        a[i] = orZero(a[i]);
      } finally {
        say("done");
      }
    }
  }

  static void withoutException(int[] a) {
    for (int i = 0; i < a.length; i++) if (a[i] < 0) say("negative"); // loop: sequential
  }

  static void handlerWritesNeighbour(int[] a) {
    for (int i = 1; i < a.length; i++) { // loop: dependent
      try {
        a[i] = checked(a[i]);
      } catch (Loud e) {
        say("negative");
        a[i] = a[i - 1];
      }
    }
  }
}
