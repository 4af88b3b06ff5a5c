package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.model.Hierarchy;
import instdep.model.Type;
import java.util.Set;

/** One object, as a name for the reference that some variable held. Compared by identity. */
final class Ref {
  private static final Set<Type> ARRAY_SUPERTYPES =
      Set.of(
          Type.OBJECT,
          new Type.Named("java.lang.Cloneable"),
          new Type.Named("java.io.Serializable"));

  final Type type;
  final PointsToSet pointsToSet;

  /** Whether it is an array of integers whose contents are followed. */
  final boolean tracked;

  /** Whether the name was made at the object's allocation, so that no older name is for it. */
  final boolean allocated;

  final Scalar length = new Scalar("length", true);

  Ref(Type type, PointsToSet pointsToSet, boolean tracked, boolean allocated) {
    this.type = type;
    this.pointsToSet = pointsToSet;
    this.tracked = tracked;
    this.allocated = allocated;
  }

  static boolean holdsIntegers(Type type) {
    return type instanceof Type.Array array && array.element().isIntegral();
  }

  OffsetScalar end() {
    return OffsetScalar.of(length);
  }

  /** Whether this array and another object may be one. */
  boolean mayAlias(Ref other, Heap heap) {
    if (equals(other)) {
      return true;
    }
    Ref younger = length.compareTo(other.length) > 0 ? this : other;
    return !younger.allocated
        && mayHaveType(other.type)
        && heap.mayAlias(pointsToSet, other.pointsToSet);
  }

  /** Whether a container of the given type may be this array of integers, or a view of it. */
  boolean mayHaveType(Type container) {
    return container.equals(type)
        || container == Type.Special.UNRESOLVED
        || ARRAY_SUPERTYPES.contains(container)
        || Hierarchy.viewsNumbers(container);
  }
}
