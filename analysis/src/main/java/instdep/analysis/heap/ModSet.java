package instdep.analysis.heap;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Field;
import instdep.model.Hierarchy;
import instdep.model.Type;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The memory that some code may modify, among that which existed before it started. */
public final class ModSet {

  /** Numbers all the fields that a program writes and the foreign methods that it calls. */
  record Numbering(
      Hierarchy hierarchy, Map<Object, Integer> numbers, List<Object> members, BitSet finalFields) {
    ModSet nothing() {
      return new ModSet(this, new BitSet(0), Map.of(), false);
    }

    ModSet everything() {
      return new ModSet(this, new BitSet(0), Map.of(), true);
    }

    ModSet only(Object fieldOrCallback) {
      BitSet bit = new BitSet(0);
      bit.set(Objects.requireNonNull(numbers.get(fieldOrCallback)));
      return new ModSet(this, bit, Map.of(), false);
    }

    ModSet elements(PointsToSet containers, Type type) {
      return new ModSet(this, new BitSet(0), Map.of(type, containers), false);
    }
  }

  private final Numbering numbering;
  private final BitSet members;
  private final Map<Type, PointsToSet> elements;
  private final boolean opaque;
  private volatile @Nullable Set<String> callbacks;

  private ModSet(
      Numbering numbering, BitSet members, Map<Type, PointsToSet> elements, boolean opaque) {
    this.numbering = numbering;
    this.members = members;
    this.elements = elements;
    this.opaque = opaque;
  }

  /** Whether it reaches code that is not understood, which may write all that is not final. */
  public boolean isOpaque() {
    return opaque;
  }

  public boolean mayWrite(Field field) {
    Integer number = members.isEmpty() ? null : numbering.numbers.get(field);
    return (opaque && !field.isFinal()) || (number != null && members.get(number));
  }

  /** Whether it may write an element of one of the arrays or collections, which have the type. */
  public boolean mayWriteElements(PointsToSet containers, Type containerType) {
    if (elements.isEmpty()) {
      return opaque;
    }
    for (Map.Entry<Type, PointsToSet> written : elements.entrySet()) {
      if (written.getValue().intersects(containers)
          && mayShareCells(written.getKey(), containerType)) {
        return true;
      }
    }
    return opaque;
  }

  private boolean mayShareCells(Type a, Type b) {
    return numbering.hierarchy.mayOverlap(a, b)
        || (a instanceof Type.Array first && numbering.hierarchy.mayView(b, first))
        || (b instanceof Type.Array second && numbering.hierarchy.mayView(a, second))
        || (holdsReferences(a)
            && holdsReferences(b)
            && !(a instanceof Type.Array && b instanceof Type.Array));
  }

  private static boolean holdsReferences(Type container) {
    return !(container instanceof Type.Array array) || array.element().isReference();
  }

  /** The foreign methods that it may call, whose writes are not counted. Empty if it is opaque. */
  public Set<String> callbacks() {
    Set<String> known = callbacks;
    if (known == null) {
      Set<String> names = new TreeSet<>();
      for (int i = members.nextSetBit(0); i >= 0; i = members.nextSetBit(i + 1)) {
        if (numbering.members.get(i) instanceof String name) {
          names.add(name);
        }
      }
      known = names.isEmpty() ? Set.of() : Collections.unmodifiableSet(names);
      callbacks = known;
    }
    return known;
  }

  boolean covers(ModSet other) {
    if (other.opaque && !opaque) {
      return false;
    }
    for (int i = other.members.nextSetBit(0); i >= 0; i = other.members.nextSetBit(i + 1)) {
      if (!members.get(i) && (!opaque || numbering.finalFields.get(i))) {
        return false;
      }
    }
    if (!opaque) {
      for (Map.Entry<Type, PointsToSet> written : other.elements.entrySet()) {
        if (!elements.getOrDefault(written.getKey(), PointsToSet.NONE).covers(written.getValue())) {
          return false;
        }
      }
    }
    return true;
  }

  ModSet union(ModSet other) {
    if (covers(other)) {
      return this;
    }
    if (other.covers(this)) {
      return other;
    }
    BitSet both = (BitSet) members.clone();
    both.or(other.members);
    if (opaque || other.opaque) {
      both.and(numbering.finalFields);
      return new ModSet(numbering, both, Map.of(), true);
    }
    Map<Type, PointsToSet> containers = new HashMap<>(elements);
    other.elements.forEach(
        (type, pointsToSet) -> containers.merge(type, pointsToSet, ModSet::boundedUnion));
    return new ModSet(numbering, both, containers, false);
  }

  private static PointsToSet boundedUnion(PointsToSet a, PointsToSet b) {
    PointsToSet union = a.union(b);
    return union.sites().size() > AnalysisBudgets.WRITTEN_SITES ? PointsToSet.ALL : union;
  }

  /** The same writes, made to the given objects. */
  ModSet on(PointsToSet objects) {
    if (elements.isEmpty()) {
      return this;
    }
    Map<Type, PointsToSet> containers = new HashMap<>();
    elements.keySet().forEach(type -> containers.put(type, objects));
    return new ModSet(numbering, members, containers, opaque);
  }

  ModSet withoutStaticsOf(Type.Named owner) {
    BitSet kept = (BitSet) members.clone();
    members.stream()
        .filter(
            i ->
                numbering.members.get(i) instanceof Field field
                    && field.isStatic()
                    && field.owner().equals(owner.name()))
        .forEach(kept::clear);
    return new ModSet(numbering, kept, elements, opaque);
  }
}
