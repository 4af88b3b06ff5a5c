import java.util.*;
import java.util.concurrent.atomic.*;
import java.util.function.*;

/** What a library answers is not chosen anew each time. */
class Answers {
  private static int shared;

  private static void mix(int x) {
    shared = 3 * shared + x;
  }

  static void answersThatStayTheSame(AtomicInteger who, List<String> names, BitSet bits, int[] a) {
    for (int i = 0; i < 8; i++) if (who.get() == i) mix(i); // loop: free
    for (int i = 0; i < 8; i++) if (names.indexOf("x") == i) mix(i); // loop: free
    for (int i = 0; i < 8; i++) a[i + who.get()] = a[i + who.intValue()] * 3; // loop: free
    for (int i = 0; i < 8; i++) a[i + bits.length()] = a[i + bits.length()] * 3; // loop: free
    for (int i = 0; i < 8; i++) if (who.get() > i) mix(i); // loop: sequential
    for (int i = 0; i < 8; i++) if (names.contains("x")) mix(i); // loop: sequential
  }

  private static void mixIf(AtomicBoolean flag, boolean value) {
    if (flag.get() == value) for (int i = 0; i < 4; i++) mix(i);
  }

  static void onlyOneOfTwoCalls(AtomicBoolean flag) {
    mixIf(flag, true); // calls+1: free
    mixIf(flag, false);
  }

  static void ticketsFromAnAtomic(AtomicInteger next, int[] a) {
    for (int k = next.getAndIncrement(); k < 9; k = next.getAndIncrement()) a[k] = k; // loop: sequential
  }

  static void pastTheRangeOfAnInt(int[] a) {
    AtomicLong wide = new AtomicLong(Integer.MAX_VALUE);
    wide.incrementAndGet();
    int shift = wide.get() < 0 ? 1 : 0;
    for (int i = 0; i < 8; i++) a[i] = a[i + shift] * 3; // loop: free
  }

  static final class Key {
    @Override
    public boolean equals(Object other) {
      mix(1);
      return true;
    }
  }

  static void equalsOfWhatIsHeld(boolean[] same) {
    Optional<Key> p = Optional.of(new Key());
    Optional<Key> q = Optional.of(new Key());
    for (int i = 0; i < 8; i++) same[i] = p.equals(q); // loop: dependent
    Map<Integer, Key> m = new HashMap<>();
    Map<Integer, Key> n = new HashMap<>();
    m.put(1, new Key());
    n.put(1, new Key());
    for (int i = 0; i < 8; i++) same[i] = m.equals(n); // loop: dependent
  }

  static void functionsThatALibraryComposes(int[] a) {
    BinaryOperator<Integer> larger = BinaryOperator.maxBy((x, y) -> shared = 3 * shared + x);
    for (int i = 0; i < 8; i++) a[i] = larger.apply(i, 3); // loop: dependent
    Predicate<Integer> odd = Predicate.not(x -> (shared = 3 * shared + x) % 2 == 0);
    for (int i = 0; i < 8; i++) a[i] = odd.test(i) ? 1 : 0; // loop: dependent
  }
}
