package instdep.dependence.word;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.ModSet;
import instdep.analysis.heap.PointsToSet;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Type;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A field, or the elements of containers. Slots are equal when their fields are: the other parts
 * are facts about the containers at one load, and any that is known will do.
 *
 * @param field null for elements
 * @param owning whether no two cells of owning slots ever hold one object
 */
public record Slot(@Nullable Field field, PointsToSet containers, Type type, boolean owning) {
  public static Slot of(Location location, Heap heap) {
    if (location instanceof Location.Static global) {
      return of(global.field(), heap);
    }
    if (location instanceof Location.Member member) {
      return of(member.field(), heap);
    }
    Expr container = location.operands().get(0);
    PointsToSet containers = heap.pointsToSet(container);
    return new Slot(null, containers, container.type(), heap.ownsElements(containers));
  }

  private static Slot of(Field field, Heap heap) {
    return new Slot(field, PointsToSet.NONE, field.type(), heap.isOwning(field));
  }

  public boolean isStatic() {
    return field != null && field.isStatic();
  }

  boolean isWrittenBy(ModSet writes) {
    if (!writes.callbacks().isEmpty() && (field == null || !field.isFinal())) {
      return true;
    }
    return field == null ? writes.mayWriteElements(containers, type) : writes.mayWrite(field);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Slot slot && Objects.equals(field, slot.field);
  }

  @Override
  public int hashCode() {
    return Objects.hashCode(field);
  }
}
