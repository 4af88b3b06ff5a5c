package instdep.invariants.symbolic;

import instdep.model.Field;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Where a procedure may get a reference from, besides allocating it: the objects that these letters
 * lead to from these parameters and static fields when it starts, or anywhere if it is unknown.
 */
public record Donors(
    Set<Integer> parameters, Set<Field> statics, Set<Field> letters, boolean unknown) {
  static final Donors NONE = new Donors(Set.of(), Set.of(), Set.of(), false);
  static final Donors ANY = new Donors(Set.of(), Set.of(), Set.of(), true);

  private static final int MAX_FIELDS = 12;

  /**
   * The donors of a reference that is fresh, unknown, or a path from what the procedure is given.
   */
  static Donors of(Ref reference) {
    Set<Field> letters = new LinkedHashSet<>();
    Ref at = reference;
    for (Ref base = at.base(); base != null; at = base, base = at.base()) {
      letters.addAll(
          at.shape() instanceof Ref.Reach reach
              ? reach.letters()
              : Set.of(((Ref.Held) at.shape()).place().field()));
    }
    if (at.shape() instanceof Ref.Parameter parameter) {
      return new Donors(Set.of(parameter.index()), Set.of(), letters, false);
    }
    if (at.shape() instanceof Ref.Held held) {
      return new Donors(Set.of(), Set.of(held.place().field()), letters, false);
    }
    return at == Ref.NULL || at.isFresh() ? NONE : ANY;
  }

  Donors union(Donors other) {
    Donors all =
        new Donors(
            union(parameters, other.parameters),
            union(statics, other.statics),
            union(letters, other.letters),
            false);
    return unknown || other.unknown || all.statics.size() + all.letters.size() > MAX_FIELDS
        ? ANY
        : all;
  }

  private static <T> Set<T> union(Set<T> a, Set<T> b) {
    Set<T> all = new LinkedHashSet<>(a);
    all.addAll(b);
    return all;
  }
}
