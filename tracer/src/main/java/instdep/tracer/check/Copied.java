package instdep.tracer.check;

import instdep.api.Field;
import instdep.api.Need;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The storage that a {@code privatize} need names in one run of its site. */
final class Copied {
  private final Need.Privatize need;

  /** The arrays with the cells, each with what it held at first if that is to be restored. */
  private final IdentityHashMap<Object, List<?>> rows = new IdentityHashMap<>(2);

  private final @Nullable Object initial;

  /** Takes the value of the need's variable as the run starts. */
  Copied(Need.Privatize need, @Nullable Object value) {
    this.need = need;
    initial = value;
    if (need.isArray()) {
      collect(value, need.depth());
    }
  }

  private void collect(@Nullable Object array, int depth) {
    if (array instanceof Object[] matrix && depth > 0) {
      for (Object row : matrix) {
        collect(row, depth - 1);
      }
    } else if (array != null) {
      boolean isRestored = need.outcome() == Need.Privatize.Outcome.RESTORED;
      rows.put(array, isRestored ? new ArrayList<>(Reflection.elements(array)) : List.of());
    }
  }

  /** Whether an access that the need lists goes to the storage, if it goes to that object. */
  boolean isIn(@Nullable Object object) {
    return !need.isArray() || rows.containsKey(object);
  }

  /** Whether the cell's changes are to be undone, and it holds what it did when the run started. */
  boolean isRestored(@Nullable Object object, Object key) {
    if (need.outcome() != Need.Privatize.Outcome.RESTORED) {
      return false;
    }
    if (need.isArray()) {
      int index = (Integer) key;
      return isSame(
          Objects.requireNonNull(rows.get(object)).get(index),
          Array.get(Objects.requireNonNull(object), index));
    }
    Field field = need.field().orElseThrow();
    return isSame(
        initial,
        object == null
            ? Reflection.lookUp(field.name(), null, field.owner())
            : Reflection.link(object, field.owner(), field.name()));
  }

  private static boolean isSame(@Nullable Object a, @Nullable Object b) {
    return Evaluator.isSame(a, b)
        || ((a instanceof Number || a instanceof Boolean || a instanceof Character)
            && Objects.equals(Evaluator.widen(a), Evaluator.widen(b)));
  }
}
