package instdep.invariants.contents;

import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Reads facts about permutations off the multiset equations. */
final class Permutations {
  private Permutations() {}

  /** What an array is a permutation of: its former self, or one or two prefixes of the others. */
  static List<ContentFact> find(ScalarNames names, Ref array, List<Ref> arrays) {
    ContentState state = names.state;
    List<ContentFact> facts = new ArrayList<>();

    boolean written = state.relations.contains(Series.sloped(array, 1));
    if (written && state.multisets.isPermuted(state.zone, array)) {
      facts.add(new ContentFact.Permuted(Objects.requireNonNull(names.arrays().get(array))));
    }
    Map<Term, Fragment> parts = new LinkedHashMap<>();
    arrays.stream()
        .filter(other -> !other.equals(array))
        .forEach(other -> parts.putAll(prefixes(names, other)));
    Map<Fragment, List<Fragment>> found = new LinkedHashMap<>();
    prefixes(names, array)
        .forEach(
            (bag, prefix) ->
                parts.forEach(
                    (partBag, part) -> {
                      Fragment rest = parts.get(bag.minus(partBag));
                      if (bag.equals(partBag)
                          && part.series.array().length.compareTo(array.length) < 0
                          && !isCopy(state, prefix, part.series.array())) {
                        found.putIfAbsent(prefix, List.of(part));
                      } else if (rest != null && !rest.series.equals(part.series)) {
                        found.putIfAbsent(prefix, List.of(part, rest));
                      }
                    }));
    found.forEach(
        (prefix, equal) -> {
          if (names.mayHaveTwoCells(prefix)
              && found.keySet().stream().noneMatch(other -> names.isInside(prefix, other))) {
            facts.add(
                new ContentFact.SameValues(
                    names.spell(prefix), equal.stream().map(names::spell).toList()));
          }
        });
    return facts;
  }

  private static boolean isCopy(ContentState state, Fragment slice, Ref original) {
    return new SliceDiagram(state, Series.between(slice.series.array(), original, 0))
        .range(slice.from, slice.to)
        .isConstant();
  }

  /** The prefixes of an array by their multisets. */
  private static Map<Term, Fragment> prefixes(ScalarNames names, Ref array) {
    Map<Term, Fragment> prefixes = new LinkedHashMap<>();
    for (Fragment slice : names.slices(Series.cells(array))) {
      Term bag =
          slice.from.equals(OffsetScalar.ZERO)
              ? names.state.multisets.find(
                  names.state.zone, new MultisetEqualities.Prefix(array, slice.to))
              : null;
      if (bag != null && !bag.isConstant()) {
        prefixes.putIfAbsent(bag, slice);
      }
    }
    return prefixes;
  }
}
