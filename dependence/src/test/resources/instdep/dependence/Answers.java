import java.util.*;
import java.util.concurrent.atomic.*;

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
}
