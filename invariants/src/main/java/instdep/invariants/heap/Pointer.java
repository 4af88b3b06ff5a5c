package instdep.invariants.heap;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A variable, result, field or element slot in the graph along which referents propagate. */
final class Pointer {
  /** The sites that have arrived, {@link Site#OUTSIDE} among them. */
  final List<Site> sites = new ArrayList<>(0);

  /** What to do with each site that arrives. */
  final List<Consumer<Site>> listeners = new ArrayList<>(0);

  /** How many of the sites the listeners have been told. */
  int announced;

  boolean outside;

  Referents referents() {
    return Referents.of(sites);
  }
}
