import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The members of the support class that test arrays and collections for what a site needs. */
final class Checks {
  /** Whether the two are different objects, neither null, that cannot share their contents. */
  static boolean distinct(Object a, Object b) {
    return a != b && a != null && b != null && isPlain(a) && isPlain(b);
  }

  /** Whether an object is surely no view of another. */
  private static boolean isPlain(Object o) {
    Class<?> type = o.getClass();
    return type.getClassLoader() == null
        ? type.isArray() || OWNERS.contains(type.getName())
        : !(o instanceof Collection<?> || o instanceof Map<?, ?>);
  }

  private static final Set<String> OWNERS = Set.of(
      "java.lang.String", "java.lang.StringBuilder", "java.util.Random", "java.util.ArrayList",
      "java.util.LinkedList", "java.util.ArrayDeque", "java.util.HashSet", "java.util.HashMap",
      "java.util.LinkedHashSet", "java.util.LinkedHashMap", "java.util.TreeMap",
      "java.util.ImmutableCollections$List12", "java.util.ImmutableCollections$ListN");

  /** Whether the elements of the containers, and the others, are all different objects. */
  static boolean distinctElements(Object[] containers, Object... others) {
    Seen seen = Seen.none();
    for (Object container : containers) {
      if (!isPlain(container) || !seen.addElements(container)) {
        return false;
      }
    }
    boolean met = seen.addElements(others);
    for (int i = 0; met && i < seen.size; i++) {
      met = seen.isNode(seen.objects[i]) || isPlain(seen.objects[i]);
    }
    return met;
  }

  /** What an array of objects, a collection or a map holds; null for any other object. */
  static Object[] elements(Object o) {
    if (o instanceof Map<?, ?>) {
      List<Object> both = new ArrayList<>(((Map<?, ?>) o).keySet());
      both.addAll(((Map<?, ?>) o).values());
      return both.toArray();
    }
    return o instanceof Object[] ? (Object[]) o
        : o instanceof Collection<?> ? ((Collection<?>) o).toArray() : null;
  }

  /** Objects in the order met. Scattering numbers costs far less than scattering references. */
  private static final class Seen {
    private static final ThreadLocal<WeakReference<Seen>> LAST = new ThreadLocal<>();
    private Object[] objects = new Object[16];
    private int[] hashes = new int[16];
    private int[] slots = new int[32];
    private Class<?>[] nodeClasses = {};
    private int size;

    /** Takes over the last test's tables if it filled them: new memory costs more than a test. */
    static Seen none() {
      Seen seen = LAST.get() == null ? null : LAST.get().get();
      if (seen == null || seen.size < seen.objects.length / 8) {
        seen = new Seen();
        LAST.set(new WeakReference<>(seen));
      }
      Arrays.fill(seen.slots, 0);
      seen.size = 0;
      return seen;
    }

    /** Adds the object unless it is null, and returns false if it was there. */
    boolean add(Object o) {
      if (o == null) {
        return true;
      }
      if (size == objects.length) {
        objects = Arrays.copyOf(objects, 4 * size);
        hashes = Arrays.copyOf(hashes, 4 * size);
        slots = new int[2 * objects.length];
        for (int i = 0; i < size; i++) {
          enter(i);
        }
      }
      objects[size] = o;
      hashes[size] = System.identityHashCode(o);
      boolean isNew = enter(size);
      size += isNew ? 1 : 0;
      return isNew;
    }

    boolean addElements(Object container) {
      Object[] all = elements(container);
      boolean fresh = true;
      for (int i = 0; fresh && all != null && i < all.length; i++) {
        fresh = add(all[i]);
      }
      return fresh;
    }

    /** Whether the object is plain and no container. Asking its class is slow, so some are kept. */
    boolean isNode(Object o) {
      for (Class<?> known : nodeClasses) {
        if (known == o.getClass()) {
          return true;
        }
      }
      if (o instanceof Object[] || o instanceof Collection<?> || o instanceof Map<?, ?> || !isPlain(o)) {
        return false;
      }
      nodeClasses = Arrays.copyOf(nodeClasses, nodeClasses.length + 1);
      nodeClasses[nodeClasses.length - 1] = o.getClass();
      return true;
    }

    int indexOf(Object o) {
      int hash = System.identityHashCode(o);
      for (int at = hash & (slots.length - 1); slots[at] != 0; at = (at + 1) & (slots.length - 1)) {
        if (objects[slots[at] - 1] == o) {
          return slots[at] - 1;
        }
      }
      return -1;
    }

    private boolean enter(int index) {
      int at = hashes[index] & (slots.length - 1);
      for (; slots[at] != 0; at = (at + 1) & (slots.length - 1)) {
        if (objects[slots[at] - 1] == objects[index]) {
          return false;
        }
      }
      slots[at] = index + 1;
      return true;
    }
  }

  static boolean isInjective(int[] index, int from, int to) {
    int[] sorted = new int[to - from];
    System.arraycopy(index, from, sorted, 0, sorted.length);
    Arrays.sort(sorted);
    for (int i = 1; i < sorted.length; i++) {
      if (sorted[i - 1] == sorted[i]) {
        return false;
      }
    }
    return true;
  }

  static boolean neverDecreases(int[] index, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      if (index[i - 1] > index[i]) {
        return false;
      }
    }
    return true;
  }
}
