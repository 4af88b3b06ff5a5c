import java.util.AbstractSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;

/** A class changes the verdicts only of the calls that its objects can reach. */
class Receivers {
  static int comparisons;

  static final class Noisy implements Comparable<Object> {
    public int compareTo(Object other) {
      System.out.println(other);
      return 0;
    }
  }

  static final class Counted implements Comparable<Object> {
    public int compareTo(Object other) {
      return comparisons = 3 * comparisons + 1;
    }
  }

  static void unrelated(Comparable<Object>[] keys, Object pivot, int[] out) {
    for (int i = 0; i < out.length; i++) out[i] = keys[i].compareTo(pivot); // loop: conditional pure
  }

  private static void related(Comparable<Object> key, int[] out) {
    for (int i = 0; i < out.length; i++) out[i] = key.compareTo(out); // loop: dependent
  }

  static void caller() {
    related(new Counted(), new int[9]);
  }

  static final class Custom extends AbstractSet<Integer> {
    public Iterator<Integer> iterator() {
      comparisons = 3 * comparisons + 1;
      return Collections.emptyIterator();
    }

    public int size() {
      return comparisons--;
    }
  }

  private static void library(Set<Integer> set, boolean[] out) {
    for (int i = 0; i < set.size(); i++) out[i] = true; // loop: parallel
  }

  private static void custom(Set<Integer> set, boolean[] out) {
    for (int i = 0; i < out.length; i++) out[i] = set.contains(i); // loop: dependent
  }

  static void sets(boolean[] out) {
    library(new HashSet<>(), out);
    custom(new Custom(), out);
  }

  private static void contains(Set<Integer> set, boolean[] out) {
    for (int i = 0; i < out.length; i++) out[i] = set.contains(i); // loop: parallel
  }

  static void confined(boolean[] out) {
    contains(new HashSet<>(), out);
  }

  static void handedOut(Set<Integer> set, boolean[] out) {
    for (int i = 0; i < out.length; i++) out[i] = set.contains(i); // loop: dependent
  }

  static final class Unused extends java.util.AbstractQueue<Integer> {
    public Iterator<Integer> iterator() {
      return Collections.emptyIterator();
    }

    public int size() {
      return 0;
    }

    public boolean offer(Integer item) {
      return false;
    }

    public Integer poll() {
      return null;
    }

    public Integer peek() {
      return null;
    }
  }

  static void fromOutside(java.util.Queue<Integer> queue, boolean[] out) {
    for (int i = 0; i < out.length; i++) out[i] = queue.contains(i); // loop: conditional pure
  }

  /** With many lambdas about, a method that outside code may call still gets only its own. */
  static class Kernels {
    interface Kernel {
      void apply(int[] a, int i);
    }

    static void each(int[] a, Kernel kernel) {
      for (int i = 0; i < a.length; i++) kernel.apply(a, i); // loop: parallel
    }

    static void eachFromFirst(int[] a, Kernel kernel) {
      for (int i = 0; i < a.length; i++) kernel.apply(a, i); // loop: dependent
    }

    static void use(int[] a) {
      each(a, (b, i) -> b[i] = 1);
      each(a, (b, i) -> b[i] = 2);
      each(a, (b, i) -> b[i] = 3);
      each(a, (b, i) -> b[i] = 4);
      each(a, (b, i) -> b[i] = 5);
      each(a, (b, i) -> b[i] = 6);
      each(a, (b, i) -> b[i] = 7);
      each(a, (b, i) -> b[i] = 8);
      eachFromFirst(a, (b, i) -> b[i] = b[0] + 1);
    }
  }
}
