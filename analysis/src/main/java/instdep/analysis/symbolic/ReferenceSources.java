package instdep.analysis.symbolic;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Field;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Where a procedure may get a reference from, besides allocating it: the objects that these letters
 * lead to from these parameters and static fields when it starts, or anywhere if it is unknown.
 */
public record ReferenceSources(
    Set<Integer> parameters, Set<Field> statics, Set<Field> letters, boolean unknown) {
  static final ReferenceSources NONE = new ReferenceSources(Set.of(), Set.of(), Set.of(), false);
  static final ReferenceSources ANY = new ReferenceSources(Set.of(), Set.of(), Set.of(), true);

  /**
   * The sources of a reference that is fresh, unknown, or a path from what the procedure is given.
   */
  static ReferenceSources of(Ref reference) {
    Set<Field> letters = new LinkedHashSet<>();
    Ref at = reference;
    for (Ref base = at.base(); base != null; at = base, base = at.base()) {
      letters.addAll(
          at.shape() instanceof Ref.Reach reach
              ? reach.letters()
              : Set.of(((Ref.Held) at.shape()).place().field()));
    }
    if (at.shape() instanceof Ref.Parameter parameter) {
      return new ReferenceSources(Set.of(parameter.index()), Set.of(), letters, false);
    }
    if (at.shape() instanceof Ref.Held held) {
      return new ReferenceSources(Set.of(), Set.of(held.place().field()), letters, false);
    }
    return at == Ref.NULL || at.isFresh() ? NONE : ANY;
  }

  ReferenceSources union(ReferenceSources other) {
    ReferenceSources all =
        new ReferenceSources(
            union(parameters, other.parameters),
            union(statics, other.statics),
            union(letters, other.letters),
            false);
    return unknown
            || other.unknown
            || all.statics.size() + all.letters.size() > AnalysisBudgets.SOURCE_FIELDS
        ? ANY
        : all;
  }

  private static <T> Set<T> union(Set<T> a, Set<T> b) {
    if (b.isEmpty() || a.containsAll(b)) {
      return a;
    } else if (a.isEmpty()) {
      return b;
    }
    Set<T> all = new LinkedHashSet<>(a);
    all.addAll(b);
    return all;
  }
}
