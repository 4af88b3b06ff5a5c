package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.LiveVariables;
import instdep.dependence.context.ModRefSummaries;
import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.need.ReceiverNeeds;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Findings;
import instdep.dependence.result.Site;
import instdep.dependence.result.Verdict;
import instdep.dependence.summary.Footprints;
import instdep.model.Label;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds and decides all the sites of one procedure. */
public final class ProcedureSites {
  /** In a method with at most so many calls, the light ones are paired if two others are. */
  private static final int FEW_CALLS = 6;

  private final ProgramAnalyses analyses;
  private final Procedure procedure;
  private final boolean inInitializer;
  private final DependenceTable dependenceTable;
  private final LiveVariables locals;
  private final IdentityHashMap<Trace, MustConflicts> mustConflicts = new IdentityHashMap<>();
  private final Map<Set<String>, Trace> conservativeTraces = new HashMap<>();

  private ProcedureSites(ProgramAnalyses analyses, Procedure procedure, boolean inInitializer) {
    this.analyses = analyses;
    this.procedure = procedure;
    this.inInitializer = inInitializer;
    this.dependenceTable = new DependenceTable(analyses, procedure);
    this.locals = new LiveVariables(analyses.heap().defUse(procedure));
  }

  /**
   * The procedure's sites, with the dependences that explain them, or with all its dependences.
   *
   * @param paired the calls that may be in sites
   */
  public static Findings of(
      ProgramAnalyses analyses,
      Procedure procedure,
      boolean inInitializer,
      boolean allDependences,
      Predicate<Stmt> paired) {
    ProcedureSites sites = new ProcedureSites(analyses, procedure, inInitializer);
    Trace trace = analyses.evaluation().trace(procedure);
    return trace == null
        ? new Findings(sites.undecided(), List.of())
        : sites.decide(trace, allDependences, paired);
  }

  /** Whether the text has a loop or two calls to pair; if not, it need not even be evaluated. */
  public static boolean mayHaveSites(
      ProgramAnalyses analyses, Procedure procedure, Predicate<Stmt> paired) {
    if (!analyses.footprints().mayRepeat(procedure)) {
      return false;
    }
    List<Stmt> statements = new ArrayList<>();
    Stmt.walk(procedure.body(), statements::add);
    return statements.stream()
            .anyMatch(
                each -> each instanceof Stmt.Loop loop && loop.kind() != Stmt.Loop.Kind.HIDDEN)
        || statements.stream()
                .filter(
                    each ->
                        each instanceof Stmt.Call call && call.origin() == Stmt.Call.Origin.WRITTEN)
                .filter(paired)
                .count()
            > 1;
  }

  /** Decides one site again, by other analyses. */
  public static Site again(ProgramAnalyses analyses, Site site) {
    ProcedureSites sites = new ProcedureSites(analyses, site.procedure(), site.inInitializer());
    Trace trace = analyses.evaluation().trace(site.procedure());
    if (trace == null) {
      return site;
    }
    if (site.shape() instanceof Site.Calls pair) {
      MustConflicts conflicts = sites.mustConflicts(trace);
      Event first = Objects.requireNonNull(conflicts.modRefs().event(pair.first()));
      Event second = Objects.requireNonNull(conflicts.modRefs().event(pair.second()));
      return sites
          .calls(new CallSites.Task(conflicts, first, List.of(second), Budgets.AMPLE_SHARE))
          .stream()
          .findFirst()
          .orElse(site);
    }
    List<Label> loops = trace.loops().stream().map(run -> run.loop().label()).toList();
    return sites.loop(trace, loops.indexOf(((Site.Iterations) site.shape()).loop().label()));
  }

  private List<Site> undecided() {
    List<Site> sites = new ArrayList<>();
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Loop loop && loop.kind() != Stmt.Loop.Kind.HIDDEN) {
            sites.add(overflowed(new Site.Iterations(loop, List.of())));
          }
        });
    return sites;
  }

  private Site overflowed(Site.Shape shape) {
    String cause = "constants too large to reason about";
    return new Site(
        procedure,
        shape,
        Verdict.UNKNOWN,
        List.of(),
        "nothing can be proved at line " + shape.position().line() + " because of " + cause,
        cause,
        Decider.NONE,
        List.of(),
        List.of(),
        false,
        List.of(),
        1,
        inInitializer);
  }

  private Findings decide(Trace trace, boolean allDependences, Predicate<Stmt> paired) {
    List<Site> sites = new ArrayList<>();
    List<LoopSummary> unproved = new ArrayList<>();
    for (int i = 0; i < trace.loops().size(); i++) {
      LoopSummary run = trace.loops().get(i);
      Site site = run.loop().kind() == Stmt.Loop.Kind.HIDDEN ? null : loop(trace, i);
      if (site != null) {
        sites.add(site);
      }
      if (site == null || site.verdict() != Verdict.PARALLEL || !run.cells().isEmpty()) {
        unproved.add(run);
      }
    }
    Predicate<Event> isPaired = event -> paired.test(event.statement());
    boolean hasPair = trace.events().stream().filter(isPaired).skip(1).findAny().isPresent();
    List<Event> calls = hasPair ? work(trace) : List.of();
    // Beside two that are paired, a few others are cheap, and show what must wait for the two.
    Predicate<Event> isListed = calls.size() <= FEW_CALLS ? event -> true : isPaired;
    for (Event first : calls.stream().filter(isListed).toList()) {
      List<Event> seconds =
          calls.stream()
              .dropWhile(second -> second.time() <= first.time())
              .filter(
                  second ->
                      second.mayFollow(first) && second.point().loop() == first.point().loop())
              .limit(calls.size() > Budgets.CALLS ? Budgets.PARTNERS : Budgets.CALLS)
              .filter(isListed)
              .toList();
      sites.addAll(
          seconds.isEmpty()
              ? List.of()
              : calls(
                  new CallSites.Task(
                      mustConflicts(trace), first, seconds, Budgets.PER_METHOD / calls.size())));
    }
    if (allDependences) {
      DependenceEnumerator enumerator = new DependenceEnumerator(analyses, trace, dependenceTable);
      try {
        unproved.forEach(enumerator::carried);
        enumerator.sequenced();
        return new Findings(
            sites,
            dependenceTable.dependences(),
            enumerator.isFull() ? Set.of(procedure) : Set.of());
      } catch (ArithmeticException overflow) {
        // The dependences listed so far stand, and no verdict rests on the list.
        return new Findings(sites, dependenceTable.dependences(), Set.of(procedure));
      }
    }
    return new Findings(sites, dependenceTable.dependences());
  }

  /** The calls in the text that reach a loop or a recursion; none if there is just one. */
  private List<Event> work(Trace trace) {
    Footprints footprints = analyses.footprints();
    List<Event> likely =
        trace.events().stream().filter(event -> calls(event, footprints::mayRepeat)).toList();
    return likely.size() < 2
        ? List.of()
        : likely.stream()
            .filter(
                event -> calls(event, target -> footprints.of(target).sideEffects().depth() > 0))
            .toList();
  }

  private static boolean calls(Event event, Predicate<Procedure> target) {
    return event.action() instanceof Event.Invoke invoke
        && invoke.call().origin() == Stmt.Call.Origin.WRITTEN
        && invoke.targets().stream().anyMatch(target);
  }

  private Site loop(Trace trace, int index) {
    LoopSummary run = trace.loops().get(index);
    try {
      PendingSite pending = decideLoop(trace, run);
      Trace conservative =
          conservative(
              pending, trace, run.entry().loops().isEmpty() ? run.end() : run.entry().horizon());
      return (conservative == null
              ? pending
              : decideLoop(conservative, conservative.loops().get(index)))
          .finish(inInitializer);
    } catch (ArithmeticException overflow) {
      return overflowed(new Site.Iterations(run.loop(), List.of()));
    }
  }

  /** A loop that is not proved is tried again with needs on the receivers of its calls. */
  private PendingSite decideLoop(Trace trace, LoopSummary run) {
    PendingSite pending =
        new LoopSite(analyses, trace, run, locals, dependenceTable, ReceiverNeeds.NONE).decide();
    VerdictBuilder verdict = pending.verdictBuilder();
    if (verdict.isPositive() || verdict.isOrderedByItself() || run.entry().caught()) {
      return pending;
    }
    for (ReceiverNeeds receivers :
        ReceiverNeeds.candidates(verdict.forkContext(), trace.events(run))) {
      PendingSite again =
          new LoopSite(analyses, trace, run, locals, dependenceTable, receivers).decide();
      if (again.verdictBuilder().isPositive()) {
        return again;
      }
    }
    return pending;
  }

  private List<Site> calls(CallSites.Task task) {
    Trace trace = task.modRefs().trace();
    Event first = task.first();
    List<Event> seconds = task.seconds();
    try {
      List<Site> sites = new ArrayList<>();
      for (PendingSite pending : CallSites.decide(analyses, task, dependenceTable)) {
        Event second =
            Objects.requireNonNull(task.modRefs().event(((Site.Calls) pending.shape()).second()));
        Trace conservative = conservative(pending, trace, second.point().horizon());
        Event conservativeFirst =
            conservative == null
                ? null
                : mustConflicts(conservative).modRefs().event(first.statement());
        Event conservativeSecond =
            conservative == null
                ? null
                : mustConflicts(conservative).modRefs().event(second.statement());
        List<PendingSite> again =
            conservative == null || conservativeFirst == null || conservativeSecond == null
                ? List.of()
                : CallSites.decide(
                    analyses,
                    new CallSites.Task(
                        mustConflicts(conservative),
                        conservativeFirst,
                        List.of(conservativeSecond),
                        task.share() / seconds.size()),
                    dependenceTable);
        sites.add((again.isEmpty() ? pending : again.get(0)).finish(inInitializer));
      }
      return sites;
    } catch (ArithmeticException overflow) {
      return seconds.stream()
          .map(
              second ->
                  overflowed(
                      new Site.Calls(
                          (Stmt.Call) first.statement(),
                          (Stmt.Call) second.statement(),
                          List.of())))
          .toList();
    }
  }

  private MustConflicts mustConflicts(Trace trace) {
    return mustConflicts.computeIfAbsent(
        trace,
        key ->
            new MustConflicts(new ModRefSummaries(analyses, key), dependenceTable.confirmation()));
  }

  /**
   * The trace to decide by again, if any. The usual one takes all callbacks to write nothing, but a
   * proof may rely on that only for those among its needs.
   */
  private @Nullable Trace conservative(PendingSite pending, Trace trace, int until) {
    Set<String> needed = pending.verdictBuilder().sideEffects().callbacks().keySet();
    if (!pending.verdictBuilder().isPositive()
        || needed.containsAll(analyses.evaluation().callbacks(trace, until))) {
      return null;
    }
    return conservativeTraces.computeIfAbsent(
        needed, trusted -> analyses.evaluation().trace(procedure, trusted));
  }
}
