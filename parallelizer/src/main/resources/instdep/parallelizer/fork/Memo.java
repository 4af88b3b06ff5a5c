import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.BooleanSupplier;

/** The members of the support class that spare a test when little has changed since the last. */
final class Memo {
  private static final int MAX_MOVED = 32;

  private static final AtomicReferenceArray<WeakReference<Object[]>> PASSED =
      new AtomicReferenceArray<>(16);

  /** Tests for distinct elements, unless arrays hold those that passed, in nearly that order. */
  static boolean stillDistinct(Object[] containers, Object... others) {
    int size = others.length;
    for (Object container : containers) {
      if (!(container instanceof Object[])) {
        return distinctElements(containers, others);
      }
      size += ((Object[]) container).length;
    }
    // The record is taken out and changed in place: a copy would cost more than a short fork saves.
    int slot = (System.identityHashCode(containers[0]) + containers.length) & 15;
    WeakReference<Object[]> kept = PASSED.getAndSet(slot, null);
    Object[] passed = kept == null ? null : kept.get();
    if (passed == null || passed.length != size) {
      passed = new Object[size];
      kept = new WeakReference<>(passed);
    }
    List<Object> gone = new ArrayList<>(), come = new ArrayList<>();
    for (int c = 0, at = 0; c <= containers.length; c++) {
      Object[] now = c < containers.length ? (Object[]) containers[c] : others;
      for (int i = mismatch(now, 0, passed, at); i < now.length; i = mismatch(now, i + 1, passed, at)) {
        if (gone.size() < MAX_MOVED) {
          gone.add(passed[at + i]);
          come.add(now[i]);
        }
        passed[at + i] = now[i];
      }
      at += now.length;
    }
    boolean met = isReordering(gone, come) || distinctElements(containers, others);
    PASSED.set(slot, met ? kept : null);
    return met;
  }

  /** The old elements all differ, so if each is in one of the changed places, nothing else is. */
  private static boolean isReordering(List<Object> gone, List<Object> come) {
    boolean met = gone.size() < MAX_MOVED;
    for (int i = 0; met && i < gone.size(); i++) {
      met = false;
      for (int k = 0; k < come.size(); k++) {
        met |= gone.get(i) != null && gone.get(i) == come.get(k);
      }
    }
    return met;
  }

  /** The first index, from the given one on, at which a differs from b shifted by the offset. */
  private static int mismatch(Object[] a, int from, Object[] b, int offset) {
    int i = from;
    while (i < a.length && a[i] == b[offset + i]) {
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
      if (mismatch(passed.get(i), 0, operands, 0) == operands.length) {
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
