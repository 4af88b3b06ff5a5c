package instdep.api;

import instdep.analysis.shape.PassedShapes;
import instdep.analysis.shape.PassedShapes.Demand;
import instdep.dependence.ranking.NearMisses;
import instdep.dependence.result.Findings;
import instdep.dependence.result.Site.Calls;
import instdep.dependence.result.Site.Iterations;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Workers;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The verdicts and dependences of a {@link Codebase}. */
public final class Analysis {
  private final Codebase codebase;
  private final Findings findings;
  private final List<Site> sites;
  private final List<Dependence> dependences;

  private final @Nullable Profile profile;
  private final boolean hasAllWitnesses;
  private volatile @Nullable Ranking ranking;

  Analysis(Codebase codebase, Findings findings, AnalysisOptions options) {
    this.profile = options.profile();
    this.hasAllWitnesses = options.allWitnesses();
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
              ? new CallsSite(site, calls, own, codebase.program(), profile)
              : new LoopSite(site, (Iterations) site.shape(), own, profile));
    }
    dependences = List.copyOf(numbered);
    sites = List.copyOf(found);
  }

  Findings findings() {
    return findings;
  }

  @Nullable Profile profile() {
    return profile;
  }

  /**
   * Whether witnesses were sought at every site. If not, some that are unknown may be sequential.
   *
   * @see AnalysisOptions#withAllWitnesses
   */
  public boolean hasAllWitnesses() {
    return hasAllWitnesses;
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

  /** The calls of each method that has a pair of them among the sites. */
  public List<TaskGraph> taskGraphs() {
    Map<Method, List<CallsSite>> pairs = new LinkedHashMap<>();
    for (Site site : sites) {
      if (site instanceof CallsSite pair) {
        pairs.computeIfAbsent(pair.method(), method -> new ArrayList<>()).add(pair);
      }
    }
    return pairs.values().stream().map(TaskGraph::new).toList();
  }

  /**
   * The calls of a site's method or of a wrapper, from other methods, that are proved to meet one
   * of its needs of kind {@code TREE}. Until such a call returns, the need holds each time that it
   * leads to the site. Empty for the other kinds.
   */
  public List<SourceRange> callsThatMeet(Site site, Need need) {
    Demand demand = need.demand();
    if (demand == null) {
      return List.of();
    }
    var result = site.result();
    Stmt start =
        result.shape() instanceof Calls calls
            ? calls.first()
            : ((Iterations) result.shape()).loop();
    return Workers.call(
        () ->
            PassedShapes.calls(
                    codebase.instances().heap(),
                    codebase.program().hierarchy(),
                    result.procedure(),
                    start,
                    demand)
                .stream()
                .filter(call -> call.call().origin() == Stmt.Call.Origin.WRITTEN)
                .map(call -> new SourceRange(call.call().span()))
                .toList());
  }

  /** What is worth forking, and the near misses. It is computed at the first call. */
  public Ranking ranking() {
    Ranking known = ranking;
    if (known == null) {
      known = Workers.call(() -> new Ranking(this, NearMisses::isCandidate));
      ranking = known;
    }
    return known;
  }

  /**
   * A warning for each method that was asked for all its dependences and has too many to list, and
   * for a profile that is not of these sources.
   */
  public List<Diagnostic> warnings() {
    List<Diagnostic> warnings = new ArrayList<>();
    for (Procedure procedure : codebase.program().procedures()) {
      if (findings.cutShort().contains(procedure)) {
        Span span = procedure.span();
        warnings.add(
            warning(
                span.file().path(),
                span.line(),
                span.column(),
                "not all dependences of "
                    + procedure.name()
                    + " are listed, as they are too many; its verdicts stand"));
      }
    }
    if (profile != null && codebase.methods().stream().noneMatch(profile::covers)) {
      warnings.add(
          warning(profile.toString(), 0, 0, "no sample of the profile is in these sources"));
    }
    return List.copyOf(warnings);
  }

  private static Diagnostic warning(String file, int line, int column, String message) {
    return new Diagnostic(
        new instdep.model.Diagnostic(
            instdep.model.Diagnostic.Severity.WARNING, file, line, column, message));
  }

  /** The relation of each dependence, by id. This uses all cores, unlike asking them one by one. */
  public List<Relation> relations() {
    // Those of one method share most of their parts, for which two threads would wait in turn.
    Map<Method, List<Dependence>> byMethod =
        dependences.stream()
            .collect(
                Collectors.groupingBy(
                    each -> each.fork().method(), LinkedHashMap::new, Collectors.toList()));
    Workers.map(
        List.copyOf(byMethod.values()),
        group -> group.stream().map(Dependence::computeRelation).toList());
    return dependences.stream().map(Dependence::relation).toList();
  }
}
