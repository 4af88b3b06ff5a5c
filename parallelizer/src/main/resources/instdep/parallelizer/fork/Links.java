import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.function.Function;

/** The members of the support class that test the shape of linked data. */
final class Links {
  /** Whether nothing is reached twice from the roots, along links and through containers. */
  static boolean isTree(int maxNodes, Object[] roots, Link... links) {
    return new Reach(true, maxNodes, links).holds(roots);
  }

  /** Whether nothing is reached from two of the parts, along links and through containers. */
  static boolean areSeparate(int maxNodes, Object[] parts, Link... links) {
    return new Reach(false, maxNodes, links).holds(parts);
  }

  /** Work that does little more than follow links never repays the test of more nodes than this. */
  static final int FEW_NODES = 1 << 14;

  static final int ALL_NODES = Integer.MAX_VALUE;

  /** A walk over all that some parts lead to. It gives up after so many nodes. */
  private static final class Reach {
    private final Seen seen = Seen.none();
    private final boolean onlyOnce;
    private final int maxNodes;
    private final Link[] links;
    private int partStart;

    Reach(boolean onlyOnce, int maxNodes, Link[] links) {
      this.onlyOnce = onlyOnce;
      this.maxNodes = maxNodes;
      this.links = links;
    }

    boolean holds(Object[] parts) {
      boolean met = true;
      for (int k = 0; met && k < parts.length; k++) {
        partStart = seen.size;
        met = add(parts[k]);
        for (int i = partStart; met && i < seen.size; i++) {
          met = seen.size <= maxNodes && expand(seen.objects[i]);
        }
      }
      return met;
    }

    private boolean expand(Object node) {
      boolean met = true;
      if (!seen.isNode(node)) {
        met = isPlain(node);
        for (Object inside : met ? elements(node) : new Object[0]) {
          met &= add(inside);
        }
      }
      for (Link link : links) {
        met &= add(link.follow(node));
      }
      return met;
    }

    private boolean add(Object o) {
      return onlyOnce ? seen.add(o) : isValue(o) || seen.add(o) || seen.indexOf(o) >= partStart;
    }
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
          if (!(step == path.length && inside != null && seen.isNode(inside) && !isValue(inside)
              ? end(inside, part, keeps)
              : visit(inside, path, step, depth + 1, part, keeps))) {
            return false;
          }
        }
      }
      return step < path.length ? visit(path[step].follow(o), path, step + 1, 0, part, keeps) : end(o, part, keeps);
    }

    private boolean end(Object o, int part, boolean keeps) {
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
