package instdep.api;

import instdep.dependence.result.Findings;
import instdep.dependence.result.Site.Calls;
import instdep.dependence.result.Site.Iterations;
import instdep.model.Workers;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/** The verdicts and dependences of a {@link Codebase}. */
public final class Analysis {
  private final Codebase codebase;
  private final Findings findings;
  private final List<Site> sites;
  private final List<Dependence> dependences;

  Analysis(Codebase codebase, Findings findings) {
    this.codebase = codebase;
    this.findings = findings;
    IdentityHashMap<instdep.dependence.result.Dependence, Dependence> views =
        new IdentityHashMap<>();
    List<Dependence> numbered = new ArrayList<>();
    for (var dependence : findings.dependences()) {
      Dependence view = new Dependence(numbered.size(), dependence);
      numbered.add(view);
      views.put(dependence, view);
    }
    List<Site> found = new ArrayList<>();
    for (var site : findings.sites()) {
      List<Dependence> own =
          site.dependences().stream().map(d -> Objects.requireNonNull(views.get(d))).toList();
      found.add(
          site.shape() instanceof Calls calls
              ? new CallsSite(site, calls, own, codebase.program())
              : new LoopSite(site, (Iterations) site.shape(), own));
    }
    dependences = List.copyOf(numbered);
    sites = List.copyOf(found);
  }

  Findings findings() {
    return findings;
  }

  /** What was analysed, with its files and diagnostics. */
  public Codebase codebase() {
    return codebase;
  }

  /** The sites, file by file in source order. */
  public List<Site> sites() {
    return sites;
  }

  /** The dependences, among them all that the sites name. */
  public List<Dependence> dependences() {
    return dependences;
  }

  /** A warning for each method that was asked for all its dependences, and has too many to list. */
  public List<Diagnostic> warnings() {
    return codebase.program().procedures().stream()
        .filter(findings.cutShort()::contains)
        .map(
            procedure ->
                new Diagnostic(
                    new instdep.model.Diagnostic(
                        instdep.model.Diagnostic.Severity.WARNING,
                        procedure.span().file().path(),
                        procedure.span().line(),
                        procedure.span().column(),
                        "not all dependences of "
                            + procedure.name()
                            + " are listed, as they are too many; its verdicts stand")))
        .toList();
  }

  /** The relation of each dependence, by id. This uses all cores, unlike asking them one by one. */
  public List<Relation> relations() {
    return Workers.map(dependences, Dependence::computeRelation);
  }
}
