package instdep.dependence.witness.concrete;

import instdep.model.Field;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An object or an array of a run. It has a cell for each field or element that was touched. */
final class HeapObject implements Datum {
  private static final int FIRST_ELEMENTS = 256;
  private static final @Nullable Cell[] NO_CELLS = {};

  final Type type;

  /** The input that it is, or null if the run allocated it. */
  final @Nullable LazyInput input;

  final int bornAt;

  /** The cell of the field that was last added, which leads to the others. Objects have few. */
  private @Nullable Cell fields;

  private @Nullable Map<Long, Cell> laterElements;

  private @Nullable Cell[] firstElements = NO_CELLS;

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

  Cell cell(Field field) {
    Cell cell = find(field);
    if (cell == null) {
      cell = new Cell(this, field);
      cell.next = fields;
      fields = cell;
    }
    return cell;
  }

  private @Nullable Cell find(Field field) {
    Cell cell = fields;
    while (cell != null && !field.equals(cell.key)) {
      cell = cell.next;
    }
    return cell;
  }

  Cell cell(long index) {
    if (index < 0 || index >= FIRST_ELEMENTS) {
      laterElements = laterElements == null ? new HashMap<>() : laterElements;
      return laterElements.computeIfAbsent(index, this::newElement);
    }
    int at = (int) index;
    if (at >= firstElements.length) {
      Cell[] longer = new Cell[2 * at + 8];
      System.arraycopy(firstElements, 0, longer, 0, firstElements.length);
      firstElements = longer;
    }
    Cell cell = firstElements[at];
    if (cell == null) {
      cell = newElement(index);
      firstElements[at] = cell;
    }
    return cell;
  }

  private Cell newElement(long index) {
    Cell cell = new Cell(this, index);
    cell.value = index >= 0 && index < table.size() ? table.get((int) index) : null;
    return cell;
  }

  /** Whether the inner state of a library object has been touched. */
  boolean hasState() {
    return find(Field.STATE) != null;
  }

  /** The cells that have been touched. */
  List<Cell> cells() {
    List<Cell> all = new ArrayList<>(laterElements == null ? List.of() : laterElements.values());
    for (Cell cell = fields; cell != null; cell = cell.next) {
      all.add(cell);
    }
    for (Cell cell : firstElements) {
      if (cell != null) {
        all.add(cell);
      }
    }
    return all;
  }

  @Override
  public long taint() {
    return contents;
  }
}
