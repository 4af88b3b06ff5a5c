import java.util.Arrays;

/** Uses the very names that generated code would like to. */
public class Clashes {
  static class Forks {}

  static class Task {}

  static class Thread {}

  static class List {}

  private static int first = 2;
  private static int count = 3;

  static int runSequentially(int n) {
    return -n;
  }

  static int run(int n) {
    int second = first;
    if (n < 2) return runSequentially(second);
    return run(n - 1) + first * run(n - 2); // forks
  }

  static void split(int[] a, int from, int to, int turn) {
    int finalTurn = 5;
    turn++;
    for (int größe = from; größe < to; größe += 2) { // forks
      a[größe] = from + to + turn + finalTurn + count;
    }
  }

  public static void main(String[] args) {
    System.out.println(run(9));
    int[] a = new int[20];
    split(a, 3, 19, 1);
    System.out.println(Arrays.toString(a));
  }
}
