package instdep.dependence.result;

import instdep.model.Procedure;
import java.util.List;
import java.util.Set;

/** The sites in source order, and the dependences, among them those that the sites name. */
public record Findings(List<Site> sites, List<Dependence> dependences, Set<Procedure> cutShort) {
  /** Findings in which no procedure's list of dependences was cut short. */
  public Findings(List<Site> sites, List<Dependence> dependences) {
    this(sites, dependences, Set.of());
  }
}
