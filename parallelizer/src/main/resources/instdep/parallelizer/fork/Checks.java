import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** The members of the support class that test needs. */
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
    return seen.addElements(others)
        && Arrays.stream(seen.objects, 0, seen.size).allMatch(Forks::isPlain);
  }

  /** Whether nothing is reached twice from the roots, along links and through containers. */
  static boolean isTree(Object[] roots, Link... links) {
    return isTreeUpTo(Integer.MAX_VALUE, roots, links);
  }

  /** Whether the roots lead to a tree that is small enough to be tested at each fork. */
  static boolean isSmallTree(Object[] roots, Link... links) {
    return isTreeUpTo(1 << 17, roots, links);
  }

  private static boolean isTreeUpTo(int limit, Object[] roots, Link[] links) {
    Seen seen = Seen.none();
    boolean tree = seen.addElements(roots);
    Class<?> nodeClass = null;
    for (int i = 0; tree && i < seen.size; i++) {
      Object node = seen.objects[i];
      if (node.getClass() != nodeClass) {
        tree = isPlain(node) && seen.addElements(node);
        nodeClass = elements(node) == null ? node.getClass() : nodeClass;
      }
      for (Link link : links) {
        tree &= seen.add(link.follow(node)) && seen.size <= limit;
      }
    }
    return tree;
  }

  /** Whether nothing is reached from two of the parts, along links and through containers. */
  static boolean areSeparate(Object[] parts, Link... links) {
    Seen seen = Seen.none();
    Class<?> nodeClass = null;
    for (Object part : parts) {
      int start = seen.size;
      boolean own = addOwn(seen, part, start);
      for (int i = start; own && i < seen.size; i++) {
        Object node = seen.objects[i];
        if (node.getClass() != nodeClass) {
          Object[] inside = elements(node);
          own = isPlain(node);
          nodeClass = inside == null ? node.getClass() : nodeClass;
          for (int k = 0; inside != null && k < inside.length; k++) {
            own &= addOwn(seen, inside[k], start);
          }
        }
        for (Link link : links) {
          own &= addOwn(seen, link.follow(node), start);
        }
      }
      if (!own) {
        return false;
      }
    }
    return true;
  }

  /** Adds a new object, and returns false for one that was met before the start. */
  private static boolean addOwn(Seen seen, Object o, int start) {
    int index = isValue(o) ? start : seen.indexOf(o);
    return index < 0 ? seen.add(o) : index >= start;
  }

  private static boolean isValue(Object o) {
    return o == null || o instanceof String || o instanceof Integer || o instanceof Long || o instanceof Double;
  }

  /** Whether no object lies at the end of the first links from one part and of the rest from another. */
  static boolean endApart(Object[] parts, int first, Link... links) {
    Seen seen = Seen.none();
    List<Integer> owners = new ArrayList<>();
    boolean apart = true;
    for (int i = 0; apart && i < parts.length; i++) {
      Integer part = i;
      apart = atAllEnds(parts[i], links, 0, first, 0, end -> {
        int index = seen.indexOf(end);
        if (index >= 0 && !owners.get(index).equals(part)) {
          owners.set(index, -1);
        }
        return index >= 0 || (seen.add(end) && owners.add(part));
      });
    }
    for (int i = 0; apart && i < parts.length; i++) {
      int part = i;
      apart = atAllEnds(parts[i], links, first, links.length, 0, end -> {
        int index = seen.indexOf(end);
        return index < 0 || owners.get(index) == part;
      });
    }
    return apart;
  }

  private static boolean atAllEnds(Object o, Link[] links, int from, int to, int depth, Predicate<Object> test) {
    if (isValue(o)) {
      return true;
    }
    Object[] inside = elements(o);
    boolean all = depth < 16 && isPlain(o)
        && (from == to ? test.test(o) : atAllEnds(links[from].follow(o), links, from + 1, to, 0, test));
    for (int k = 0; all && inside != null && k < inside.length; k++) {
      all = atAllEnds(inside[k], links, from, to, depth + 1, test);
    }
    return all;
  }

  /** The nodes of a list. It throws if the list is a ring. */
  static Object[] chain(Object head, Link next) {
    Seen seen = Seen.none();
    for (Object node = head; node != null; node = next.follow(node)) {
      if (!seen.add(node)) {
        throw new IllegalStateException("a ring");
      }
    }
    return Arrays.copyOf(seen.objects, seen.size);
  }

  /** A link that is private to its class. */
  static Link hiddenLink(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return node -> {
        try {
          return owner.isInstance(node) ? field.get(node) : null;
        } catch (IllegalAccessException e) {
          throw new IllegalStateException(e);
        }
      };
    } catch (NoSuchFieldException e) {
      throw new IllegalStateException(e);
    }
  }

  static <T> Link link(Class<T> owner, Function<T, Object> field) {
    return node -> owner.isInstance(node) ? field.apply(owner.cast(node)) : null;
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
      return enter(size++);
    }

    boolean addElements(Object container) {
      Object[] all = elements(container);
      return all == null || Arrays.stream(all).allMatch(this::add);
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
    int[] sorted = Arrays.stream(index, from, to).toArray();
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

  interface Link {
    Object follow(Object node);
  }
}
