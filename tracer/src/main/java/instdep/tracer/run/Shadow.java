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

    Trail trail(Point access, boolean write) {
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

  /** The cells of a library object are those of {@code base}, from {@code offset} on. */
  record View(Object base, int offset) {}

  /** When the object was first seen. */
  final long born;

  /** The class whose initializer was running then. */
  final @Nullable String bornIn;

  @Nullable View view;
  private final Map<Object, Cell> cells = new HashMap<>(2);

  Shadow(long born, @Nullable String bornIn) {
    this.born = born;
    this.bornIn = bornIn;
  }

  Cell cell(Object key) {
    return cells.computeIfAbsent(key, unused -> new Cell());
  }
}
