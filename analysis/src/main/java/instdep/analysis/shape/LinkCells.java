package instdep.analysis.shape;

import instdep.analysis.symbolic.AccessPath;
import instdep.model.Field;
import instdep.model.Hierarchy;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.Type;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The cells that a structure is made of: some fields, and the elements of the arrays among them.
 */
final class LinkCells {
  private static final List<Type> CONTAINERS =
      List.of(new Type.Named("java.util.Collection"), new Type.Named("java.util.Map"));

  private final Hierarchy hierarchy;
  private final Set<Field> fields = new HashSet<>();

  /** The types of the cells that may hold an array of references. */
  private final Set<Type> arrays = new HashSet<>();

  /** Starts with no cell. */
  LinkCells(Hierarchy hierarchy) {
    this.hierarchy = hierarchy;
  }

  /** These cells, and those on some steps from a root of the type. */
  LinkCells with(Collection<Field> steps, Type root) {
    LinkCells wider = new LinkCells(hierarchy);
    wider.fields.addAll(fields);
    wider.fields.addAll(steps);
    wider.fields.remove(AccessPath.ELEMENT);
    wider.arrays.addAll(arrays);
    wider.addArrays(root);
    wider.fields.forEach(field -> wider.addArrays(field.type()));
    return wider;
  }

  private void addArrays(Type type) {
    if (hierarchy.mayOverlap(type, new Type.Array(Type.OBJECT))) {
      arrays.add(type);
      if (type instanceof Type.Array array) {
        addArrays(array.element());
      }
    }
  }

  boolean has(Field field) {
    return fields.contains(field);
  }

  /** The stores of some code that may change the structure. */
  List<CodeRegion.Put> putsOf(CodeRegion code) {
    return code.puts().stream().filter(put -> mayBe(put.location())).toList();
  }

  /** Whether some code surely leaves the structure as it is. */
  boolean areLeftBy(CodeRegion code) {
    return code.isUnderstood() && putsOf(code).isEmpty();
  }

  boolean mayBe(Location location) {
    if (location instanceof Location.Member member) {
      return has(member.field());
    }
    return !(location instanceof Location.Static)
        && arrays.stream().anyMatch(array -> mayShare(array, location.operands().get(0).type()));
  }

  /** Whether containers of two types may have a cell in common. A list may be an array's view. */
  boolean mayShare(Type array, Type container) {
    return !(container instanceof Type.Array) || hierarchy.mayOverlap(array, container);
  }

  /** Whether an allocation gives an object that has no contents but its fields. */
  boolean isPlain(Stmt.New allocation) {
    return isNode(allocation.result().type());
  }

  /** Whether the type is a class of the sources that is no collection. */
  boolean isNode(Type type) {
    return type instanceof Type.Named
        && hierarchy.isDeclared(type)
        && CONTAINERS.stream().noneMatch(container -> hierarchy.maybeSubtype(type, container));
  }
}
