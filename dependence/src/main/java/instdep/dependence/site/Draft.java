package instdep.dependence.site;

import instdep.dependence.result.Site;
import java.util.List;
import java.util.function.Supplier;

/** A decided site that has not yet entered its dependences in the ledger. */
record Draft(Ruling ruling, Site.Shape shape, Supplier<String> proof, List<String> footprints) {
  Site finish(boolean inInitializer) {
    return ruling.finish(shape, proof, footprints, inInitializer);
  }

  /** Lower is better: fewer needs, then sequential, then unknown. */
  int rank() {
    return ruling.isPositive() ? ruling.needs().list().size() : ruling.isSequential() ? 1000 : 1001;
  }
}
