package instdep.tracer.check;

import instdep.model.Procedure;
import instdep.tracer.run.Execution;
import instdep.tracer.run.ProbePoint;
import java.util.List;
import java.util.Set;

/** Observes one run on behalf of all the tests, and reports on it. */
public final class Check {
  private final Ledger ledger = new Ledger();
  private final SiteCheck sites;
  private final DependenceCheck dependences;
  private final WordCheck words;
  private final InvariantCheck invariants;

  /**
   * Prepares the tests. {@code letters} is the budget within which every control word is tested.
   */
  public Check(Claims claims, long letters) {
    Positions positions = new Positions(claims.program());
    Words spelling = new Words(claims.program(), positions);
    Set<Procedure> cutShort = claims.findings().cutShort();
    sites = new SiteCheck(claims.findings().sites(), spelling, ledger);
    dependences =
        new DependenceCheck(
            claims.findings().dependences(),
            claims.analysed().and(procedure -> !cutShort.contains(procedure)),
            positions,
            ledger);
    claims.program().procedures().stream()
        .filter(cutShort::contains)
        .forEach(
            procedure ->
                ledger.note(
                    procedure.span(),
                    "conflicts were not held against the dependences of "
                        + procedure.name()
                        + ", which are too many to list"));
    words = new WordCheck(positions, spelling, claims.instances(), ledger, letters);
    invariants = new InvariantCheck(claims.invariants(), ledger);
  }

  /** Those who must be told of the run. */
  public List<instdep.tracer.run.Observer> observers() {
    return List.of(sites, dependences, words, invariants);
  }

  /** The report, once the run has ended. */
  public Report report(String mainClass, Execution.Outcome outcome) {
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
