package instdep.analysis.symbolic;

import instdep.model.Field;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Where the references that a procedure stores may come from, by field.
 *
 * @param anything whether it may store any reference anywhere
 */
public record StoredReferences(Map<Field, ReferenceSources> byLetter, boolean anything) {
  static final StoredReferences NONE = new StoredReferences(Map.of(), false);
  static final StoredReferences ANY = new StoredReferences(Map.of(), true);

  ReferenceSources of(Field letter) {
    return anything ? ReferenceSources.ANY : byLetter.getOrDefault(letter, ReferenceSources.NONE);
  }

  StoredReferences union(StoredReferences other) {
    if (anything || other.anything) {
      return ANY;
    }
    Map<Field, ReferenceSources> both = new LinkedHashMap<>(byLetter);
    other.byLetter.forEach(
        (letter, referenceSources) ->
            both.merge(letter, referenceSources, ReferenceSources::union));
    return new StoredReferences(both, false);
  }
}
