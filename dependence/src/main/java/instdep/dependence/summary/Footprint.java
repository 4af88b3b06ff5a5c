package instdep.dependence.summary;

import instdep.analysis.symbolic.Ref;
import instdep.model.Field;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What a procedure reads and writes, in terms of its parameters and of the heap when it starts.
 *
 * @param own the accesses to objects that it allocates, by type and points-to set alone; kept only
 *     to list all dependences
 * @param scattered the integer fields that it updates in objects that no known path leads to
 */
public record Footprint(
    List<Access> accesses, List<Access> own, SideEffects sideEffects, Set<Field> scattered) {
  Footprint(List<Access> accesses, List<Access> own, SideEffects sideEffects) {
    this(accesses, own, sideEffects, scattered(accesses));
  }

  /** Whether it writes nothing but what a reduction takes care of, such as status flags. */
  public boolean isPure() {
    for (Access access : accesses) {
      if (access.write() && access.update() == null) {
        return false;
      }
    }
    return sideEffects.unknownEffects().isEmpty();
  }

  private static Set<Field> scattered(List<Access> accesses) {

    Set<Field> scattered = new LinkedHashSet<>();
    for (Access access : accesses) {
      Ref base = access.place().base();
      Field field = access.place().field();
      if (base != null
          && field.type().isIntegral()
          && access.update() != null
          && !field.isHidden()
          && base.root().shape() == Ref.Plain.UNKNOWN) {
        scattered.add(field);
      }
    }
    return scattered.isEmpty() ? Set.of() : scattered;
  }
}
