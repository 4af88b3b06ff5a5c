package instdep.dependence.site;

import instdep.dependence.result.Site;
import java.util.List;
import java.util.function.Supplier;

/** A decided site that has not yet entered its dependences in the table. */
record PendingSite(
    VerdictBuilder verdictBuilder,
    Site.Shape shape,
    Supplier<String> proof,
    Supplier<List<String>> footprints) {
  Site finish(boolean inInitializer) {
    return verdictBuilder.finish(shape, proof, footprints, inInitializer);
  }

  /** Lower is better: fewer needs, then sequential, then unknown. */
  int rank() {
    return verdictBuilder.isPositive()
        ? verdictBuilder.needs().list().size()
        : verdictBuilder.isSequential() ? 1000 : 1001;
  }
}
