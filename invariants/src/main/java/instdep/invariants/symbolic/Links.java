package instdep.invariants.symbolic;

import instdep.model.Field;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Where the references that a procedure stores may come from, by field.
 *
 * @param anything whether it may store any reference anywhere
 */
public record Links(Map<Field, Donors> byLetter, boolean anything) {
  static final Links NONE = new Links(Map.of(), false);
  static final Links ANY = new Links(Map.of(), true);

  Donors of(Field letter) {
    return anything ? Donors.ANY : byLetter.getOrDefault(letter, Donors.NONE);
  }

  Links union(Links other) {
    if (anything || other.anything) {
      return ANY;
    }
    Map<Field, Donors> both = new LinkedHashMap<>(byLetter);
    other.byLetter.forEach((letter, donors) -> both.merge(letter, donors, Donors::union));
    return new Links(both, false);
  }
}
