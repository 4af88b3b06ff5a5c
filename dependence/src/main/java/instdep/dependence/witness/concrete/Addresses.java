package instdep.dependence.witness.concrete;

import instdep.model.Field;
import org.jspecify.annotations.Nullable;

/** Names a cell of a run by the way to it from the locals at a fork point: {@code m[1][0]}. */
final class Addresses {
  private static final int MAX_STEPS = 12;

  private Addresses() {}

  /** Notes that a cell has been read, so that the object in it can be named by it. */
  static void noteHolder(Cell cell) {
    if (cell.value instanceof LazyInput input && input.holder == null) {
      input.holder = cell;
    } else if (cell.value instanceof HeapObject object && object.holder == null) {
      object.holder = cell;
    }
  }

  /** Whether the cell's object is the one in the local and in the field, where they are given. */
  static boolean isHeld(Cell cell, Position at, @Nullable String local, @Nullable Field field) {
    if (cell.owner == null) {
      return true;
    }
    for (Position.Scope scope = at.scope; local != null && scope != null; scope = scope.outer) {
      if (scope.variable.name().equals(local)) {
        return LazyInput.known(scope.value) == cell.owner;
      }
    }
    Cell holder = holder(cell.owner);
    return field == null || holder == null || holder.key.equals(field);
  }

  private static @Nullable Cell holder(HeapObject object) {
    return object.input != null && object.input.holder != null
        ? object.input.holder
        : object.holder;
  }

  /** The address; empty if no name leads to the cell. */
  static String spell(Cell cell, Position.@Nullable Scope atFork, Position source) {
    String address = cell(cell, atFork, MAX_STEPS);
    address = address == null ? cell(cell, source.scope, MAX_STEPS) : address;
    return address == null ? "" : address;
  }

  private static @Nullable String cell(Cell cell, Position.@Nullable Scope scope, int steps) {
    if (cell.owner == null) {
      return ((Field) cell.key).name();
    }
    String object = steps == 0 ? null : object(cell.owner, scope, steps);
    if (object == null || !(cell.key instanceof Field field)) {
      return object == null ? null : object + "[" + cell.key + "]";
    } else if (field.owner().isEmpty()) {
      return object;
    }
    String name = field.name().substring(field.isHidden() ? 1 : 0);
    return object.equals("this") ? name : object + "." + name;
  }

  private static @Nullable String object(
      HeapObject object, Position.@Nullable Scope scope, int steps) {
    String name = null;
    for (Position.Scope at = scope; at != null; at = at.outer) {
      name = LazyInput.known(at.value) == object ? at.variable.name() : name;
    }
    Cell holder = holder(object);
    return name != null || holder == null ? name : cell(holder, scope, steps - 1);
  }
}
