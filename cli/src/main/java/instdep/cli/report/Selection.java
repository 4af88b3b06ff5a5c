package instdep.cli.report;

import instdep.api.Analysis;
import instdep.api.Dependence;
import instdep.api.Finding;
import instdep.api.Site;
import instdep.api.Verdict;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The part of an analysis that a report shows: the sites with some verdicts. */
public record Selection(Analysis analysis, Set<Verdict> verdicts) {
  /** All of it. */
  public static Selection of(Analysis analysis) {
    return new Selection(analysis, Set.of(Verdict.values()));
  }

  /** The sites in source order, or with a profile by their share of it. */
  public List<Site> sites() {
    return analysis.sites().stream()
        .filter(site -> verdicts.contains(site.verdict()))
        .map(site -> Map.entry(site, -site.share().orElse(0)))
        .sorted(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Whether no verdict is left out. */
  public boolean isWhole() {
    return verdicts.size() == Verdict.values().length;
  }

  /** All the dependences, or under a filter those that the sites name. */
  public List<Dependence> dependences() {
    if (isWhole()) {
      return analysis.dependences();
    }
    Set<Dependence> named =
        sites().stream().flatMap(site -> site.dependences().stream()).collect(Collectors.toSet());
    return analysis.dependences().stream().filter(named::contains).toList();
  }

  List<Finding> worthForking() {
    return filter(analysis.ranking().worthForking());
  }

  List<Finding> nearMisses() {
    return filter(analysis.ranking().nearMisses());
  }

  private List<Finding> filter(List<Finding> findings) {
    return findings.stream().filter(finding -> verdicts.contains(finding.verdict())).toList();
  }
}
