package instdep.invariants.heap;

import instdep.model.Field;
import instdep.model.Hierarchy;
import instdep.model.Type;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The memory that some code may modify, among that which existed before it started. */
public final class Writes {
  /** Writes to more sites than this count as writes to every container of the type. */
  private static final int MAX_SITES = 2 * Propagation.MAX_SITES;

  /** Numbers all the fields that a program writes and the foreign methods that it calls. */
  record Numbering(
      Hierarchy hierarchy, Map<Object, Integer> numbers, List<Object> members, BitSet finalFields) {
    Writes nothing() {
      return new Writes(this, new BitSet(0), Map.of(), false);
    }

    Writes everything() {
      return new Writes(this, new BitSet(0), Map.of(), true);
    }

    Writes only(Object fieldOrCallback) {
      BitSet bit = new BitSet(0);
      bit.set(Objects.requireNonNull(numbers.get(fieldOrCallback)));
      return new Writes(this, bit, Map.of(), false);
    }

    Writes elements(Referents containers, Type type) {
      return new Writes(this, new BitSet(0), Map.of(type, containers), false);
    }
  }

  private final Numbering numbering;
  private final BitSet members;
  private final Map<Type, Referents> elements;
  private final boolean opaque;

  private Writes(
      Numbering numbering, BitSet members, Map<Type, Referents> elements, boolean opaque) {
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
    Integer number = numbering.numbers.get(field);
    return (opaque && !field.isFinal()) || (number != null && members.get(number));
  }

  /** Whether it may write an element of one of the arrays or collections, which have the type. */
  public boolean mayWriteElements(Referents containers, Type containerType) {
    for (Map.Entry<Type, Referents> written : elements.entrySet()) {
      if (written.getValue().intersects(containers)
          && mayShareCells(written.getKey(), containerType)) {
        return true;
      }
    }
    return opaque;
  }

  private boolean mayShareCells(Type a, Type b) {
    return numbering.hierarchy.mayOverlap(a, b)
        || (holdsReferences(a)
            && holdsReferences(b)
            && !(a instanceof Type.Array && b instanceof Type.Array));
  }

  private static boolean holdsReferences(Type container) {
    return !(container instanceof Type.Array array) || array.element().isReference();
  }

  /** The foreign methods that it may call, whose writes are not counted. Empty if it is opaque. */
  public Set<String> callbacks() {
    return members.stream()
        .mapToObj(numbering.members::get)
        .filter(String.class::isInstance)
        .map(String.class::cast)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  boolean covers(Writes other) {
    if (other.opaque && !opaque) {
      return false;
    }
    for (int i = other.members.nextSetBit(0); i >= 0; i = other.members.nextSetBit(i + 1)) {
      if (!members.get(i) && (!opaque || numbering.finalFields.get(i))) {
        return false;
      }
    }
    if (!opaque) {
      for (Map.Entry<Type, Referents> written : other.elements.entrySet()) {
        if (!elements.getOrDefault(written.getKey(), Referents.NONE).covers(written.getValue())) {
          return false;
        }
      }
    }
    return true;
  }

  Writes union(Writes other) {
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
      return new Writes(numbering, both, Map.of(), true);
    }
    Map<Type, Referents> containers = new HashMap<>(elements);
    other.elements.forEach(
        (type, referents) -> containers.merge(type, referents, Writes::boundedUnion));
    return new Writes(numbering, both, containers, false);
  }

  private static Referents boundedUnion(Referents a, Referents b) {
    Referents union = a.union(b);
    return union.sites().size() > MAX_SITES ? Referents.ALL : union;
  }

  /** The same writes, made to the given objects. */
  Writes on(Referents objects) {
    if (elements.isEmpty()) {
      return this;
    }
    Map<Type, Referents> containers = new HashMap<>();
    elements.keySet().forEach(type -> containers.put(type, objects));
    return new Writes(numbering, members, containers, opaque);
  }

  Writes withoutStaticsOf(Type.Named owner) {
    BitSet kept = (BitSet) members.clone();
    members.stream()
        .filter(
            i ->
                numbering.members.get(i) instanceof Field field
                    && field.isStatic()
                    && field.owner().equals(owner.name()))
        .forEach(kept::clear);
    return new Writes(numbering, kept, elements, opaque);
  }
}
