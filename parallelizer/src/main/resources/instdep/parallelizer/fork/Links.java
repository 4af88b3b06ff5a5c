import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The members of the support class that test the shape of linked data. */
final class Links {
  /** Whether nothing is reached twice from the roots, along links and through containers. */
  static boolean isTree(Object[] roots, Link... links) {
    return new TreeTest().holds(roots, links, Integer.MAX_VALUE);
  }

  /** The same, where the work on a node is too little to repay the test of a large tree. */
  static boolean isSmallTree(Object[] roots, Link... links) {
    return new TreeTest().holds(roots, links, 1 << 14);
  }

  /**
   * Walks breadth first and in batches, so that the nodes' cache misses overlap. A set of all nodes
   * would miss too, so only those are compared whose hashes share a bit of a filter.
   */
  private static final class TreeTest {
    private final List<Object[]> batches = new ArrayList<>();
    private final List<int[]> hashes = new ArrayList<>();
    private final Seen suspects = Seen.none();
    private final Object[] open = new Object[256];
    private int opened;
    private long size;

    boolean holds(Object[] roots, Link[] links, long maxNodes) {
      addAll(roots);
      for (long checked = 512; hashes.size() < batches.size() || opened > 0; ) {
        if (hashes.size() == batches.size()) {
          close();
        }
        if (size > maxNodes || !expand(batches.get(hashes.size()), links)) {
          return false;
        }
        // A cycle must not go unnoticed for long.
        if (size > 8 * checked) {
          checked = size;
          if (repeats()) {
            return false;
          }
        }
      }
      return !repeats();
    }

    private boolean expand(Object[] batch, Link[] links) {
      for (Object node : batch) {
        if (!suspects.isNode(node)) {
          if (!isPlain(node)) {
            return false;
          }
          addAll(elements(node));
        }
      }
      int[] codes = new int[batch.length];
      for (int i = 0; i < batch.length; i++) {
        codes[i] = System.identityHashCode(batch[i]);
      }
      hashes.add(codes);
      for (Link link : links) {
        for (Object node : batch) {
          add(link.follow(node));
        }
      }
      return true;
    }

    private boolean repeats() {
      int mask = (int) Long.highestOneBit(Math.min(size / 4, 1 << 24) | 1) - 1;
      long[] once = new long[mask + 1];
      long[] twice = new long[mask + 1];
      for (int[] codes : hashes) {
        for (int code : codes) {
          twice[code >> 6 & mask] |= once[code >> 6 & mask] & 1L << code;
          once[code >> 6 & mask] |= 1L << code;
        }
      }
      suspects.clear();
      for (int k = 0; k < hashes.size(); k++) {
        int[] codes = hashes.get(k);
        for (int i = 0; i < codes.length; i++) {
          if ((twice[codes[i] >> 6 & mask] & 1L << codes[i]) != 0 && !suspects.add(batches.get(k)[i])) {
            return true;
          }
        }
      }
      return false;
    }

    private void addAll(Object[] nodes) {
      for (Object node : nodes) {
        add(node);
      }
    }

    private void add(Object node) {
      open[opened] = node;
      if (node != null && ++opened == open.length) {
        close();
      }
    }

    private void close() {
      batches.add(Arrays.copyOf(open, opened));
      size += opened;
      opened = 0;
    }
  }

  /** Whether nothing is reached from two of the parts, along links and through containers. */
  static boolean areSeparate(Object[] parts, Link... links) {
    Seen seen = Seen.none();
    for (Object part : parts) {
      int start = seen.size;
      boolean own = addOwn(seen, part, start);
      for (int i = start; own && i < seen.size; i++) {
        Object node = seen.objects[i];
        if (!seen.isNode(node)) {
          own = isPlain(node);
          for (Object inside : own ? elements(node) : new Object[0]) {
            own &= addOwn(seen, inside, start);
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
    Link[][] paths = {Arrays.copyOf(links, first), Arrays.copyOfRange(links, first, links.length)};
    // Only the ends of the shorter path are kept, as they are likely to be fewer.
    int kept = paths[0].length <= paths[1].length ? 0 : 1;
    Ends ends = new Ends();
    boolean apart = true;
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; apart && i < parts.length; i++) {
        apart = ends.visit(parts[i], paths[kept ^ pass], 0, 0, i, pass == 0);
      }
    }
    return apart;
  }

  /** The objects at the end of a path, each with the part that leads to it, or -1 if several do. */
  private static final class Ends {
    private final Seen seen = Seen.none();
    private int[] owners = new int[16];

    boolean visit(Object o, Link[] path, int step, int depth, int part, boolean keeps) {
      if (isValue(o)) {
        return true;
      }
      if (!seen.isNode(o)) {
        if (depth == 16 || !isPlain(o)) {
          return false;
        }
        for (Object inside : elements(o)) {
          if (!visit(inside, path, step, depth + 1, part, keeps)) {
            return false;
          }
        }
      }
      if (step < path.length) {
        return visit(path[step].follow(o), path, step + 1, 0, part, keeps);
      }
      int index = seen.indexOf(o);
      if (keeps && index < 0) {
        owners = seen.size < owners.length ? owners : Arrays.copyOf(owners, 2 * seen.size);
        owners[seen.size] = part;
        seen.add(o);
      } else if (keeps && owners[index] != part) {
        owners[index] = -1;
      }
      return keeps || index < 0 || owners[index] == part;
    }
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

  interface Link {
    Object follow(Object node);
  }
}
