package instdep.dependence.summary;

import instdep.analysis.symbolic.SymbolicValue;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Keeps apart the blocks of one matrix that a recursion finds from different inputs, as a source
 * and a target. No section that covered both would have bounds.
 */
final class Corners {
  /** For a statement, the inputs in the subscripts of its block. */
  private final Map<Origin, Set<Symbol>> inputs = new HashMap<>();

  /** Notes the blocks of a procedure's own accesses. */
  void add(List<Access> direct) {
    for (List<Access> shaped : AccessCompaction.byShape(direct).values()) {
      if (ReferencePaths.subscripts(shaped.get(0).place()).size() != 2) {
        continue;
      }
      List<Set<Symbol>> corners = shaped.stream().map(Corners::inputs).distinct().toList();
      if (corners.size() > 1 && areUnrelated(corners)) {
        shaped.forEach(access -> inputs.putIfAbsent(access.origins().get(0), inputs(access)));
      }
    }
  }

  private static Set<Symbol> inputs(Access access) {
    Set<Symbol> found = new HashSet<>();
    for (Term subscript : ReferencePaths.subscripts(access.place())) {
      subscript.forEachSymbol(found::add);
    }
    found.removeIf(symbol -> SymbolicValue.of(symbol).birth() > 0);
    return found;
  }

  private static boolean areUnrelated(List<Set<Symbol>> corners) {
    Set<Symbol> seen = new HashSet<>();
    return corners.stream()
        .allMatch(corner -> Collections.disjoint(seen, corner) && seen.addAll(corner));
  }

  /** The accesses that one section is to cover, under a key that is the same in every round. */
  Map<Object, List<Access>> groups(List<Access> accesses) {
    Map<Object, List<Access>> groups = new LinkedHashMap<>();
    AccessCompaction.byShape(accesses)
        .forEach(
            (shape, shaped) -> {
              for (Access access : shaped) {
                Set<Symbol> corner = inputs.getOrDefault(access.origins().get(0), Set.of());
                groups
                    .computeIfAbsent(List.of(shape, corner), key -> new ArrayList<>())
                    .add(access);
              }
            });
    return groups;
  }
}
