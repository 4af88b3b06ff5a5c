import java.util.Arrays;

/** Operands of a guarded first call that read what the calls may write are evaluated ahead. */
public class GuardedOperands {
  GuardedOperands left, right;
  String middle;

  GuardedOperands(String[] names) {
    Arrays.sort(names);
    int half = names.length / 2;
    middle = names[half];
    if (half > 0) {
      left = new GuardedOperands(Arrays.copyOfRange(names, 0, half)); // forks
    }
    if (half + 1 < names.length) {
      right = new GuardedOperands(Arrays.copyOfRange(names, half + 1, names.length));
    }
  }

  static void check(int[] a) {
    Arrays.sort(a);
    int n = a.length;
    if (n > 2) check(Arrays.copyOfRange(a, n - 3, n - 1)); // forks
    if (n > 1) check(Arrays.copyOf(a, n - 1));
  }

  static int least(int[] a) {
    Arrays.sort(a);
    int least = a[0];
    for (int v : a) least = Math.min(least, v);
    return least;
  }

  static int plusFirst(int[] a, int more) {
    return a[0] + more;
  }

  /** The first operand stands before the guard, and is evaluated whatever that says. */
  static int partlyGuarded(int[] a, int n) {
    int x = plusFirst(a.clone(), n > 1 ? least(Arrays.copyOf(a, n)) : 0);
    int y = least(a.clone());
    return x + y;
  }

  @Override
  public String toString() {
    return "(" + left + " " + middle + " " + right + ")";
  }

  public static void main(String[] args) {
    System.out.println(new GuardedOperands("the quick brown fox jumps over a lazy dog".split(" ")));
    check(new int[] {5, 3, 9, 1, 7});
    System.out.println(partlyGuarded(new int[] {5, 3, 9}, 1));
  }
}
