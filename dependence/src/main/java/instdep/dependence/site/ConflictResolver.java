package instdep.dependence.site;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.SiteWork;
import instdep.dependence.need.LoggingFlags;
import instdep.dependence.need.NeedSet;
import instdep.dependence.need.Privatization;
import instdep.dependence.need.RangeNeeds;
import instdep.dependence.need.Reductions;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Need;
import instdep.dependence.summary.Origin;
import instdep.dependence.test.Assumption;
import instdep.dependence.test.Cascade;
import instdep.dependence.test.TestResult;
import instdep.dependence.witness.WitnessSearch;
import instdep.dependence.wording.Reasons;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Span;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Settles the pairs of accesses between the two sides of a site: by proof, by a need, or by a
 * witness.
 */
public final class ConflictResolver {

  private final VerdictBuilder verdictBuilder;
  private final ForkContext forkContext;
  private final Cascade cascade;
  private final Function<AccessPair, WitnessSearch.@Nullable Found> search;
  private final SiteWork work;
  private final Set<Object> owned = new HashSet<>();
  private final Reductions reductions;
  private final Set<Object> refused = new HashSet<>();
  private Supplier<Stream<AccessInstance>> between = Stream::empty;
  private Predicate<Event> isCertain = event -> true;
  private int searches;

  /** Updates that are apart under assumptions, which a later reduction would make needless. */
  private final List<Map.Entry<AccessPair, List<Assumption>>> postponed = new ArrayList<>();

  ConflictResolver(
      VerdictBuilder verdictBuilder,
      Cascade cascade,
      Function<AccessPair, WitnessSearch.@Nullable Found> search,
      SiteWork work) {
    this.verdictBuilder = verdictBuilder;
    this.forkContext = verdictBuilder.forkContext();
    this.cascade = cascade;
    this.search = search;
    this.work = work;
    this.reductions = new Reductions(cascade, work, () -> between.get());
  }

  /**
   * Goes through the pairs of accesses until one has a witness that no need removes.
   *
   * @param codeBetween the accesses of the code between two calls
   * @param certainlyFirst whether an event of the earlier side really belongs to it
   */
  void settle(Supplier<Stream<AccessInstance>> codeBetween, Predicate<Event> certainlyFirst) {
    between = codeBetween;
    isCertain = certainlyFirst;
    LoggingFlags flags = new LoggingFlags(forkContext, work);
    for (AccessPair accessPair : work.accessPairs()) {
      Need switchedOff = flags.excluding(accessPair);
      if (switchedOff != null) {
        if (verdictBuilder.needs().add(switchedOff)) {
          verdictBuilder.removed(() -> dependence(accessPair, null));
        }
        continue;
      }
      if (!verdictBuilder.hasUnknownReason()
          && verdictBuilder.needs().count() > Budgets.ASSUMPTIONS) {
        verdictBuilder.tooManyNeeds();
      }
      if (verdictBuilder.isSequential()) {
        return;
      }
      if (searches
          >= (verdictBuilder.sideEffects().unknownEffects().isEmpty()
              ? Budgets.SEARCHES
              : Budgets.SEARCHES / 3)) {
        verdictBuilder.cutShort(Budgets.Kind.WITNESSES);
        return;
      }
      // Once nothing can be proved, only conflicts that may have a witness are of interest.
      if (!reductions.cover(accessPair)
          && (!owned.contains(storage(accessPair.first().place())) || !accessPair.sameObject())) {
        if (!verdictBuilder.hasUnknownReason() || mayBeWitnessed(accessPair)) {
          settle(accessPair);
        }
      }
    }
    for (Map.Entry<AccessPair, List<Assumption>> pair : postponed) {
      if (!reductions.cover(pair.getKey()) && verdictBuilder.needs().assume(pair.getValue())) {
        verdictBuilder.removed(() -> dependence(pair.getKey(), null));
      }
    }
  }

  private static boolean mayBeWitnessed(AccessPair accessPair) {
    Ref first = accessPair.first().place().base();
    Ref second = accessPair.second().place().base();
    return first == null || second == null || first.root() == second.root();
  }

  private static Object storage(AccessPath place) {
    return List.of(place.field(), Objects.requireNonNullElse(place.base(), Ref.NULL));
  }

  private void settle(AccessPair accessPair) {
    NeedSet needs = verdictBuilder.needs();
    if (new RangeNeeds(cascade).areApart(accessPair, needs.assumptions())) {
      verdictBuilder.proved(Decider.BOUNDS);
      return;
    }
    TestResult result = cascade.test(accessPair, needs::grants);
    if (result instanceof TestResult.Independent independent) {
      verdictBuilder.proved(independent.decider());
      if (independent.decider() == Decider.PATHS && accessPair.sameObject()) {
        verdictBuilder.provedByImplicitTree();
      }
      if (Reductions.commute(accessPair) && !independent.assumptions().isEmpty()) {
        postponed.add(Map.entry(accessPair, independent.assumptions()));
      } else if (needs.assume(independent.assumptions())) {
        verdictBuilder.removed(() -> dependence(accessPair, null));
      }
      return;
    }
    TestResult.Open open = (TestResult.Open) result;
    if (reduce(accessPair, reductions.inOnePlace(accessPair, needs::grants))) {
      return;
    }
    List<Assumption> range = new RangeNeeds(cascade).close(accessPair, open, needs.assumptions());
    // A test on integers costs less than copies do, but the keys of a histogram do repeat.
    if ((range.isEmpty() || range.stream().anyMatch(ConflictResolver::isInjective))
        && reduce(accessPair, reductions.anywhere(accessPair, needs::grants))) {
      return;
    }
    if (!range.isEmpty()) {
      verdictBuilder.proved(Decider.BOUNDS);
      needs.assume(open.assumptions());
      if (needs.assume(range)) {
        verdictBuilder.removed(() -> dependence(accessPair, null));
      }
    } else if (!accessPair.sameObject() || !privatize(accessPair)) {
      witness(accessPair);
    }
  }

  /** The accesses of the work that may touch the storage of a fixed place. */
  private List<AccessInstance> touching(AccessPath place) {
    return Stream.concat(work.all(), between.get())
        .filter(
            accessInstance ->
                forkContext.table().aliasing().mayOverlap(accessInstance.place(), place))
        .toList();
  }

  private static List<Span> spans(List<AccessInstance> accessInstances) {
    return accessInstances.stream()
        .flatMap(accessInstance -> accessInstance.access().origins().stream())
        .map(Origin::span)
        .distinct()
        .toList();
  }

  private static boolean isInjective(Assumption assumption) {
    return assumption instanceof Assumption.IndexArray index
        && index.property() == Need.IndexArray.Property.INJECTIVE;
  }

  private boolean reduce(AccessPair accessPair, Reductions.@Nullable Found found) {
    if (found != null) {
      verdictBuilder.needs().assume(found.assumptions());
      verdictBuilder.needs().add(found.need());
      verdictBuilder.removed(() -> dependence(accessPair, search.apply(accessPair)));
    }
    return found != null;
  }

  private boolean privatize(AccessPair accessPair) {
    AccessPath place = accessPair.first().place();
    Ref base = place.base();
    if (!verdictBuilder.sideEffects().unknownEffects().isEmpty()
        || (base != null && !forkContext.isFixed(base))
        || !refused.add(storage(place))) {
      return false;
    }
    List<AccessInstance> accessInstances =
        touching(place).stream()
            .filter(accessInstance -> accessInstance.place().base() == base)
            .toList();
    if (!accessInstances.stream()
            .allMatch(
                accessInstance ->
                    accessInstance.access().hasAllOrigins() && accessInstance.initializer() == null)
        || between
            .get()
            .anyMatch(
                accessInstance ->
                    forkContext.table().aliasing().mayOverlap(accessInstance.place(), place))
        || !new Privatization(cascade, work, place).applies()
        || !separate(place)) {
      return false;
    }
    boolean array = place instanceof AccessPath.Element && base != null;
    Field field =
        !array
            ? place.field()
            : Objects.requireNonNull(base).shape() instanceof Ref.Held held
                    && !(held.place() instanceof AccessPath.Element)
                ? held.place().field()
                : null;
    own(
        accessPair,
        new Need.Privatize(
            array
                ? forkContext.names().describe(Objects.requireNonNull(base))
                : forkContext.names().describe(place),
            field,
            array,
            place instanceof AccessPath.Element element ? element.container() : place.type(),
            spans(accessInstances)));
    return true;
  }

  /** Sees to it that no other reference of the work leads to the place's object, if it can. */
  private boolean separate(AccessPath place) {
    List<Assumption> assumptions = new ArrayList<>();
    for (AccessInstance accessInstance : touching(place)) {
      Ref mine = place.base();
      Ref other = accessInstance.place().base();
      if (mine != null && other != null && mine != other) {
        Optional<List<Assumption>> apart = cascade.separate(mine, other);
        if (apart.isEmpty()) {
          return false;
        }
        assumptions.addAll(apart.get());
      }
    }
    verdictBuilder.needs().assume(assumptions);
    return true;
  }

  private void own(AccessPair accessPair, Need need) {
    owned.add(storage(accessPair.first().place()));
    verdictBuilder.needs().add(need);
    verdictBuilder.removed(() -> dependence(accessPair, search.apply(accessPair)));
  }

  private void witness(AccessPair accessPair) {
    searches++;
    WitnessSearch.Found found = search.apply(accessPair);
    Procedure procedure = forkContext.trace().procedure();
    if (found != null && isCertain.test(accessPair.first().event())) {
      Dependence dependence = dependence(accessPair, found);
      verdictBuilder.order(
          Decider.WITNESS, Reasons.conflict(dependence, procedure), () -> dependence);
      return;
    }
    if (cascade.isExhausted()) {
      verdictBuilder.cutShort(Budgets.Kind.PROOFS);
    }
    Reasons.UnknownReason unknownReason =
        Reasons.unknownReason(accessPair, forkContext, cascade.isExhausted());
    verdictBuilder.unknownReason(
        unknownReason.kind(), unknownReason.reason(), () -> dependence(accessPair, null));
  }

  private Dependence dependence(AccessPair accessPair, WitnessSearch.@Nullable Found found) {
    return verdictBuilder
        .dependenceTable()
        .enter(
            accessPair.kind(),
            forkContext.names().storage(accessPair.first().place()),
            work.fork().apply(accessPair),
            found == null ? accessPair.first().access().origins().get(0) : found.source(),
            found == null ? accessPair.second().access().origins().get(0) : found.sink(),
            found == null ? null : found.witness());
  }
}
