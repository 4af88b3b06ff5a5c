package instdep.dependence.region;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.SiteWork;
import instdep.dependence.need.NeedSet;
import instdep.dependence.need.RangeNeeds;
import instdep.dependence.result.Dependence;
import instdep.dependence.site.DependenceTable;
import instdep.dependence.summary.Origin;
import instdep.dependence.test.Assumption;
import instdep.dependence.test.Cascade;
import instdep.dependence.test.TestResult;
import instdep.dependence.witness.WitnessSearch;
import instdep.dependence.wording.Reasons;
import instdep.model.Concurrency;
import instdep.model.Hierarchy;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Settles each pair of accesses of two pieces of work that overlap in time: they never meet, they
 * do not under a need, one guard covers both, or they race.
 */
final class RaceCheck {
  /** How two events of the work stand to each other in time. */
  enum Overlap {
    /** Two tasks, with nothing to order them. */
    TASKS,
    /** A task, and the thread that has started it. */
    STARTER,
    /** They may overlap, or something that is not followed orders them. */
    PERHAPS,
    /** One ends before the other starts. */
    NEVER
  }

  private final ForkContext forkContext;
  private final ThreadSafety threadSafety;
  private final DependenceTable table;
  private final Evidence evidence;
  private final Cascade cascade;
  private final NeedSet needs;
  private final Publications publications;
  private final RegionSide firstSide;
  private final RegionSide secondSide;
  private final Locksets earlier;
  private final Locksets later;
  private final SiteWork work;
  private final BiFunction<Event, Event, Overlap> overlap;
  private final boolean isStream;
  private final Signals signals;
  private int searches;

  RaceCheck(
      RegionJudge.Setting setting,
      ForkContext forkContext,
      SiteWork work,
      RegionSide earlier,
      RegionSide later,
      BiFunction<Event, Event, Overlap> overlap) {
    this.forkContext = forkContext;
    this.threadSafety = setting.threadSafety();
    this.table = setting.table();
    this.evidence = setting.evidence();
    this.isStream = setting.isStream();
    this.cascade = new Cascade(forkContext);
    this.needs = new NeedSet(forkContext.names());
    this.publications = setting.publications();
    this.firstSide = earlier;
    this.secondSide = later;
    this.earlier = earlier.locksets();
    this.later = later.locksets();
    this.signals = new Signals(forkContext, threadSafety, earlier, later);
    this.work = work;
    this.overlap = overlap;
  }

  private List<AccessPair> pairs() {
    return work.accessPairs().stream()
        .filter(pair -> !isMarker(pair.first().place()) && !isMarker(pair.second().place()))
        .toList();
  }

  private static boolean isMarker(AccessPath place) {
    return Concurrency.isMarker(place.field())
        || (place instanceof AccessPath.Element cell
            && cell.container().equals(Concurrency.TABLE.type()));
  }

  private Overlap overlap(AccessPair pair) {
    return overlap.apply(pair.first().event(), pair.second().event());
  }

  /** Whether one side may pass a value to the other without a race: in order, or under a guard. */
  boolean mayCommunicate() {
    return pairs().stream()
        .anyMatch(
            pair ->
                (overlap(pair) == Overlap.NEVER || isGuarded(pair))
                    && !cascade.isIndependent(pair));
  }

  void run() {
    cascade.renew();
    publications.overlap(forkContext, firstSide, secondSide);
    List<AccessPair> guarded = new ArrayList<>();
    List<AccessPair> others = new ArrayList<>();
    for (AccessPair pair : pairs()) {
      if (overlap(pair) != Overlap.NEVER) {
        (isGuarded(pair) ? guarded : others).add(pair);
      }
    }
    guarded.removeIf(cascade::isIndependent);
    guarded.forEach(this::noteGuarded);
    noteWaits();
    for (AccessPair pair : others) {
      if (evidence.hasRace() || searches >= Budgets.SEARCHES) {
        break;
      }
      settle(pair);
    }
    if (needs.areTooMany()) {
      evidence.unknown(
          "too many needs", "a proof would take more conditions than are worth checking", null);
    }
    evidence.needs(needs.list());
    boolean firstWrites = others.stream().anyMatch(pair -> pair.first().access().write());
    for (AccessPair pair : others.isEmpty() ? List.<AccessPair>of() : guarded) {
      if ((firstWrites && StaleValues.mayFollowOwnStore(pair, earlier))
          || (!(work.fork().apply(pair) instanceof Dependence.Carried)
              && StaleValues.mayDependOnOrder(pair))) {
        evidence.unknown(
            "a guarded value that steers other writes",
            storage(pair)
                + " is written and read under separate guards, and may steer writes that have none",
            null);
      }
    }
  }

  private String storage(AccessPair pair) {
    return forkContext.names().storage(pair.first().place());
  }

  private void noteGuarded(AccessPair pair) {
    evidence.guarded(storage(pair));
    signals.add(pair);
    publications.add(pair);
    for (AccessInstance access : List.of(pair.first(), pair.second())) {
      for (Origin origin : access.access().origins()) {
        if (!access.access().write() && isInLoopTest(origin)) {
          evidence.mayBeSynchronized(
              "tasks that wait for each other",
              "a task may wait for another at "
                  + origin.span().excerpt()
                  + " "
                  + Reasons.where(origin, procedure()));
        }
      }
    }
  }

  /** A task that waits for another is ordered after it from there on. */
  private void noteWaits() {
    for (AccessPair pair : work.accessPairs()) {
      if (pair.first().place().field().equals(Concurrency.RESULT)
          && pair.kind() != Dependence.Kind.OUTPUT
          && overlap(pair) == Overlap.TASKS
          && !cascade.isIndependent(pair)) {
        evidence.doubtRaces("tasks that wait for each other", "a task may wait for another");
      }
    }
  }

  /** A guarded read in a {@code while} loop may be a spin lock, or a wait for a flag. */
  private static boolean isInLoopTest(Origin origin) {
    boolean[] found = {false};
    Stmt.walk(
        origin.procedure().body(),
        statement ->
            found[0] |=
                statement instanceof Stmt.Loop loop
                    && (loop.kind() == Stmt.Loop.Kind.WHILE || loop.kind() == Stmt.Loop.Kind.DO)
                    && loop.span().contains(origin.span()));
    return found[0];
  }

  private Procedure procedure() {
    return forkContext.trace().procedure();
  }

  private boolean isGuarded(AccessPair pair) {
    List<AccessInstance> both = List.of(pair.first(), pair.second());
    // Where the two meet they are in one object, so what is known of either holds for both.
    ThreadSafety.Answer safety =
        Collections.min(both.stream().map(access -> threadSafety.of(access.place())).toList());
    if (safety == ThreadSafety.Answer.SAFE) {
      return true;
    }
    if (!both.stream().allMatch(access -> access.access().hasAllOrigins())) {
      return false;
    }
    if (safety == ThreadSafety.Answer.SAFE_IN_CALLS
        && both.stream()
            .flatMap(access -> access.access().origins().stream())
            .allMatch(origin -> threadSafety.isInOwnMethod(origin.statement()))) {
      return true;
    }
    List<Locksets.Held> seconds = held(later, pair.second()).distinct().toList();
    return held(earlier, pair.first())
        .allMatch(
            first ->
                seconds.stream()
                    .allMatch(
                        second ->
                            first.surely().stream()
                                .filter(name -> !(name.equals(Locksets.OWN) && mayBeViews(pair)))
                                .anyMatch(second.surely()::contains)));
  }

  /**
   * Whether two objects, with a monitor each, may share the cell as a collection and its view do.
   */
  private boolean mayBeViews(AccessPair pair) {
    Ref first = pair.first().place().base();
    Ref second = pair.second().place().base();
    Hierarchy hierarchy = forkContext.analyses().program().hierarchy();
    return first != null
        && second != null
        && first != second
        && (pair.first().place().mayBeViewed() || pair.second().place().mayBeViewed())
        && ((forkContext.isFixed(first) && forkContext.isFixed(second))
            || !(hierarchy.maybeSubtype(first.type(), second.type())
                || hierarchy.maybeSubtype(second.type(), first.type())));
  }

  private static Stream<Locksets.Held> held(Locksets locksets, AccessInstance access) {
    return access.access().origins().stream().map(origin -> locksets.at(origin, access.event()));
  }

  /** Some statements behind each access. */
  private record Statements(List<Origin> sources, List<Origin> sinks) {}

  /** Statements of the two sides that can share no monitor; null if there are none. */
  private @Nullable Statements unguarded(AccessPair pair) {
    Map<Locksets.Held, List<Origin>> sources =
        pair.first().access().origins().stream()
            .collect(
                Collectors.groupingBy(
                    origin -> earlier.at(origin, pair.first().event()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    for (Map.Entry<Locksets.Held, List<Origin>> alike : sources.entrySet()) {
      List<Origin> sinks =
          pair.second().access().origins().stream()
              .filter(
                  origin ->
                      earlier.areApart(
                          alike.getKey(), later, later.at(origin, pair.second().event())))
              .toList();
      if (!sinks.isEmpty()) {
        return new Statements(alike.getValue(), sinks);
      }
    }
    return null;
  }

  private void settle(AccessPair pair) {
    RangeNeeds ranges = new RangeNeeds(cascade);
    if (ranges.areApart(pair, needs.assumptions())) {
      return;
    }
    TestResult result = cascade.test(pair, needs::grants);
    if (result instanceof TestResult.Independent independent) {
      needs.assume(independent.assumptions());
      return;
    }
    TestResult.Open open = (TestResult.Open) result;
    // The keys of a histogram repeat, so for an update a need on them would only hide the race.
    List<Assumption> range = ranges.close(pair, open, needs.assumptions());
    if (!range.isEmpty()
        && !(pair.first().access().update() != null
            && range.stream().anyMatch(Assumption.IndexArray.class::isInstance))) {
      needs.assume(open.assumptions());
      needs.assume(range);
      return;
    }
    Statements unguarded = unguarded(pair);
    boolean isPlain =
        Stream.of(pair.first(), pair.second())
            .allMatch(access -> threadSafety.of(access.place()) == ThreadSafety.Answer.PLAIN);
    if (!isPlain || unguarded == null) {
      evidence.unknown(
          "a guard that is not shown to be the same",
          "the tasks may share "
              + storage(pair)
              + (isPlain
                  ? ", under monitors that are not shown to be one"
                  : ", which may or may not be thread-safe"),
          dependence(pair, null));
    } else if (overlap(pair) == Overlap.PERHAPS) {
      evidence.unknown(
          "work that may or may not overlap",
          "two accesses to "
              + storage(pair)
              + " conflict if they overlap in time, which is not known",
          dependence(pair, null));
    } else {
      searches++;
      witness(pair, unguarded);
    }
  }

  private void witness(AccessPair pair, Statements unguarded) {
    // The search takes an order for that of two iterations.
    AccessPair sought =
        work.fork().apply(pair) instanceof Dependence.Carried
            ? pair
            : new AccessPair(pair.first(), pair.second(), Formula.TRUE);
    WitnessSearch.Found found =
        new WitnessSearch(cascade, table.confirmation())
            .find(sought, unguarded.sources(), unguarded.sinks(), Budgets.ATTEMPTS);
    if (found == null) {
      Reasons.UnknownReason reason =
          Reasons.unknownReason(pair, forkContext, cascade.isExhausted());
      List<String> spent = pair.coarsenedBy().stream().map(Budgets.Kind::text).toList();
      evidence.unknown(
          reason.kind(),
          reason.reason() + (spent.isEmpty() ? "" : "; " + Reasons.list(spent) + " ran out"),
          dependence(pair, null));
      return;
    }
    String order = signals.order(found.source(), found.sink());
    if (order != null) {
      evidence.unknown(
          "work that " + order + " may order",
          "two accesses to " + storage(pair) + " conflict unless " + order + " orders them",
          dependence(pair, null));
    } else {
      Dependence dependence = dependence(pair, found);
      boolean withStarter = overlap(pair) == Overlap.STARTER;
      evidence.race(
          dependence,
          RaceWording.reason(dependence, procedure(), withStarter),
          RaceWording.remedy(pair, dependence, isStream, withStarter));
    }
  }

  private Dependence dependence(AccessPair pair, WitnessSearch.@Nullable Found found) {
    return table.enter(
        pair.kind(),
        storage(pair),
        work.fork().apply(pair),
        found == null ? pair.first().access().origins().get(0) : found.source(),
        found == null ? pair.second().access().origins().get(0) : found.sink(),
        found == null ? null : found.witness());
  }
}
