package instdep.tracer.run;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is remembered of one object, or of the static fields. It holds no reference to the object.
 */
final class Shadow {
  /** The history of one cell. */
  static final class Cell {
    @Nullable Trail trails;
    @Nullable Visit lastWrite;

    Cell copy() {
      Cell copy = new Cell();
      copy.trails = trails == null ? null : trails.copy();
      copy.lastWrite = lastWrite == null ? null : lastWrite.copy();
      return copy;
    }

    Trail trail(ProbePoint access, boolean write) {
      for (Trail trail = trails; trail != null; trail = trail.next) {
        if (trail.write == write && trail.access.equals(access)) {
          return trail;
        }
      }
      Trail added = new Trail(access, write, trails);
      trails = added;
      return added;
    }
  }

  /**
   * A run of elements. Those that were only ever touched all together, as by {@code Arrays.fill},
   * share one history.
   */
  static final class Page {
    static final int SIZE = 256;

    final Cell shared = new Cell();
    final Map<Integer, Cell> own = new HashMap<>(2);
  }

  /** The cells of a library object are those of {@code base}, from {@code offset} on. */
  record View(Object base, int offset) {}

  /** When the object was first seen. */
  final long born;

  /** The class whose initializer was running then. */
  final @Nullable String bornIn;

  @Nullable View view;
  private final Map<Object, Cell> named = new HashMap<>(2);
  private final Map<Integer, Page> pages = new HashMap<>(2);

  Shadow(long born, @Nullable String bornIn) {
    this.born = born;
    this.bornIn = bornIn;
  }

  Cell cell(Object key) {
    if (key instanceof Integer index) {
      Page page = page(index);
      return page.own.computeIfAbsent(index, unused -> page.shared.copy());
    }
    return named.computeIfAbsent(key, unused -> new Cell());
  }

  /** The page that holds the element. */
  Page page(int index) {
    return pages.computeIfAbsent(index / Page.SIZE, unused -> new Page());
  }
}
