package instdep.dependence.witness.concrete;

import instdep.model.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An object or an array of a run. It has a cell for each field or element that was touched. */
final class HeapObject implements Datum {
  final Type type;

  /** The input that it is, or null if the run allocated it. */
  final @Nullable LazyInput input;

  final int bornAt;

  /** By field, or by index as a {@code Long}. */
  final Map<Object, Cell> cells = new HashMap<>();

  /** For an array, its length and then those of the rows that were allocated with it. */
  List<Datum> lengths = List.of();

  /** For an input of a source class, whether its constructor has yet to run. */
  boolean isUnbuilt;

  /** Whether code outside the sources made it, and so set its hidden fields. */
  boolean hasUnseenCreator;

  /** What was written before this time, or not at all, is lost; -1 if nothing is. */
  int lostAt = -1;

  /** The same for its elements alone. */
  int elementsLostAt = -1;

  /** The inputs that went into the elements of a collection. */
  long contents;

  /** The first cell that it was loaded from in the watched procedure, to name it by. */
  @Nullable Cell holder;

  /** The first elements of an array, which get cells only when they are touched. */
  List<Datum> table = List.of();

  HeapObject(Type type, @Nullable LazyInput input, int bornAt) {
    this.type = type;
    this.input = input;
    this.bornAt = bornAt;
  }

  Cell cell(Object key) {
    Cell cell = cells.get(key);
    if (cell == null) {
      cell = new Cell(this, key);
      if (key instanceof Long index && index >= 0 && index < table.size()) {
        cell.value = table.get(index.intValue());
      }
      cells.put(key, cell);
    }
    return cell;
  }

  @Override
  public long taint() {
    return contents;
  }
}
