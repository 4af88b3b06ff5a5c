import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Forks that would hang: in a class initializer, and under a monitor that the work takes. */
public class Deadlocks {
  private static final Object LOCK = new Object();
  private static final int EARLY = fib(12);

  static int fib(int n) {
    return n < 2 ? n : fib(n - 1) + fib(n - 2); // forks
  }

  static int locked(int n) {
    synchronized (LOCK) {
      return n < 2 ? n : locked(n - 1) + locked(n - 2); // never
    }
  }

  static long total(List<Integer> list) {
    long total = 0;
    for (int i = 0; i < list.size(); i++) { // forks
      total += list.get(i);
    }
    return total;
  }

  /** The analysis does not see a reflective call, just as it does not see other people's code. */
  static Object totalUnderLock() throws ReflectiveOperationException {
    List<Integer> list = Collections.synchronizedList(new ArrayList<>(List.of(1, 2, 3, 4)));
    synchronized (list) {
      return Deadlocks.class.getDeclaredMethod("total", List.class).invoke(null, list);
    }
  }

  public static void main(String[] args) throws ReflectiveOperationException {
    System.out.println(totalUnderLock());
    System.out.println(EARLY);
    System.out.println(fib(13));
    System.out.println(locked(9));
  }
}
