package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.ModRefSummaries;
import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.context.SiteWork;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Site;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.SideEffects;
import instdep.dependence.test.Assumption;
import instdep.dependence.test.Cascade;
import instdep.dependence.test.TestResult;
import instdep.dependence.witness.WitnessSearch;
import instdep.dependence.wording.Reasons;
import instdep.model.Field;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides the sites that one call forms with later ones. The code between two calls either runs
 * beside the first, or must follow it and then has to wait for the second too.
 */
final class CallSites {
  /** With a smaller allowance, accesses to what the procedure never writes are not followed. */
  private static final int AMPLE = 2000;

  private static final int MAX_RIVALS = 256;
  private static final int MAX_MUST_CONFLICTS = 3;

  private final ForkContext forkContext;
  private final Trace trace;
  private final ModRefSummaries modRefs;
  private final Event first;
  private final Set<Event> seconds;
  private final DependenceTable dependenceTable;
  private final boolean lenient;
  private final boolean whole;
  private final Cascade cascade;
  private final WitnessSearch witnesses;
  private final Set<Stmt> skipped = Collections.newSetFromMap(new IdentityHashMap<>());
  private final HeapView beside;
  private final List<Event> stretch;
  private final AccessCollector after;
  private final SliceIndex passed;
  private final SliceIndex forwardSlice;
  private final Map<Event, List<Assumption>> assumed = new LinkedHashMap<>();
  private final Map<Event, List<AccessInstance>> accessInstances = new HashMap<>();
  private final Map<Event, PendingSite> pendingSites = new LinkedHashMap<>();
  private final MustConflicts mustConflicts;
  private final TransitiveDependences transitive;
  private final ForwardSlice walk;
  private @Nullable List<String> firstLines;
  private int allowance;

  /**
   * A first call, the later ones that may follow it, in order, and how many accesses may be
   * followed and compared for them all.
   */
  record Task(MustConflicts mustConflicts, Event first, List<Event> seconds, int allowance) {
    ModRefSummaries modRefs() {
      return mustConflicts.modRefs();
    }
  }

  /** The accesses of a second call, and the collector that found them. */
  private record Followed(List<AccessInstance> accessInstances, AccessCollector collector) {}

  /**
   * With {@code lenient}, code that conflicts with the first call only if a need fails runs beside
   * it.
   */
  private CallSites(
      ProgramAnalyses analyses, Task task, DependenceTable dependenceTable, boolean lenient) {
    this.modRefs = task.modRefs();
    this.trace = modRefs.trace();
    this.mustConflicts = task.mustConflicts();
    this.first = task.first();
    this.forkContext = new ForkContext(analyses, trace, first.statement(), first.point());
    this.seconds = new LinkedHashSet<>(task.seconds());
    this.dependenceTable = dependenceTable;
    this.lenient = lenient;
    this.allowance = task.allowance();
    this.whole = allowance >= AMPLE;
    this.passed = new SliceIndex(modRefs);
    this.forwardSlice = new SliceIndex(modRefs);
    this.cascade = new Cascade(forkContext);
    this.witnesses = new WitnessSearch(cascade);
    this.transitive =
        new TransitiveDependences(
            forkContext, first, dependenceTable, witnesses, mustConflicts, () -> allowance > 0);
    int until =
        seconds.stream()
            .filter(second -> !second.point().caught())
            .mapToInt(Event::time)
            .max()
            .orElse(0);
    this.beside = new HeapView(forkContext.table(), change -> skipped.contains(change.cause()));
    this.stretch =
        trace.events().stream()
            .filter(event -> event.time() >= first.time() && event.time() <= until)
            .toList();
    this.after = collector(forkContext.view(), stretch);
    this.walk = new ForwardSlice(first, modRefs::event, until, this::visit);
  }

  /** The sites of the first call with each of the seconds. */
  static List<PendingSite> decide(
      ProgramAnalyses analyses, Task task, DependenceTable dependenceTable) {
    CallSites lenient = new CallSites(analyses, task, dependenceTable, true).sweep();
    if (!lenient.assumed.isEmpty()
        && lenient.pendingSites.values().stream()
            .anyMatch(pending -> pending.verdictBuilder().isPositive())) {
      new CallSites(analyses, task, dependenceTable, false)
          .sweep()
          .pendingSites
          .forEach(
              (second, strict) ->
                  lenient.pendingSites.merge(
                      second,
                      strict,
                      (a, b) -> b.verdictBuilder().isPositive() && b.rank() < a.rank() ? b : a));
    }
    return List.copyOf(lenient.pendingSites.values());
  }

  private CallSites sweep() {
    for (Event second : seconds) {
      if (first.point().caught() || second.point().caught()) {
        VerdictBuilder verdictBuilder = new VerdictBuilder(forkContext, dependenceTable);
        int line = (first.point().caught() ? first : second).statement().span().line();
        verdictBuilder.order(
            Decider.CONTROL,
            "the method catches what the call at line "
                + line
                + " may throw, and can then see how far the other one got",
            () -> transitive.direct(Dependence.Kind.CONTROL, "", second));
        conclude(second, verdictBuilder);
      }
    }
    seconds.removeAll(pendingSites.keySet());
    if (!seconds.isEmpty()) {
      forwardSlice.add(first, null);
      skipped.add(first.statement());
      LoopSummary loop = first.point().loop();
      walk.walk(loop == null ? trace.procedure().body() : loop.loop().body(), null);
    }
    return this;
  }

  private void conclude(Event second, VerdictBuilder verdictBuilder) {
    pendingSites.put(
        second,
        new PendingSite(
            verdictBuilder,
            new Site.Calls(
                (Stmt.Call) first.statement(), (Stmt.Call) second.statement(), List.of()),
            () -> "",
            List.of()));
  }

  /** The accesses of the first call, or of an event that follows it and so sees what it did. */
  private List<AccessInstance> accessInstances(Event follower) {
    List<AccessInstance> known = accessInstances.get(follower);
    if (known == null) {
      known =
          accessInstances(
              follower == first ? collector(forkContext.view(), List.of(first)) : after, follower);
      accessInstances.put(follower, known);
    }
    return known;
  }

  private List<AccessInstance> accessInstances(AccessCollector collector, Event event) {
    return modRefs.masks().without(forkContext.accessInstances(collector, event));
  }

  private AccessCollector collector(HeapView view, List<Event> region) {
    AccessCollector collector = forkContext.collector(view, region);
    return whole ? collector : collector.only(modRefs::isContested);
  }

  private ForwardSlice.@Nullable Cause visit(Event event, ForwardSlice.@Nullable Cause given) {
    if (forwardSlice.contains(event)) {
      return forwardSlice.cause(event);
    }
    ForwardSlice.Cause cause = given == null ? examine(event) : given;
    if (given != null && seconds.contains(event)) {
      VerdictBuilder verdictBuilder = verdictBuilder(event);
      transitive.follows(given, event, verdictBuilder);
      conclude(event, verdictBuilder);
    }
    allowance -= witnesses.takeEffort();
    passed.add(event, null);
    if (cause != null) {
      forwardSlice.add(event, cause);
      skipped.add(event.statement());
    }
    return cause;
  }

  /**
   * Compares an event that needs no value of the first call with all that must follow that call.
   */
  private ForwardSlice.@Nullable Cause examine(Event event) {
    ModRefSummaries.ModRef modRef = modRefs.of(event);
    boolean isSecond = seconds.contains(event);
    // With an unknown effect nothing can be proved, and only the calls themselves are worth a
    // witness.
    boolean hopeless = !isSecond && (modRef.isOpaque() || modRefs.of(first).isOpaque());
    List<Event> sliceEvents =
        forwardSlice
            .before(event, modRef::mayConflict)
            .limit(hopeless || allowance <= 0 ? MAX_MUST_CONFLICTS : MAX_RIVALS + 1)
            .toList();
    if (!whole
        && !hopeless
        && sliceEvents.contains(first)
        && mustConflicts.between(first, event) != null) {
      return assumeDependent(event, List.of(first));
    }
    int cost = modRef.size(whole);
    for (Event other : sliceEvents) {
      int size = modRefs.of(other).size(whole);
      cost += (accessInstances.containsKey(other) ? 0 : size) + size * modRef.size(whole) / 32;
    }
    if (!sliceEvents.isEmpty()
        && (cost > allowance || hopeless || sliceEvents.size() > MAX_RIVALS)) {
      return assumeDependent(event, sliceEvents);
    }
    // A call with nothing to conflict with is followed only to describe it.
    boolean followed =
        !sliceEvents.isEmpty()
            || (isSecond && whole && 4 * (cost + modRefs.of(first).size(true)) < allowance);
    if (!followed) {
      if (isSecond) {
        pendingSites.put(event, judge(event, sliceEvents, null));
      }
      return conflict(event, sliceEvents, List.of());
    }
    AccessCollector collector =
        collector(
            beside,
            stretch.stream()
                .filter(other -> other.time() <= event.time() && !forwardSlice.contains(other))
                .toList());
    List<AccessInstance> own = accessInstances(collector, event);
    allowance -= cost;
    if (isSecond) {
      cascade.renew();
      pendingSites.put(event, judge(event, sliceEvents, new Followed(own, collector)));
    }
    cascade.renew();
    return conflict(event, sliceEvents, own);
  }

  /**
   * Takes an event that is too costly to compare to follow the first call, and looks for a
   * must-conflict.
   */
  private ForwardSlice.Cause assumeDependent(Event event, List<Event> sliceEvents) {
    List<ForwardSlice.Touches> links =
        sliceEvents.stream()
            .limit(MAX_MUST_CONFLICTS)
            .map(other -> new ForwardSlice.Touches(other, event, null, forwardSlice.cause(other)))
            .toList();
    if (!seconds.contains(event)) {
      return links.get(0);
    }
    VerdictBuilder verdictBuilder = verdictBuilder(event);
    Optional<ForwardSlice.Touches> certain =
        links.stream().filter(link -> transitive.orders(link, verdictBuilder)).findFirst();
    if (certain.isEmpty()) {
      verdictBuilder.unknownReason(
          "the budget for pairs of calls",
          "the budget ran out for the calls at lines "
              + first.statement().span().line()
              + " and "
              + event.statement().span().line()
              + ": the method has too many, or they touch too much",
          null);
    }
    conclude(event, verdictBuilder);
    return certain.orElse(links.get(0));
  }

  /** Why the event must follow the first call, if its accesses say so. */
  private ForwardSlice.@Nullable Cause conflict(
      Event event, List<Event> sliceEvents, List<AccessInstance> own) {
    Set<Assumption> assumptions = new LinkedHashSet<>();
    for (Event other : sliceEvents) {
      for (AccessPair accessPair : work(accessInstances(other), own, after, event).accessPairs()) {
        if (cascade.ask(accessPair, assumptions::contains)
                instanceof TestResult.Independent independent
            && (lenient || independent.assumptions().isEmpty())) {
          assumptions.addAll(independent.assumptions());
        } else {
          return new ForwardSlice.Touches(other, event, accessPair, forwardSlice.cause(other));
        }
      }
    }
    boolean readsFinal =
        event.action() instanceof Event.Touch touch
            && touch.stored() == null
            && touch.place().field().isFinal();
    if (modRefs.of(event).isOpaque()
        || (!readsFinal
            && forwardSlice
                .before(event, ModRefSummaries.ModRef::isOpaque)
                .findAny()
                .isPresent())) {
      return new ForwardSlice.Touches(first, event, null, null);
    }
    if (!assumptions.isEmpty()) {
      assumed.put(event, List.copyOf(assumptions));
    }
    return null;
  }

  private SiteWork work(
      List<AccessInstance> earlier,
      List<AccessInstance> later,
      AccessCollector collector,
      Event second) {
    return new SiteWork(
        earlier,
        later,
        collector,
        Formula.TRUE,
        second.time(),
        accessPair -> transitive.fork(accessPair.first().event(), accessPair.second().event()));
  }

  private Site.Shape shape(Event second) {
    return new Site.Calls(
        (Stmt.Call) first.statement(), (Stmt.Call) second.statement(), walk.deferred());
  }

  private VerdictBuilder verdictBuilder(Event second) {
    VerdictBuilder verdictBuilder = new VerdictBuilder(forkContext, dependenceTable);
    for (Event call : List.of(first, second)) {
      if (after.isSpared(call)) {
        verdictBuilder.unknownReason(
            "a call on the way to an exception",
            "the call at line " + call.statement().span().line() + " only leads up to an exception",
            null);
      }
      verdictBuilder.include(modRefs.of(call).sideEffects());
    }
    return verdictBuilder;
  }

  /** Rules on a second call; {@code followed} is null if its accesses were not needed. */
  private PendingSite judge(Event second, List<Event> sliceEvents, @Nullable Followed followed) {
    VerdictBuilder verdictBuilder = verdictBuilder(second);
    verdictBuilder.include(
        passed
            .modRefsBefore(second)
            .map(ModRefSummaries.ModRef::sideEffects)
            .reduce(SideEffects.NONE, SideEffects::union)
            .unnested());
    assumed.forEach(
        (event, assumptions) ->
            verdictBuilder.needs().assume(second.mayFollow(event) ? assumptions : List.of()));
    List<String> masks = splitMasks(second, verdictBuilder);
    String apart = masks.isEmpty() ? "" : "but for bits of " + Reasons.list(masks) + ", ";
    if (followed == null) {
      return new PendingSite(
          verdictBuilder,
          shape(second),
          () -> apart + "neither call writes a kind of storage that the other touches",
          List.of());
    }
    List<AccessInstance> own = followed.accessInstances();
    List<AccessInstance> earlier =
        sliceEvents.stream().flatMap(event -> accessInstances(event).stream()).toList();
    Supplier<Stream<AccessInstance>> between =
        () ->
            passed
                .before(
                    second,
                    modRef ->
                        modRef.mayConflict(modRefs.of(first))
                            || modRef.mayConflict(modRefs.of(second)))
                .flatMap(event -> accessInstances(event).stream());
    new ConflictResolver(
            verdictBuilder,
            cascade,
            transitive::search,
            work(earlier, own, followed.collector(), second))
        .settle(between, event -> transitive.isCertain(forwardSlice.cause(event), verdictBuilder));

    CallPairReasons words =
        new CallPairReasons(forkContext, first, second, accessInstances(first), own);
    firstLines = firstLines == null ? words.firstLines() : firstLines;
    List<String> lines = new ArrayList<>(firstLines);
    lines.addAll(words.secondLines());
    return new PendingSite(
        verdictBuilder, shape(second), () -> apart + words.proof(verdictBuilder), lines);
  }

  /**
   * Needs each mask that is updated both by what follows the first call and by what runs beside it,
   * and names those that either call updates.
   */
  private List<String> splitMasks(Event second, VerdictBuilder verdictBuilder) {
    List<String> names = new ArrayList<>();
    for (Field mask : modRefs.masks().fields()) {
      Predicate<ModRefSummaries.ModRef> updates = modRef -> modRef.masks().contains(mask);
      if (forwardSlice.before(second, updates).findAny().isPresent()
          && (updates.test(modRefs.of(second))
              || !passed.before(second, updates).allMatch(forwardSlice::contains))) {
        verdictBuilder.needs().add(modRefs.masks().need(mask));
      }
      if (updates.test(modRefs.of(first)) || updates.test(modRefs.of(second))) {
        names.add(modRefs.masks().need(mask).variable());
      }
    }
    return names;
  }
}
