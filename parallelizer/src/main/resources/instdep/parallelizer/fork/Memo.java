import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;

/** The members of the support class that spare a test when little has changed since the last. */
final class Memo {
  private static final AtomicReferenceArray<WeakReference<Object[]>> PASSED =
      new AtomicReferenceArray<>(16);

  /** Tests for distinct elements, unless arrays hold those that passed, in nearly that order. */
  static boolean stillDistinct(Object[] containers, Object... others) {
    Object[] now = others;
    for (Object container : containers) {
      if (!(container instanceof Object[])) {
        return distinctElements(containers, others);
      }
      Object[] array = (Object[]) container;
      now = Arrays.copyOf(now, now.length + array.length, Object[].class);
      System.arraycopy(array, 0, now, now.length - array.length, array.length);
    }
    int slot = (System.identityHashCode(containers[0]) + containers.length) & 15;
    WeakReference<Object[]> last = PASSED.get(slot);
    Object[] before = last == null ? null : last.get();
    boolean met = isReordering(before, now) || distinctElements(containers, others);
    PASSED.set(slot, met ? new WeakReference<>(now) : null);
    return met;
  }

  /** Whether the second array is the first, but for a few elements that have changed places. */
  private static boolean isReordering(Object[] before, Object[] now) {
    if (before == null || before.length != now.length) {
      return false;
    }
    int[] places = new int[32];
    int moved = 0;
    for (int i = mismatch(before, now, 0); i < now.length; i = mismatch(before, now, i + 1)) {
      if (moved == places.length) {
        return false;
      }
      places[moved++] = i;
    }
    // The old elements all differ, so if each is in one of these places, nothing else is.
    for (int i = 0; i < moved; i++) {
      int k = 0;
      while (k < moved && now[places[k]] != before[places[i]]) {
        k++;
      }
      if (k == moved || before[places[i]] == null) {
        return false;
      }
    }
    return true;
  }

  private static int mismatch(Object[] a, Object[] b, int from) {
    int i = from;
    while (i < a.length && a[i] == b[i]) {
      i++;
    }
    return i;
  }

  /** For each thread in a loop that keeps this site's needs, the operands that have passed. */
  private final ThreadLocal<List<Object[]>> keptTests = new ThreadLocal<>();

  /** From here to {@code dropTests}, this thread changes nothing that the site's tests read. */
  void keepTests() {
    keptTests.set(new ArrayList<>());
  }

  void dropTests() {
    keptTests.remove();
  }

  /** Runs the test, unless these very operands have passed it since {@code keepTests}. */
  boolean stillHolds(BooleanSupplier test, Object[] operands) {
    List<Object[]> passed = keptTests.get();
    for (int i = 0; passed != null && i < passed.size(); i++) {
      if (mismatch(passed.get(i), operands, 0) == operands.length) {
        return true;
      }
    }
    boolean met = test.getAsBoolean();
    if (met && passed != null && passed.size() < 64) {
      passed.add(operands);
    }
    return met;
  }

  private final Set<Thread> provers = ConcurrentHashMap.newKeySet();

  /** From here to {@code endProved}, this thread passes data whose shape instdep has proved. */
  void beginProved() {
    provers.add(Thread.currentThread());
  }

  void endProved() {
    provers.remove(Thread.currentThread());
  }

  boolean isProved() {
    Thread starter = Thread.currentThread();
    for (Job job = Job.CURRENT.get(); job != null && job.site == this; job = job.around) {
      starter = job.caller;
    }
    return provers.contains(starter);
  }
}
