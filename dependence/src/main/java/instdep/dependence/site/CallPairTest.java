package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.ModRefSummaries;
import instdep.dependence.context.SiteWork;
import instdep.dependence.result.Site;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.SideEffects;
import instdep.dependence.test.Assumption;
import instdep.dependence.test.Cascade;
import instdep.dependence.test.TestResult;
import instdep.dependence.wording.Reasons;
import instdep.model.Field;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tests later code against the slice of a call, and gives the verdict for a second call. */
final class CallPairTest {
  private final ForkContext forkContext;
  private final ModRefSummaries modRefs;
  private final CallSlice slice;
  private final Event first;
  private final Cascade cascade;
  private final TransitiveDependences transitive;
  private final DependenceTable dependenceTable;
  private final boolean mayAssume;
  private final RefilledBuffers buffers;
  private final Map<Event, List<Assumption>> assumed = new LinkedHashMap<>();
  private @Nullable List<String> firstLines;

  /** The summaries of the code before the last second call, and the union of their side effects. */
  private List<ModRefSummaries.ModRef> united = List.of();

  private SideEffects union = SideEffects.NONE;

  /**
   * With {@code mayAssume}, code that conflicts with the call only if a need fails runs beside it.
   */
  CallPairTest(
      ModRefSummaries modRefs,
      CallSlice slice,
      Cascade cascade,
      TransitiveDependences transitive,
      DependenceTable dependenceTable,
      boolean mayAssume) {
    this.forkContext = cascade.forkContext();
    this.modRefs = modRefs;
    this.slice = slice;
    this.first = slice.first();
    this.cascade = cascade;
    this.transitive = transitive;
    this.dependenceTable = dependenceTable;
    this.mayAssume = mayAssume;
    this.buffers = new RefilledBuffers(cascade, slice, transitive);
  }

  /** Whether some code runs beside the call only by an assumption. */
  boolean hasAssumed() {
    return !assumed.isEmpty();
  }

  /** Why the event must follow the first call, if its accesses say so. */
  ForwardSlice.@Nullable Cause conflict(
      Event event, List<Event> sliceEvents, List<AccessInstance> own) {
    cascade.renew();
    Set<Assumption> assumptions = new LinkedHashSet<>();
    for (Event other : sliceEvents) {
      for (AccessPair accessPair :
          work(slice.accessInstances(other), own, slice.after(), event).accessPairs()) {
        if (cascade.isPlainlyApart(accessPair)) {
          continue;
        }
        if (cascade.test(accessPair, assumptions::contains)
                instanceof TestResult.Independent independent
            && (mayAssume || independent.assumptions().isEmpty())) {
          assumptions.addAll(independent.assumptions());
        } else if (other != first || !buffers.isRefill(accessPair)) {
          return new ForwardSlice.Touches(other, event, accessPair, slice.members().cause(other));
        }
      }
    }
    boolean readsFinal =
        event.action() instanceof Event.Touch touch
            && touch.stored() == null
            && touch.place().field().isFinal();
    if (modRefs.of(event).isOpaque()
        || (!readsFinal && slice.members().anyBefore(event, ModRefSummaries.ModRef::isOpaque))) {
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

  /** A verdict that has taken in the side effects of the two calls. */
  VerdictBuilder verdictBuilder(Event second) {
    VerdictBuilder verdictBuilder = new VerdictBuilder(forkContext, dependenceTable);
    for (Event call : List.of(first, second)) {
      if (slice.after().isElided(call)) {
        verdictBuilder.unknownReason(
            "a call on the way to an exception",
            "the call at line " + call.statement().span().line() + " only leads up to an exception",
            null);
      }
      verdictBuilder.include(modRefs.of(call).sideEffects());
    }
    return verdictBuilder;
  }

  /** Decides a second call; {@code followed} is null if its accesses were not needed. */
  PendingSite decide(
      Event second,
      Site.Shape shape,
      List<Event> sliceEvents,
      CallSlice.@Nullable Beside followed) {
    VerdictBuilder verdictBuilder = verdictBuilder(second);
    verdictBuilder.include(sideEffectsBefore(second).unnested());
    assumed.forEach(
        (event, assumptions) ->
            verdictBuilder.needs().assume(second.mayFollow(event) ? assumptions : List.of()));
    buffers.require(
        second, followed == null ? List.of() : followed.accessInstances(), verdictBuilder);
    List<String> split =
        verdictBuilder.hasUnknownReason() ? List.of() : splitScattered(second, verdictBuilder);
    String apart = split.isEmpty() ? "" : "but for updates of " + Reasons.list(split) + ", ";
    if (followed == null) {
      return new PendingSite(
          verdictBuilder,
          shape,
          () -> apart + "neither call writes a kind of storage that the other touches",
          List::of);
    }
    cascade.renew();
    List<AccessInstance> own = followed.accessInstances();
    List<AccessInstance> earlier =
        sliceEvents.stream()
            .flatMap(event -> slice.accessInstances(event).stream())
            .filter(access -> !buffers.isInCopy(access, second))
            .toList();
    Supplier<Stream<AccessInstance>> between =
        () ->
            slice
                .passed()
                .before(
                    second,
                    modRef ->
                        modRef.mayConflict(modRefs.of(first))
                            || modRef.mayConflict(modRefs.of(second)))
                .stream()
                .flatMap(event -> slice.accessInstances(event).stream());
    new ConflictResolver(
            verdictBuilder,
            cascade,
            accessPair -> transitive.search(accessPair, verdictBuilder),
            work(earlier, own, followed.collector(), second))
        .settle(
            between, event -> transitive.isCertain(slice.members().cause(event), verdictBuilder));

    CallPairReasons words =
        new CallPairReasons(forkContext, first, second, slice.accessInstances(first), own);
    return new PendingSite(
        verdictBuilder, shape, () -> apart + words.proof(verdictBuilder), () -> lines(words));
  }

  /**
   * The side effects of the code between the calls, which mostly extend those for the last pair.
   */
  private SideEffects sideEffectsBefore(Event second) {
    List<ModRefSummaries.ModRef> before = slice.passed().modRefsBefore(second);
    if (before.size() < united.size() || !before.subList(0, united.size()).equals(united)) {
      united = List.of();
      union = SideEffects.NONE;
    }
    for (int i = united.size(); i < before.size(); i++) {
      union = union.union(before.get(i).sideEffects());
    }
    united = before;
    return union;
  }

  private List<String> lines(CallPairReasons words) {
    firstLines = firstLines == null ? words.firstLines() : firstLines;
    List<String> lines = new ArrayList<>(firstLines);
    lines.addAll(words.secondLines());
    return lines;
  }

  /**
   * Needs each scattered field that is updated both by what follows the first call and by what runs
   * beside it, and names those that either call updates.
   */
  private List<String> splitScattered(Event second, VerdictBuilder verdictBuilder) {
    List<String> names = new ArrayList<>();
    for (Field field : modRefs.scattered().fields()) {
      Predicate<ModRefSummaries.ModRef> updates = modRef -> modRef.scattered().contains(field);
      if (slice.members().anyBefore(second, updates)
          && (updates.test(modRefs.of(second))
              || !slice.passed().before(second, updates).stream()
                  .allMatch(slice.members()::contains))) {
        verdictBuilder.needs().add(modRefs.scattered().need(field));
      }
      if (updates.test(modRefs.of(first)) || updates.test(modRefs.of(second))) {
        names.add(modRefs.scattered().need(field).variable());
      }
    }
    return names;
  }
}
