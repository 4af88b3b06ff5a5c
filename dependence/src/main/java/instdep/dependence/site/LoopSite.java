package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.IterationRenaming;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.LiveVariables;
import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.context.ReachableObjects;
import instdep.dependence.context.ScatteredUpdates;
import instdep.dependence.context.SiteWork;
import instdep.dependence.need.FailureOutput;
import instdep.dependence.need.LastValues;
import instdep.dependence.need.ReceiverNeeds;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Need;
import instdep.dependence.result.Site;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.SideEffects;
import instdep.dependence.test.Cascade;
import instdep.dependence.witness.WitnessSearch;
import instdep.dependence.wording.Reasons;
import instdep.dependence.wording.SectionText;
import instdep.model.Field;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Decides whether the iterations of one loop can run side by side. */
final class LoopSite {
  private final ForkContext forkContext;
  private final Trace trace;
  private final LoopSummary run;
  private final LiveVariables locals;
  private final VerdictBuilder verdictBuilder;
  private final Cascade cascade;
  private final WitnessSearch witnesses;
  private final CarriedDependences carried;
  private final HeapView view;
  private final IterationRenaming later;
  private final Dependence.Fork fork;
  private final List<Event> events;
  private final AccessCollector collector;

  /** Whether only a proof is sought, as the first attempt has sought witnesses. */
  private final boolean isRetry;

  LoopSite(
      ProgramAnalyses analyses,
      Trace trace,
      LoopSummary run,
      LiveVariables locals,
      DependenceTable dependenceTable,
      ReceiverNeeds receivers) {
    this.forkContext = new ForkContext(analyses, trace, run.loop(), run.entry());
    this.trace = trace;
    this.run = run;
    this.locals = locals;
    this.verdictBuilder = new VerdictBuilder(forkContext, dependenceTable);
    this.cascade = new Cascade(forkContext);
    this.witnesses = new WitnessSearch(cascade, dependenceTable.confirmation());
    this.view =
        new HeapView(
            forkContext.table(),
            change -> change.cause() == run.loop() && change.time() == run.start());
    this.later = new IterationRenaming(forkContext.table(), run.start());
    this.fork = new Dependence.Carried(trace.procedure(), run.loop());
    this.carried = new CarriedDependences(forkContext, run.loop(), dependenceTable);
    this.events = trace.events(run);
    this.collector =
        forkContext
            .collector(view, events)
            .withoutFresh(run.start())
            .narrowing(receivers.targets());
    this.isRetry = !receivers.targets().isEmpty();
    receivers.needs().forEach(verdictBuilder.needs()::add);
  }

  PendingSite decide() {
    int outer = run.entry().loops().size();
    SideEffects sideEffects = SideEffects.NONE.nested(1);
    for (Event event : events) {
      SideEffects own = forkContext.sideEffects(collector, event);
      sideEffects =
          sideEffects.union(
              own.depth() == 0 ? own : own.nested(event.point().loops().size() - outer));
    }
    for (LoopSummary inner : trace.loops()) {
      sideEffects =
          sideEffects.union(
              SideEffects.NONE.nested(
                  run.contains(inner.start()) && inner.loop().kind() != Stmt.Loop.Kind.HIDDEN
                      ? inner.entry().loops().size() - outer + 1
                      : 0));
    }
    verdictBuilder.include(sideEffects);
    if (run.entry().facts().isDead()) {
      verdictBuilder.unknownReason(
          "a loop that never runs",
          "the loop at line " + run.loop().span().line() + " cannot be reached",
          null);
    }
    run.variables().forEach(this::variable);
    run.jumps().stream().filter(jump -> !jump.isLoopTest()).forEach(this::jump);
    verdictBuilder.concludeControl();
    LoopInductions inductions = new LoopInductions(forkContext, run);
    List<AccessInstance> accessInstances = List.of();
    if (isRetry ? verdictBuilder.isPositive() : !verdictBuilder.isSettled()) {
      accessInstances =
          withoutScattered(withoutFailureOutput(inductions.withoutSteps(accessInstances())));
      List<AccessInstance> next =
          accessInstances.stream().map(accessInstance -> accessInstance.renamed(later)).toList();
      new ConflictResolver(
              verdictBuilder,
              cascade,
              isRetry ? accessPair -> null : witnesses::find,
              new SiteWork(
                  accessInstances,
                  next,
                  collector,
                  Formula.lt(run.counter(), later.term(run.counter())),
                  run.end(),
                  accessPair -> fork))
          .settle(Stream::empty, event -> true);
    }
    if (!verdictBuilder.isSettled()) {
      tests();
    }
    if (run.entry().caught() && !events.isEmpty()) {
      Event risky = events.get(0);
      verdictBuilder.order(
          Decider.CONTROL,
          "the method catches what an iteration may throw, which decides whether later ones run",
          () -> carried.onCompletion(risky.statement()));
    } else if (run.entry().caught()) {
      verdictBuilder.unknownReason(
          "an exception that the method catches",
          "the method catches what the loop at line "
              + run.loop().span().line()
              + " may throw, and can see how far it got",
          null);
    }
    SectionText extents =
        new SectionText(
            forkContext, inductions.values(), symbol -> isInner(SymbolicValue.of(symbol)));
    List<AccessInstance> shown = accessInstances;
    return new PendingSite(
        verdictBuilder,
        new Site.Iterations(run.loop(), inductions.list(), inductions.endsAtNull()),
        () -> proof(extents, shown) + inductions.proviso(),
        verdictBuilder.isGivenUp() || (verdictBuilder.isSequential() && accessInstances.isEmpty())
            ? List::of
            : () -> extents.lines("an iteration", shown));
  }

  /** The accesses of one iteration that another can see, those that cover the same cells once. */
  private List<AccessInstance> accessInstances() {
    Map<Object, AccessInstance> distinct = new LinkedHashMap<>();
    for (Event event : events) {
      for (AccessInstance accessInstance : forkContext.accessInstances(collector, event)) {
        if (!accessInstance.access().isFreshSince(run.start())) {
          // Reads of one fixed field are alike wherever they stand, but for their part in an
          // update.
          boolean plain =
              !accessInstance.access().write()
                  && accessInstance.place().birth() < run.start()
                  && accessInstance.place().field().isFinal();
          distinct.putIfAbsent(plain ? accessInstance.place() : distinct.size(), accessInstance);
        }
      }
    }
    return List.copyOf(distinct.values());
  }

  private List<AccessInstance> withoutFailureOutput(List<AccessInstance> accessInstances) {
    Need need =
        verdictBuilder.hasUnknownReason()
            ? null
            : FailureOutput.of(forkContext, events, accessInstances);
    if (need == null) {
      return accessInstances;
    }
    verdictBuilder.needs().add(need);
    return accessInstances.stream().filter(access -> !FailureOutput.isOutput(access)).toList();
  }

  private List<AccessInstance> withoutScattered(List<AccessInstance> accessInstances) {
    List<AccessInstance> located =
        verdictBuilder.hasUnknownReason()
            ? accessInstances
            : ReachableObjects.inIteration(forkContext, events, accessInstances);
    if (located.stream().noneMatch(access -> ReachableObjects.isLost(access, forkContext))) {
      return located;
    }
    ScatteredUpdates scattered = new ScatteredUpdates(forkContext, collector, events);
    for (Field field : scattered.fields()) {
      if (!verdictBuilder.hasUnknownReason()
          && accessInstances.stream()
              .anyMatch(accessInstance -> accessInstance.place().field().equals(field))) {
        verdictBuilder.needs().add(scattered.need(field));
      }
    }
    return scattered.without(located);
  }

  /** Whether the quantity takes several values within one iteration. */
  private boolean isInner(SymbolicValue quantity) {
    if (quantity.birth() <= run.start()) {
      return false;
    }
    return quantity.operands().isEmpty()
        || quantity.operands().stream()
            .anyMatch(operand -> operand.mentions(symbol -> isInner(SymbolicValue.of(symbol))));
  }

  private String proof(SectionText extents, List<AccessInstance> accessInstances) {
    List<String> written = extents.ranges(accessInstances, false);
    List<String> shared =
        verdictBuilder.needs().list().stream()
            .map(
                need ->
                    need instanceof Need.Reduction reduction
                        ? reduction.variable()
                        : need instanceof Need.Privatize copy ? copy.variable() : "")
            .filter(name -> !name.isEmpty())
            .toList();
    if (!shared.isEmpty()) {
      return "the iterations share nothing that they write but " + Reasons.list(shared);
    }
    if (written.isEmpty()) {
      return "no iteration writes memory that another can reach";
    }
    return "an iteration writes "
        + Reasons.list(written)
        + (verdictBuilder.needs().list().isEmpty()
            ? ", which no other iteration touches"
            : ", which no other iteration touches once the needs are met");
  }

  /**
   * A local that is neither an induction variable, nor dead, nor an accumulator orders the loop.
   */
  private void variable(LoopSummary.Variable variable) {
    Var local = variable.parameter().variable();
    if (variable.isInduction() || verdictBuilder.isGivenUp() || !locals.isLive(local, run)) {
      return;
    }
    Stmt writer = LiveVariables.writer(run.loop(), local);
    Stmt reader = LiveVariables.reader(run.loop(), local);
    Need.Reduction reduction =
        forkContext.analyses().footprints().updates().ofLocal(trace, run, local);
    Need need = reduction != null ? reduction : LastValues.of(run, variable);
    boolean decides = need == null && !verdictBuilder.isSequential();
    Supplier<Dependence> dependence = () -> carried.onLocal(local, writer, reader, decides);
    if (need != null) {
      verdictBuilder.needs().add(need);
      verdictBuilder.removed(dependence);
    } else if (reader == null) {
      verdictBuilder.order(
          Decider.WITNESS,
          "iterations assign "
              + local.displayName()
              + " at line "
              + writer.span().line()
              + ", and its last value is used after the loop",
          dependence);
    } else {
      verdictBuilder.order(
          Decider.WITNESS,
          "one iteration assigns "
              + local.displayName()
              + " at line "
              + writer.span().line()
              + ", and the next reads it at line "
              + reader.span().line(),
          dependence);
    }
  }

  private void jump(LoopSummary.Jump jump) {
    if (!jump.point().facts().isDead()) {
      String text = jump.statement().span().text();
      String kind =
          jump.statement() instanceof Stmt.Return
              ? "return"
              : Stream.of("break", "continue", "return", "yield")
                  .filter(text::startsWith)
                  .findFirst()
                  .orElse("jump");
      verdictBuilder.order(
          Decider.CONTROL,
          "the "
              + kind
              + " at line "
              + jump.statement().span().line()
              + " decides whether later iterations run",
          () -> carried.onJump(jump));
    }
  }

  /** The number of iterations must be known without running them. */
  private void tests() {
    TripCount count = new TripCount(forkContext, run, events, collector);
    boolean counts = false;
    for (LoopSummary.Jump jump : run.jumps()) {
      Formula test = view.formula(jump.test());
      if (jump.isLoopTest()
          && test.mentions(symbol -> !count.isCounted(SymbolicValue.of(symbol)))) {
        if (verdictBuilder.sideEffects().unknownEffects().isEmpty()) {
          verdictBuilder.order(
              Decider.CONTROL,
              "the test at line "
                  + jump.statement().span().line()
                  + " depends on what each iteration finds, so it decides whether later ones run",
              () -> carried.onJump(jump));
        }
        return;
      }
      counts |=
          jump.isLoopTest() && (SymbolicValue.birth(test) >= run.start() || run.backEdge() == null);
    }
    if (!counts) {
      verdictBuilder.unknownReason(
          "a loop that does not count",
          "nothing that the loop at line " + run.loop().span().line() + " changes ends it",
          null);
    }
    if (count.callsMethod()
        && verdictBuilder.needs().list().stream()
            .anyMatch(
                need ->
                    (need instanceof Need.Privatize copy && !copy.isLocal())
                        || (need instanceof Need.Reduction reduction
                            && reduction.extent() != Need.Reduction.Extent.LOCAL))) {
      verdictBuilder.unknownReason(
          "a loop that does not count",
          "the test of the loop at line "
              + run.loop().span().line()
              + " may read what the iterations write",
          null);
    }
  }
}
