package instdep.invariants.symbolic;

import instdep.invariants.logic.Formula;
import instdep.model.Field;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What a call leaves behind, in the callee's terms.
 *
 * @param result the value returned: a term, or a reference if that is always the same one
 * @param ensures what holds of the inputs and the result on return
 * @param donors where a returned reference may come from
 * @param stores the certain changes to memory, oldest first
 * @param storesOnly whether they are all that it changes in the objects that it is given
 * @param links where the references that it stores may come from, by field
 * @param storesAnything whether it may store any reference anywhere
 * @param indexParameters the parameters that feed subscripts, loop bounds or recursion
 */
public record Outcome(
    @Nullable Value result,
    Formula ensures,
    Donors donors,
    List<Memory.Change> stores,
    boolean storesOnly,
    Map<Field, Donors> links,
    boolean storesAnything,
    IntPredicate indexParameters) {
  /** Promises nothing. */
  static final Outcome UNKNOWN =
      new Outcome(null, Formula.TRUE, Donors.ANY, List.of(), false, Map.of(), true, index -> true);

  /** What a class initializer leaves where other classes can see it is not followed. */
  static final Outcome INITIALIZER =
      new Outcome(
          null, Formula.TRUE, Donors.NONE, List.of(), false, Map.of(), false, index -> false);

  Donors links(Field letter) {
    return storesAnything ? Donors.ANY : links.getOrDefault(letter, Donors.NONE);
  }
}
