package instdep.dependence.region;

import instdep.analysis.heap.PointsToSet;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.IterationRenaming;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.MemoryVersion;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.context.SiteWork;
import instdep.dependence.region.RaceCheck.Overlap;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Need;
import instdep.dependence.site.DependenceTable;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.SideEffects;
import instdep.dependence.wording.Reasons;
import instdep.model.Concurrency;
import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a region apart into pieces of work that overlap in time, and has each checked. A task meets
 * what follows it up to the wait, and in a loop all of the later iterations.
 *
 * <p>As at any site, each side is first taken in the heap as if the other had not run. That holds
 * up to the first conflict, so where some conflicts are allowed, the other's changes stay in.
 */
final class RegionJudge {
  /** What all the checks of one region share. */
  record Setting(
      ProgramAnalyses analyses,
      ThreadSafety threadSafety,
      DependenceTable table,
      Evidence evidence,
      Publications publications,
      boolean isStream) {}

  private final Setting setting;
  private final Trace trace;
  private final Set<Event> tasks = new HashSet<>();

  RegionJudge(Setting setting, Trace trace) {
    this.setting = setting;
    this.trace = trace;
  }

  void stream(Concurrency.Pipeline pipeline, LoopSummary loop) {
    Map<Event, Integer> phases = new HashMap<>();
    for (int i = 0; i < pipeline.phases().size(); i++) {
      for (Event event : Lifetimes.events(trace, pipeline.phases().get(i))) {
        phases.put(event, i);
      }
    }
    tasks.addAll(phases.keySet());
    Set<Event> ordered = Set.copyOf(Lifetimes.events(trace, pipeline.ordered()));
    List<Event> events = trace.events(loop).stream().filter(tasks::contains).toList();
    BiFunction<Event, Event, Overlap> overlap =
        (a, b) ->
            ordered.contains(a) && ordered.contains(b)
                ? Overlap.NEVER
                : Objects.equals(phases.get(a), phases.get(b)) ? Overlap.TASKS : Overlap.PERHAPS;
    RaceCheck apart = across(loop, events, events, overlap, true);
    (apart.mayCommunicate() ? across(loop, events, events, overlap, false) : apart).run();
  }

  void tasks(List<Lifetimes.Task> region) {
    Map<Event, Lifetimes.Task> owners = new HashMap<>();
    region.forEach(task -> task.events().forEach(event -> owners.put(event, task)));
    tasks.addAll(owners.keySet());
    for (Lifetimes.Task task : region) {
      int until = Objects.requireNonNullElse(task.until(), Integer.MAX_VALUE);
      PossibleWaits waits = PossibleWaits.of(task, trace, event -> !tasks.contains(event));
      for (LoopSummary loop : task.loops()) {
        BiFunction<Event, Event, Overlap> carried =
            (own, other) ->
                waits.areIn(loop) ? Overlap.PERHAPS : overlap(task, owners.get(other), other);
        across(loop, task.events(), trace.events(loop), carried, false).run();
        handed(loop, task, trace.events(loop), carried).run();
      }
      BiFunction<Event, Event, Overlap> overlap =
          (own, other) ->
              waits.precede(other) ? Overlap.PERHAPS : overlap(task, owners.get(other), other);
      LoopSummary innermost =
          task.loops().isEmpty() ? null : task.loops().get(task.loops().size() - 1);
      List<Event> following =
          trace.events().stream()
              .filter(
                  event ->
                      event.time() > task.last().time()
                          && event.time() <= until
                          && event.mayFollow(task.last()))
              .toList();
      List<Event> beside =
          following.stream()
              .filter(event -> innermost == null || innermost.contains(event.time()))
              .toList();
      RaceCheck apart = beside(task, beside, overlap, true);
      (apart.mayCommunicate() ? beside(task, beside, overlap, false) : apart).run();
      for (LoopSummary loop : task.loops()) {
        List<Event> after =
            trace.events().stream()
                .filter(event -> event.time() > loop.end() && event.time() <= until)
                .filter(
                    event ->
                        task.loops().stream()
                            .filter(outer -> outer.start() < loop.start())
                            .allMatch(outer -> outer.contains(event.time())))
                .toList();
        afterLoop(loop, task, after, overlap);
      }
    }
  }

  /** Checks the tasks of all iterations against the code that follows their loop. */
  private void afterLoop(
      LoopSummary loop,
      Lifetimes.Task task,
      List<Event> later,
      BiFunction<Event, Event, Overlap> overlap) {
    WaitLoop waits = task.waits();
    List<Event> awaited =
        waits == null ? List.of() : later.stream().filter(waits::follows).toList();
    List<Event> others = later.stream().filter(event -> !awaited.contains(event)).toList();
    after(loop, task.events(), others, overlap, null).run();
    handed(loop, task, others, overlap).run();
    if (waits != null && !awaited.isEmpty()) {
      // A run does not tell which task its witness is in, unless each iteration has one cell.
      BiFunction<Event, Event, Overlap> withLaterTasks =
          (own, other) ->
              waits.position() != null
                      && other.action() instanceof Event.Touch touch
                      && touch.place().birth() < waits.loop().start()
                  ? overlap.apply(own, other)
                  : Overlap.PERHAPS;
      after(loop, task.events(), awaited, withLaterTasks, waits).run();
      handed(loop, task, awaited, (own, other) -> Overlap.PERHAPS).run();
    }
  }

  private Overlap overlap(Lifetimes.Task task, Lifetimes.@Nullable Task other, Event event) {
    WaitLoop waits = task.waits();
    if (waits != null && waits.loop().loop().span().contains(task.start().position())) {
      // It is taken from its container and started in the loop that waits for it.
      return Overlap.PERHAPS;
    } else if (other != null) {
      return mayRunOneAtATime(task.start().executor()) ? Overlap.PERHAPS : Overlap.TASKS;
    }
    // A task that waits in a container has not begun before the call that starts it.
    return task.start().early()
            && event.statement().span().start() <= task.start().position().start()
        ? Overlap.PERHAPS
        : Overlap.STARTER;
  }

  /** An executor of the program's own may run a task on the spot. */
  private boolean mayRunOneAtATime(@Nullable Expr executor) {
    ProgramAnalyses analyses = setting.analyses();
    PointsToSet objects =
        executor == null ? PointsToSet.NONE : analyses.heap().pointsToSet(executor);
    return (objects.isOutside()
            && setting.threadSafety().mayHaveLeaked(Concurrency.SINGLE_THREAD, analyses.heap()))
        || objects.classes().stream()
            .anyMatch(
                type ->
                    type.equals(Concurrency.SINGLE_THREAD)
                        || analyses.program().hierarchy().isDeclared(type));
  }

  /** Some events of one iteration, and some of a later one. */
  private RaceCheck across(
      LoopSummary loop,
      List<Event> earlier,
      List<Event> later,
      BiFunction<Event, Event, Overlap> overlap,
      boolean apart) {
    ForkContext context = new ForkContext(setting.analyses(), trace, loop.loop(), loop.entry());
    HeapView view =
        new HeapView(
            context.table(),
            change -> apart && change.cause() == loop.loop() && change.time() == loop.start());
    AccessCollector collector = context.collector(view, trace.events(loop));
    IterationRenaming renaming = new IterationRenaming(context.table(), loop.start());
    Predicate<AccessInstance> isShared = access -> isOlder(access, loop);
    Dependence.Fork fork = new Dependence.Carried(trace.procedure(), loop.loop());
    SiteWork work =
        new SiteWork(
            accesses(context, collector, earlier).filter(isShared).toList(),
            accesses(context, collector, later)
                .filter(isShared)
                .map(access -> access.renamed(renaming))
                .toList(),
            collector,
            Formula.lt(loop.counter(), renaming.term(loop.counter())),
            loop.end(),
            pair -> fork);
    return check(context, work, earlier, later, overlap);
  }

  /** Whether the access is a mark, or may be to an object from before the loop. */
  private static boolean isOlder(AccessInstance access, LoopSummary loop) {
    return !access.access().isFreshSince(loop.start())
        || Concurrency.isMarker(access.place().field());
  }

  /** A task, and what follows it in the same iteration. */
  private RaceCheck beside(
      Lifetimes.Task task,
      List<Event> later,
      BiFunction<Event, Event, Overlap> overlap,
      boolean apart) {
    ForkContext context =
        new ForkContext(setting.analyses(), trace, task.first().statement(), task.first().point());
    List<Stmt.Leaf> own = task.events().stream().map(Event::statement).toList();
    Predicate<MemoryVersion> isOwn =
        change -> apart && own.stream().anyMatch(statement -> statement == change.cause());
    AccessCollector first = context.collector(context.view(), task.events());
    AccessCollector second =
        context.collector(
            new HeapView(context.table(), isOwn),
            apart ? later : Stream.concat(task.events().stream(), later.stream()).toList());
    return check(
        context,
        sequenced(
            accesses(context, first, task.events()),
            accesses(context, second, later),
            second,
            Formula.TRUE,
            task.last().time()),
        task.events(),
        later,
        overlap);
  }

  /**
   * A task of any iteration, and code after the loop, which gets its own copy of what varies.
   *
   * @param waits the loop in which that code follows the wait, if it does
   */
  private RaceCheck after(
      LoopSummary loop,
      List<Event> earlier,
      List<Event> later,
      BiFunction<Event, Event, Overlap> overlap,
      @Nullable WaitLoop waits) {
    ForkContext context = new ForkContext(setting.analyses(), trace, loop.loop(), loop.entry());
    AccessCollector collector =
        context.collector(
            context.view(), Stream.concat(trace.events(loop).stream(), later.stream()).toList());
    IterationRenaming renaming = new IterationRenaming(context.table(), loop.start());
    Term position = waits == null ? null : waits.position();
    Formula order =
        waits == null || position == null
            ? Formula.TRUE
            : Formula.lt(renaming.term(context.view().term(waits.awaited().index())), position);
    return check(
        context,
        sequenced(
            accesses(context, collector, earlier).filter(access -> isOlder(access, loop)),
            accesses(context, collector, later).map(access -> access.renamed(renaming)),
            collector,
            order,
            loop.end()),
        earlier,
        later,
        overlap);
  }

  /** A task's {@linkplain HandedObjects own objects}, and later iterations or code after them. */
  private RaceCheck handed(
      LoopSummary loop,
      Lifetimes.Task task,
      List<Event> later,
      BiFunction<Event, Event, Overlap> overlap) {
    HandedObjects objects = new HandedObjects(trace, loop, tasks::contains);
    ForkContext context = new ForkContext(setting.analyses(), trace, loop.loop(), loop.entry());
    AccessCollector collector = context.collector(context.view(), trace.events(loop));
    AccessCollector untraced =
        new AccessCollector(setting.analyses().footprints(), trace, context.view(), null);
    IterationRenaming renaming = new IterationRenaming(context.table(), loop.start());
    WaitLoop waits = task.waits();
    boolean isCarried = later.stream().anyMatch(event -> loop.contains(event.time()));
    Dependence.Fork carried = new Dependence.Carried(trace.procedure(), loop.loop());
    SiteWork work =
        new SiteWork(
            accesses(context, collector, task.events()).filter(objects::isOwn).toList(),
            accesses(context, untraced, later)
                .filter(objects::isKept)
                .filter(access -> waits == null || !waits.hasEnded(access, context.view()))
                .map(access -> access.renamed(renaming))
                .toList(),
            collector,
            isCarried ? Formula.lt(loop.counter(), renaming.term(loop.counter())) : Formula.TRUE,
            loop.end(),
            pair -> isCarried ? carried : inSequence(pair));
    return check(context, work, task.events(), later, overlap);
  }

  private SiteWork sequenced(
      Stream<AccessInstance> earlier,
      Stream<AccessInstance> later,
      AccessCollector collector,
      Formula order,
      int end) {
    return new SiteWork(earlier.toList(), later.toList(), collector, order, end, this::inSequence);
  }

  private Dependence.Fork inSequence(AccessPair pair) {
    return new Dependence.Sequenced(
        trace.procedure(), pair.first().event().statement(), pair.second().event().statement());
  }

  private static Stream<AccessInstance> accesses(
      ForkContext context, AccessCollector collector, List<Event> events) {
    // The JVM runs a class initializer once, and makes every other thread wait for it.
    return events.stream()
        .flatMap(event -> context.accessInstances(collector, event).stream())
        .filter(access -> access.initializer() == null);
  }

  private RaceCheck check(
      ForkContext context,
      SiteWork work,
      List<Event> earlier,
      List<Event> later,
      BiFunction<Event, Event, Overlap> overlap) {
    List<Event> events = Stream.of(earlier, later).flatMap(Collection::stream).distinct().toList();
    // A task that nothing runs beside may do anything.
    if (later.stream().anyMatch(event -> !isWait(event))) {
      setting.evidence().overlaps();
      events.forEach(event -> include(context.sideEffects(work.collector(), event)));
    }
    return new RaceCheck(
        setting,
        context,
        work,
        new RegionSide(
            earlier,
            work.earlier(),
            new Locksets(context, earlier, work.earlier(), tasks::contains)),
        new RegionSide(
            later, work.later(), new Locksets(context, later, work.later(), tasks::contains)),
        overlap);
  }

  private static boolean isWait(Event event) {
    return event.action() instanceof Event.Touch touch
        && Concurrency.isMarker(touch.place().field());
  }

  private void include(SideEffects effects) {
    for (SideEffects.UnknownEffect effect : effects.unknownEffects()) {
      setting
          .evidence()
          .mayBeSynchronized(
              effect.kind(),
              "nothing can be proved because of "
                  + effect.cause()
                  + " "
                  + Reasons.where(effect.origin(), trace.procedure()));
    }
    setting
        .evidence()
        .needs(effects.callbacks().keySet().stream().<Need>map(Need.Pure::new).toList());
  }
}
