import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** The members of the support class that count and collect the iterations of a loop. */
final class Iterations {
  /** How often a counter steps while it is below the limit; 0 if that is past counting. */
  static int trips(long start, long limit, long step) {
    long trips = step > 0 && start < limit ? (limit - start - 1) / step + 1 : 0;
    return limit - start > 0 && trips <= Integer.MAX_VALUE ? (int) trips : 0;
  }

  static int length(Object array) {
    return array == null ? 0 : Array.getLength(array);
  }

  /** The length of the first row or the last, whichever is longer. */
  static int rowLength(Object[] rows) {
    int last = rows == null ? -1 : rows.length - 1;
    return last < 0 ? 0 : Math.max(length(rows[0]), length(rows[last]));
  }

  static int count(Iterable<?> items) {
    return items instanceof Collection<?> ? ((Collection<?>) items).size() : 0;
  }

  /** What the iterator gives. The toArray of some maps' entries would give copies. */
  static <T> List<T> snapshot(Iterable<T> items) {
    List<T> all = new ArrayList<>(count(items));
    for (T item : items) {
      all.add(item);
    }
    return all;
  }
}
