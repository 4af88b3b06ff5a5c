package instdep.dependence.result;

import java.util.List;

/** The sites in source order, and the dependences, among them those that the sites name. */
public record Findings(List<Site> sites, List<Dependence> dependences) {}
