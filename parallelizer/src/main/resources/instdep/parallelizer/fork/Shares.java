import java.lang.reflect.Array;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The members of the support class that carry out reductions and private copies. */
final class Shares {
  /** Each task's share of a reduction, in the order of the original program. */
  static <T> Map<Integer, T> shares() {
    return new ConcurrentSkipListMap<>();
  }

  /** Whether arrays of so many cells, one for each core, take at most a quarter of the free heap. */
  static boolean hasRoomFor(long cells) {
    Runtime runtime = Runtime.getRuntime();
    return cells < 4096
        || 8 * cells * CORES < (runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory()) / 4;
  }

  /** How many slices may each have so many cells of their own: one a core, or 2 MB in all. */
  static int slicesFor(long cells) {
    return (int) Math.max(CORES, (1 << 18) / Math.max(1, cells));
  }

  /** A copy of an array and of so many levels of its rows. Rows that were one stay one. */
  @SuppressWarnings("unchecked")
  static <T> T[] copyRows(T[] matrix, int depth) {
    return (T[]) copyArray(matrix, depth, new IdentityHashMap<>());
  }

  private static Object copyArray(Object array, int depth, Map<Object, Object> copies) {
    Object copy = copies.get(array);
    if (array != null && copy == null) {
      int length = Array.getLength(array);
      copy = Array.newInstance(array.getClass().getComponentType(), length);
      System.arraycopy(array, 0, copy, 0, length);
      copies.put(array, copy);
      for (int i = 0; depth > 0 && i < length; i++) {
        Array.set(copy, i, copyArray(Array.get(array, i), depth - 1, copies));
      }
    }
    return copy;
  }

  static <T> LastValue<T> lastValue() {
    return new LastValue<>();
  }

  /** Of the values that slices offer, the one from the latest iterations. */
  static final class LastValue<T> {
    private long start = Long.MIN_VALUE;
    private T value;

    synchronized void offer(int from, T offered) {
      if (from > start) {
        start = from;
        value = offered;
      }
    }

    boolean isPresent() {
      return start > Long.MIN_VALUE;
    }

    T get() {
      return value;
    }
  }

  /** What a table of shares counts as, which makes for four slices a core. */
  static long tableSize() {
    return (1 << 18) / (4 * CORES);
  }

  /** Adds the elements one by one, as the original code does. */
  @SuppressWarnings("unchecked")
  static void appendAll(List<?> list, List<Object> share) {
    for (Object element : share) {
      ((List<Object>) list).add(element);
    }
  }

  /** In a table, an array stands for its elements, and any other object for itself. */
  static int holders(Object key) {
    return key instanceof Object[] ? ((Object[]) key).length : 1;
  }

  static Object holder(Object key, int index) {
    return key instanceof Object[] ? ((Object[]) key)[index] : key;
  }

  static <T> Table<T> table(Function<Object, T> fresh) {
    return new Table<>(fresh);
  }

  /** One task's shares for the objects that it updates, found by their identity. */
  static final class Table<T> implements Function<Object, T> {
    private final Function<Object, T> fresh;
    private Object[] slots = new Object[256];
    private int size;

    Table(Function<Object, T> fresh) {
      this.fresh = fresh;
    }

    @Override
    @SuppressWarnings("unchecked")
    public T apply(Object holder) {
      int at = find(holder);
      Object share = slots[at + 1];
      if (share == null) {
        slots[at] = Objects.requireNonNull(holder);
        slots[at + 1] = share = fresh.apply(holder);
        if (++size > slots.length / 4) {
          grow();
        }
      }
      return (T) share;
    }

    private int find(Object holder) {
      int at = 2 * System.identityHashCode(holder) & slots.length - 1;
      while (slots[at] != holder && slots[at] != null) {
        at = at + 2 & slots.length - 1;
      }
      return at;
    }

    private void grow() {
      Object[] old = slots;
      slots = new Object[4 * old.length];
      for (int i = 0; i < old.length; i += 2) {
        if (old[i] != null) {
          int at = find(old[i]);
          slots[at] = old[i];
          slots[at + 1] = old[i + 1];
        }
      }
    }

    @SuppressWarnings("unchecked")
    void forEach(BiConsumer<Object, T> action) {
      for (int i = 0; i < slots.length; i += 2) {
        if (slots[i] != null) {
          action.accept(slots[i], (T) slots[i + 1]);
        }
      }
    }
  }
}
