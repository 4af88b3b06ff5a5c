package instdep.dependence.result;

import instdep.model.Procedure;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The sites in source order, and the dependences, among them those that the sites name.
 *
 * @param soleObstacle for a site that is not proved, the one thing in its way, if there is just one
 * @param withWitnesses the same findings, with the sites of some procedures decided in full
 */
public record Findings(
    List<Site> sites,
    List<Dependence> dependences,
    Set<Procedure> cutShort,
    Function<Site, Optional<String>> soleObstacle,
    Function<Set<Procedure>, Findings> withWitnesses) {
  /** Findings that know of no near miss. */
  public Findings(List<Site> sites, List<Dependence> dependences, Set<Procedure> cutShort) {
    this(
        sites,
        dependences,
        cutShort,
        site -> Optional.empty(),
        procedures -> new Findings(sites, dependences, cutShort));
  }

  /** The same, where no procedure's list of dependences was cut short. */
  public Findings(List<Site> sites, List<Dependence> dependences) {
    this(sites, dependences, Set.of());
  }
}
