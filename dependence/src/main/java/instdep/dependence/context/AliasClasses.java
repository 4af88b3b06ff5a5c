package instdep.dependence.context;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.SymbolTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Numbers the kinds of storage that one procedure touches: a field, or the elements of the
 * containers of one type and from some allocations. Two accesses can meet only if their kinds
 * overlap.
 */
final class AliasClasses {
  private final SymbolTable table;
  private final Map<Object, Integer> numbers = new HashMap<>();
  private final List<AccessPath> symbolicPaths = new ArrayList<>();
  private final Map<Integer, BitSet> overlapping = new HashMap<>();

  AliasClasses(SymbolTable table) {
    this.table = table;
  }

  int of(AccessPath place) {
    Object key =
        place instanceof AccessPath.Element element
            ? List.of(element.container(), element.base().pointsToSet())
            : place.field();
    return numbers.computeIfAbsent(
        key,
        unused -> {
          symbolicPaths.add(place);
          return symbolicPaths.size() - 1;
        });
  }

  /** The kinds that overlap one of the given. Ask only once all are numbered. */
  BitSet overlapping(BitSet kinds) {
    BitSet all = new BitSet();
    kinds.stream().forEach(kind -> all.or(overlapping.computeIfAbsent(kind, this::overlapping)));
    return all;
  }

  private BitSet overlapping(int kind) {
    BitSet found = new BitSet();
    found.set(kind);
    if (symbolicPaths.get(kind) instanceof AccessPath.Element cell) {
      for (int i = 0; i < symbolicPaths.size(); i++) {
        if (symbolicPaths.get(i) instanceof AccessPath.Element other && mayOverlap(cell, other)) {
          found.set(i);
        }
      }
    }
    return found;
  }

  private boolean mayOverlap(AccessPath.Element a, AccessPath.Element b) {
    return table.aliasing().mayShareCells(a.container(), b.container())
        && table.heap().mayAlias(a.base().pointsToSet(), b.base().pointsToSet());
  }
}
