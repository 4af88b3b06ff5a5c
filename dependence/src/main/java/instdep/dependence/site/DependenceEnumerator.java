package instdep.dependence.site;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.IterationRenaming;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.context.SiteWork;
import instdep.dependence.result.Dependence;
import instdep.dependence.summary.Access;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.Origin;
import instdep.dependence.summary.SideEffects;
import instdep.dependence.test.Cascade;
import instdep.dependence.witness.WitnessSearch;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;

/** Lists every dependence of a procedure that cannot be ruled out, at every fork. */
final class DependenceEnumerator {

  private final ProgramAnalyses analyses;
  private final Trace trace;
  private final DependenceTable dependenceTable;
  private final Map<Event, Boolean> opaque = new HashMap<>();
  private int searches;
  private int entries;
  private long pairs;

  DependenceEnumerator(ProgramAnalyses analyses, Trace trace, DependenceTable dependenceTable) {
    this.analyses = analyses;
    this.trace = trace;
    this.dependenceTable = dependenceTable;
  }

  /** Whether the list has stopped at its limit, of entries or of pairs of accesses. */
  boolean isFull() {
    return entries >= Budgets.LISTED || pairs > Budgets.LISTED_PAIRS;
  }

  /** Lists the dependences between the iterations of a loop. */
  void carried(LoopSummary run) {
    if (isFull()) {
      return;
    }
    ForkContext forkContext = new ForkContext(analyses, trace, run.loop(), run.entry());
    IterationRenaming later = new IterationRenaming(forkContext.table(), run.start());
    List<Event> events =
        trace.events(run).stream()
            .filter(
                event ->
                    run.loop().kind() != Stmt.Loop.Kind.HIDDEN
                        || event.action() instanceof Event.Invoke)
            .toList();
    AccessCollector collector =
        new AccessCollector(analyses.footprints(), trace, forkContext.view(), null);
    List<AccessInstance> accessInstances =
        events.stream()
            .flatMap(event -> accessInstances(forkContext, collector, event).stream())
            .toList();
    Dependence.Fork fork = new Dependence.Carried(trace.procedure(), run.loop());
    Cascade cascade = new Cascade(forkContext);
    list(
        cascade,
        new WitnessSearch(cascade, dependenceTable.confirmation()),
        new SiteWork(
            accessInstances,
            accessInstances.stream().map(accessInstance -> accessInstance.renamed(later)).toList(),
            collector,
            Formula.lt(run.counter(), later.term(run.counter())),
            run.end(),
            accessPair -> fork));
    for (Event source : events) {
      events.forEach(sink -> opaque(forkContext, collector, source, sink, fork));
    }
  }

  /** Lists the dependences between statements in one iteration of the loops around both. */
  void sequenced() {
    if (trace.events().isEmpty() || isFull()) {
      return;
    }
    ForkContext forkContext =
        new ForkContext(analyses, trace, trace.procedure().body().get(0), Trace.START);
    AccessCollector collector =
        new AccessCollector(analyses.footprints(), trace, forkContext.view(), null);
    Cascade cascade = new Cascade(forkContext);
    WitnessSearch witnesses = new WitnessSearch(cascade, dependenceTable.confirmation());
    Map<Event, List<AccessInstance>> accessInstances = new HashMap<>();
    trace
        .events()
        .forEach(
            event -> accessInstances.put(event, accessInstances(forkContext, collector, event)));
    for (Event sink : trace.events()) {
      Map<LoopSummary, List<AccessInstance>> renamed = new HashMap<>();
      List<AccessInstance> own = accessInstances.getOrDefault(sink, List.of());
      for (Event source : trace.events()) {
        if (source.time() < sink.time()
            && sink.mayFollow(source)
            && source.statement().label() != sink.statement().label()
            && !isFull()) {
          // What the sink knows of a finished loop is about its last iteration, not the source's.
          List<AccessInstance> later =
              source.point().loops().stream()
                  .filter(loop -> !loop.contains(sink.time()))
                  .findFirst()
                  .map(
                      finished ->
                          renamed.computeIfAbsent(
                              finished,
                              loop -> {
                                IterationRenaming renaming =
                                    new IterationRenaming(forkContext.table(), loop.start());
                                return own.stream()
                                    .map(accessInstance -> accessInstance.renamed(renaming))
                                    .toList();
                              }))
                  .orElse(own);
          Dependence.Fork fork =
              new Dependence.Sequenced(trace.procedure(), source.statement(), sink.statement());
          list(
              cascade,
              witnesses,
              new SiteWork(
                  accessInstances.getOrDefault(source, List.of()),
                  later,
                  collector,
                  Formula.TRUE,
                  sink.time(),
                  accessPair -> fork));
          opaque(forkContext, collector, source, sink, fork);
        }
      }
    }
  }

  /** The event's accesses, also those to the objects that its callees allocate. */
  private List<AccessInstance> accessInstances(
      ForkContext forkContext, AccessCollector collector, Event event) {
    List<AccessInstance> accessInstances =
        new ArrayList<>(forkContext.accessInstances(collector, event));
    for (Procedure target :
        event.action() instanceof Event.Invoke invoke
                && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER
            ? invoke.targets()
            : List.<Procedure>of()) {
      for (Access access : analyses.footprints().of(target).own()) {
        Ref base = Objects.requireNonNull(access.place().base());
        Ref fresh =
            forkContext
                .table()
                .reference(
                    Ref.Fresh.SOME, base.name(), base.type(), base.pointsToSet(), event.time());
        AccessPath place =
            access.place() instanceof AccessPath.Element element
                ? new AccessPath.Element(
                    fresh, forkContext.table().exact("*", event.time()), element.container())
                : access.place().on(fresh);
        accessInstances.add(
            new AccessInstance(
                event, access.with(place, List.of()), forkContext.view(), null, null));
      }
    }
    return accessInstances;
  }

  private void list(Cascade cascade, WitnessSearch witnesses, SiteWork work) {
    pairs += (long) work.earlier().size() * work.later().size();
    for (AccessPair accessPair : isFull() ? List.<AccessPair>of() : work.accessPairs()) {
      if (isFull() || cascade.isIndependent(accessPair)) {
        continue;
      }
      Dependence.Fork fork = work.fork().apply(accessPair);
      for (Origin source : accessPair.first().access().origins()) {
        for (Origin sink : accessPair.second().access().origins()) {
          if (!dependenceTable.has(accessPair.kind(), fork, source, sink)
              && entries++ < Budgets.LISTED) {
            WitnessSearch.Found found =
                searches++ < Budgets.LISTED_WITNESSES
                    ? witnesses.find(
                        accessPair, List.of(source), List.of(sink), Budgets.LISTED_ATTEMPTS)
                    : null;
            dependenceTable.enter(
                accessPair.kind(),
                cascade.forkContext().names().storage(accessPair.first().place()),
                fork,
                source,
                sink,
                found == null ? null : found.witness());
          }
        }
      }
    }
  }

  /** Code that is not understood, or not given, may depend on anything. */
  private void opaque(
      ForkContext forkContext,
      AccessCollector collector,
      Event source,
      Event sink,
      Dependence.Fork fork) {
    Predicate<Event> unknown =
        event -> {
          SideEffects sideEffects = forkContext.sideEffects(collector, event);
          return !sideEffects.unknownEffects().isEmpty() || !sideEffects.callbacks().isEmpty();
        };
    boolean writes = opaque.computeIfAbsent(source, unknown::test);
    if ((writes || opaque.computeIfAbsent(sink, unknown::test)) && entries++ < Budgets.LISTED) {
      Dependence.Kind kind =
          source.statement() instanceof Stmt.Load
              ? Dependence.Kind.ANTI
              : sink.statement() instanceof Stmt.Store
                  ? Dependence.Kind.OUTPUT
                  : Dependence.Kind.FLOW;
      dependenceTable.enter(
          kind,
          "what unknown code can reach",
          fork,
          new Origin(trace.procedure(), source.statement()),
          new Origin(trace.procedure(), sink.statement()),
          null);
    }
  }
}
