package instdep.tracer.check;

import instdep.api.Analysis;
import instdep.api.Diagnostic;
import instdep.api.Method;
import instdep.tracer.run.Execution;
import instdep.tracer.run.ProbePoint;
import java.util.List;

/** Observes one run on behalf of all the tests, and reports on it. */
public final class Check {
  private final Ledger ledger = new Ledger();
  private final SiteCheck sites;
  private final DependenceCheck dependences;
  private final RelationCheck relations;
  private final DefinitionCheck definitions;
  private final WordCheck words;
  private final InvariantCheck invariants;

  /**
   * Prepares the tests. {@code letters} is the budget within which every control word is tested.
   */
  public Check(Claims claims, long letters) {
    Analysis analysis = claims.analysis();
    Positions positions = new Positions(analysis.codebase());
    Words spelling = new Words(analysis.codebase(), positions);
    List<Diagnostic> warnings = analysis.warnings();
    List<Method> cutShort =
        analysis.codebase().methods().stream()
            .filter(method -> warnings.stream().anyMatch(at -> isAbout(at, method)))
            .toList();
    sites =
        new SiteCheck(
            analysis.sites().stream()
                .map(site -> new Watch(site, positions, spelling, ledger))
                .toList(),
            ledger);
    relations = new RelationCheck(analysis, positions, spelling, ledger);
    definitions =
        new DefinitionCheck(
            analysis.codebase().instances(),
            claims.analysed(),
            positions,
            spelling,
            ledger,
            letters);
    dependences =
        new DependenceCheck(
            analysis,
            claims.analysed().and(method -> !cutShort.contains(method)),
            positions,
            relations,
            ledger);
    for (Method method : cutShort) {
      ledger.note(
          positions.span(method.range()),
          "conflicts were not held against the dependences of "
              + method.name()
              + ", which are too many to list");
    }
    words = new WordCheck(positions, spelling, claims.instances(), ledger, letters);
    invariants = new InvariantCheck(claims.invariants(), ledger);
  }

  private static boolean isAbout(Diagnostic warning, Method method) {
    return warning.line() == method.range().line()
        && warning.column() == method.range().column()
        && warning.file().equals(method.range().file().path());
  }

  /** Those who must be told of the run. */
  public List<instdep.tracer.run.Observer> observers() {
    return List.of(sites, dependences, definitions, words, invariants);
  }

  /** The report, once the run has ended. */
  public Report report(String mainClass, Execution.Outcome outcome) {
    definitions.settle(null);
    for (ProbePoint call : outcome.unseen()) {
      ledger.note(
          call.span(), "what `" + call.span().excerpt() + "` reads and writes was not recorded");
    }
    if (outcome.otherThreads()) {
      ledger.note(null, "code ran on other threads, and was not recorded there");
    }
    Report.Counts counts =
        new Report.Counts(
            outcome.accesses(),
            words.instances,
            words.tested,
            words.bindings,
            dependences.conflicts(),
            relations.tested,
            definitions.tested,
            invariants.tested());
    return new Report(
        mainClass,
        outcome.ending(),
        counts,
        sites.results(),
        ledger.contradictions(),
        ledger.notes());
  }
}
