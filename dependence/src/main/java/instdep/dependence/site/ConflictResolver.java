package instdep.dependence.site;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.SiteWork;
import instdep.dependence.need.GridRegions;
import instdep.dependence.need.LoggingFlags;
import instdep.dependence.need.NeedSet;
import instdep.dependence.need.PrivateStorage;
import instdep.dependence.need.Privatization;
import instdep.dependence.need.RangeNeeds;
import instdep.dependence.need.Reductions;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Dependence;
import instdep.dependence.result.Need;
import instdep.dependence.test.Assumption;
import instdep.dependence.test.Cascade;
import instdep.dependence.test.TestResult;
import instdep.dependence.witness.WitnessSearch;
import instdep.dependence.wording.Reasons;
import instdep.model.Procedure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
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
  private final List<PrivateStorage> owned = new ArrayList<>();

  /** Storage that passes no value from task to task, but that could not be given private copies. */
  private final List<PrivateStorage> scratch = new ArrayList<>();

  private final Reductions reductions;
  private final GridRegions grids;
  private final Set<Object> tried = new HashSet<>();
  private Supplier<Stream<AccessInstance>> between = Stream::empty;
  private Predicate<Event> isCertain = event -> true;
  private int searches;
  private int hurried;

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
    this.grids = new GridRegions(cascade, work);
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
    if (!work.forEachPair(accessPair -> visit(accessPair, flags))) {
      return;
    }
    for (Map.Entry<AccessPair, List<Assumption>> pair : postponed) {
      if (!reductions.cover(pair.getKey()) && verdictBuilder.needs().assume(pair.getValue())) {
        verdictBuilder.removed(() -> dependence(pair.getKey(), null));
      }
    }
  }

  /** Settles a pair if that is still of use, and tells whether to go on. */
  private boolean visit(AccessPair accessPair, LoggingFlags flags) {
    Need switchedOff = flags.excluding(accessPair);
    if (switchedOff != null) {
      if (verdictBuilder.needs().add(switchedOff)) {
        verdictBuilder.removed(() -> dependence(accessPair, null));
      }
      return true;
    }
    if (!verdictBuilder.hasUnknownReason()
        && verdictBuilder.needs().count() > Budgets.ASSUMPTIONS) {
      verdictBuilder.tooManyNeeds();
    }
    if (verdictBuilder.isSettled()) {
      return false;
    }
    if (hurried >= Budgets.PAIRS_WITHOUT_PROOF
        || searches
            >= (verdictBuilder.sideEffects().unknownEffects().isEmpty()
                ? Budgets.SEARCHES
                : Budgets.SEARCHES / 3)) {
      verdictBuilder.cutShort(Budgets.Kind.WITNESSES);
      return false;
    }
    if (reductions.cover(accessPair) || isPrivate(accessPair) || grids.cover(accessPair)) {
      return true;
    }
    if (!verdictBuilder.hasUnknownReason()) {
      settle(accessPair);
    } else if (mayBeWitnessed(accessPair)) {
      // Once nothing can be proved, only conflicts that may have a witness are of interest.
      hurried++;
      cascade.hurry();
      settle(accessPair);
    }
    return true;
  }

  private boolean mayBeWitnessed(AccessPair accessPair) {
    Ref first = accessPair.first().place().base();
    Ref second = accessPair.second().place().base();
    return (first == null || second == null || first.root() == second.root())
        && !cascade.isPlainlyApart(accessPair);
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
    if (verdictBuilder.hasUnknownReason() && !Reductions.commute(accessPair)) {
      // A need can only keep a witness from ordering the site, so none is sought without one.
      witness(accessPair, () -> close(accessPair, open));
    } else if (!close(accessPair, open)) {
      witness(accessPair, () -> false);
    }
  }

  /** Whether a need other than a reduction in one place closes the pair. If so, notes the need. */
  private boolean close(AccessPair accessPair, TestResult.Open open) {
    NeedSet needs = verdictBuilder.needs();
    List<Assumption> range = new RangeNeeds(cascade).close(accessPair, open, needs.assumptions());
    // A test on integers costs less than copies do, but the keys of a histogram do repeat.
    if ((range.isEmpty() || range.stream().anyMatch(ConflictResolver::isInjective))
        && reduce(accessPair, reductions.anywhere(accessPair, needs::grants))) {
      return true;
    }
    if (range.isEmpty()) {
      return separateGrids(accessPair) || privatize(accessPair);
    }
    verdictBuilder.proved(Decider.BOUNDS);
    needs.assume(open.assumptions());
    if (needs.assume(range)) {
      verdictBuilder.removed(() -> dependence(accessPair, null));
    }
    return true;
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

  private boolean separateGrids(AccessPair accessPair) {
    Need need = verdictBuilder.hasUnknownReason() ? null : grids.separate(accessPair);
    if (need != null) {
      verdictBuilder.proved(Decider.BOUNDS);
      verdictBuilder.needs().add(need);
      verdictBuilder.removed(() -> dependence(accessPair, null));
    }
    return need != null;
  }

  private boolean privatize(AccessPair accessPair) {
    AccessPath place = accessPair.first().place();
    if (!verdictBuilder.sideEffects().unknownEffects().isEmpty()) {
      return false;
    }
    for (PrivateStorage storage : PrivateStorage.around(place, forkContext)) {
      if (!storage.holds(accessPair.second().place())
          || !tried.add(Arrays.asList(place.field(), storage.holder(), storage.depth()))
          || between
              .get()
              .anyMatch(each -> forkContext.table().aliasing().mayOverlap(each.place(), place))) {
        continue;
      }
      Privatization privatization = new Privatization(cascade, work, storage);
      Privatization.Found found = privatization.forAll();
      if (found == null && privatization.isScratch()) {
        scratch.add(storage);
      }
      if (found != null) {
        owned.add(storage);
        verdictBuilder.needs().assume(found.assumptions());
        verdictBuilder.needs().add(found.need());
        verdictBuilder.removed(() -> dependence(accessPair, search.apply(accessPair)));
        return true;
      }
    }
    return false;
  }

  private boolean isPrivate(AccessPair accessPair) {
    return !owned.isEmpty()
        && owned.stream()
            .anyMatch(
                storage ->
                    storage.holds(accessPair.first().place())
                        && storage.holds(accessPair.second().place()));
  }

  /** Seeks a witness, which orders the site unless a need then turns out to remove its conflict. */
  private void witness(AccessPair accessPair, BooleanSupplier isRemoved) {
    if (!forkContext.analyses().seeksWitnesses()) {
      Dependence suspected = dependence(accessPair, null);
      verdictBuilder.suspect(
          Reasons.conflict(suspected, forkContext.trace().procedure()), () -> suspected);
      return;
    }
    boolean cutShort = cascade.wasCutShort();
    WitnessSearch.Found found = search.apply(accessPair);
    if (found != null && isRemoved.getAsBoolean()) {
      return;
    }
    searches++;
    Procedure procedure = forkContext.trace().procedure();
    if (found != null && isCertain.test(accessPair.first().event())) {
      Dependence dependence = dependence(accessPair, found);
      boolean isScratch =
          scratch.stream()
              .anyMatch(
                  storage ->
                      storage.holds(accessPair.first().place())
                          && storage.holds(accessPair.second().place()));
      verdictBuilder.order(
          Decider.WITNESS,
          isScratch
              ? Reasons.sharedScratch(dependence, procedure)
              : Reasons.conflict(dependence, procedure),
          () -> dependence);
      return;
    }
    if (cutShort) {
      verdictBuilder.cutShort(Budgets.Kind.PROOFS);
    }
    accessPair.coarsenedBy().forEach(verdictBuilder::cutShort);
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
