package instdep.dependence.site;

import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.SymbolTable;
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
final class Kinds {
  private final SymbolTable table;
  private final Map<Object, Integer> numbers = new HashMap<>();
  private final List<Place> samples = new ArrayList<>();
  private final Map<Integer, BitSet> overlapping = new HashMap<>();

  Kinds(SymbolTable table) {
    this.table = table;
  }

  int of(Place place) {
    Object key =
        place instanceof Place.Element element
            ? List.of(element.container(), element.base().referents())
            : place.field();
    return numbers.computeIfAbsent(
        key,
        unused -> {
          samples.add(place);
          return samples.size() - 1;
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
    if (samples.get(kind) instanceof Place.Element cell) {
      for (int i = 0; i < samples.size(); i++) {
        if (samples.get(i) instanceof Place.Element other && mayOverlap(cell, other)) {
          found.set(i);
        }
      }
    }
    return found;
  }

  private boolean mayOverlap(Place.Element a, Place.Element b) {
    return table.aliasing().mayShareCells(a.container(), b.container())
        && table.heap().mayAlias(a.base().referents(), b.base().referents());
  }
}
