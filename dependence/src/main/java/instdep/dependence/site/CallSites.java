package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.LoopSummary;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.ModRefSummaries;
import instdep.dependence.context.ProgramAnalyses;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Site;
import instdep.dependence.test.Cascade;
import instdep.dependence.witness.WitnessSearch;
import instdep.model.Stmt;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides the sites that one call forms with later ones. The code between two calls either runs
 * beside the first, or must follow it and then has to wait for the second too. One walk forward
 * grows the {@link CallSlice}; the {@link CallPairTest} says what joins it, as far as the {@link
 * CallPairBudget} goes.
 */
final class CallSites {
  private final ForkContext forkContext;
  private final ModRefSummaries modRefs;
  private final Event first;
  private final Set<Event> seconds;
  private final DependenceTable dependenceTable;
  private final Cascade cascade;
  private final WitnessSearch witnesses;
  private final MustConflicts mustConflicts;
  private final TransitiveDependences transitive;
  private final CallPairBudget budget;
  private final CallSlice slice;
  private final CallPairTest test;
  private final ForwardSlice walk;
  private final Map<Event, PendingSite> pendingSites = new LinkedHashMap<>();

  /** The events that are in the slice only because a budget ran out. */
  private final Map<Event, Budgets.Kind> cutShort = new HashMap<>();

  /** A first call, the later ones that may follow it, in order, and its share of the budget. */
  record Task(MustConflicts mustConflicts, Event first, List<Event> seconds, int share) {
    ModRefSummaries modRefs() {
      return mustConflicts.modRefs();
    }
  }

  private CallSites(
      ProgramAnalyses analyses, Task task, DependenceTable dependenceTable, boolean mayAssume) {
    this.modRefs = task.modRefs();
    this.mustConflicts = task.mustConflicts();
    this.first = task.first();
    this.forkContext = new ForkContext(analyses, modRefs.trace(), first.statement(), first.point());
    this.seconds = new LinkedHashSet<>(task.seconds());
    this.dependenceTable = dependenceTable;
    this.budget = new CallPairBudget(modRefs, task.share());
    this.cascade = new Cascade(forkContext);
    this.witnesses = new WitnessSearch(cascade, dependenceTable.confirmation());
    this.transitive =
        new TransitiveDependences(
            forkContext, first, dependenceTable, witnesses, mustConflicts, budget);
    int until =
        seconds.stream()
            .filter(second -> !second.point().caught())
            .mapToInt(Event::time)
            .max()
            .orElse(0);
    this.slice = new CallSlice(forkContext, modRefs, first, until, budget.isAmple());
    this.test = new CallPairTest(modRefs, slice, cascade, transitive, dependenceTable, mayAssume);
    this.walk = new ForwardSlice(first, modRefs::event, until, this::visit);
  }

  /** The sites of the first call with each of the seconds. */
  static List<PendingSite> decide(
      ProgramAnalyses analyses, Task task, DependenceTable dependenceTable) {
    CallSites assuming = new CallSites(analyses, task, dependenceTable, true).sweep();
    if (assuming.test.hasAssumed()
        && assuming.pendingSites.values().stream()
            .anyMatch(pending -> pending.verdictBuilder().isPositive())) {
      new CallSites(analyses, task, dependenceTable, false)
          .sweep()
          .pendingSites
          .forEach(
              (second, strict) ->
                  assuming.pendingSites.merge(
                      second,
                      strict,
                      (a, b) -> b.verdictBuilder().isPositive() && b.rank() < a.rank() ? b : a));
    }
    return List.copyOf(assuming.pendingSites.values());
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
            () -> transitive.caught(second));
        conclude(second, verdictBuilder);
      }
    }
    seconds.removeAll(pendingSites.keySet());
    if (!seconds.isEmpty()) {
      LoopSummary loop = first.point().loop();
      walk.walk(loop == null ? modRefs.trace().procedure().body() : loop.loop().body(), null);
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
            List::of));
  }

  private ForwardSlice.@Nullable Cause visit(Event event, ForwardSlice.@Nullable Cause given) {
    if (slice.members().contains(event)) {
      return slice.members().cause(event);
    }
    ForwardSlice.Cause cause = given == null ? examine(event) : given;
    if (given != null && seconds.contains(event)) {
      VerdictBuilder verdictBuilder = test.verdictBuilder(event);
      transitive.follows(given, event, verdictBuilder);
      conclude(event, verdictBuilder);
    }
    PendingSite pending = pendingSites.get(event);
    if (pending != null) {
      nameBudgets(cause, pending.verdictBuilder());
    }
    budget.spendOnWitnesses(witnesses.takeEffort());
    slice.add(event, cause);
    return cause;
  }

  /** Names the budgets that ran out on the way from the first call to a second. */
  private void nameBudgets(ForwardSlice.@Nullable Cause cause, VerdictBuilder verdictBuilder) {
    for (ForwardSlice.Cause link = cause; link != null; link = link.earlier()) {
      if (link instanceof ForwardSlice.Touches touches) {
        Optional.ofNullable(cutShort.get(touches.event())).ifPresent(verdictBuilder::cutShort);
        Optional.ofNullable(touches.accessPair())
            .ifPresent(pair -> pair.coarsenedBy().forEach(verdictBuilder::cutShort));
      }
    }
  }

  /**
   * Compares an event that needs no value of the first call with all that must follow that call.
   */
  private ForwardSlice.@Nullable Cause examine(Event event) {
    ModRefSummaries.ModRef modRef = modRefs.of(event);
    boolean isSecond = seconds.contains(event);
    List<Event> others =
        slice.members().before(event, modRef::mayConflict, Budgets.SLICE_EVENTS + 1);
    // With an unknown effect nothing can be proved, and only the calls are worth a witness.
    if (!others.isEmpty() && !isSecond && (modRef.isOpaque() || modRefs.of(first).isOpaque())) {
      return assumeDependent(event, others);
    }
    budget.begin(event, others, slice::isFollowed);
    int cost = budget.cost(event, others, slice::isFollowed);
    if (!budget.isAmple()
        && !budget.isWithinOwn()
        && others.contains(first)
        && mustConflicts.between(first, event) != null) {
      return assumeDependent(event, List.of(first));
    }
    if (!others.isEmpty() && (!budget.affords(cost) || others.size() > Budgets.SLICE_EVENTS)) {
      cutShort.put(event, Budgets.Kind.CALL_PAIRS);
      return assumeDependent(event, others);
    }
    // A call with nothing to conflict with is followed only to describe it.
    CallSlice.Beside followed =
        !others.isEmpty()
                || (isSecond && budget.affordsDescription(cost + modRefs.of(first).size(true)))
            ? slice.beside(event)
            : null;
    if (!others.isEmpty()) {
      budget.spend(cost);
    } else if (followed != null) {
      budget.spendOnDescription(cost);
    }
    if (isSecond) {
      Site.Shape shape =
          new Site.Calls(
              (Stmt.Call) first.statement(), (Stmt.Call) event.statement(), walk.deferred());
      pendingSites.put(event, test.decide(event, shape, others, followed));
    }
    ForwardSlice.Cause cause =
        test.conflict(event, others, followed == null ? List.of() : followed.accessInstances());
    if (cause != null && cascade.isExhausted()) {
      cutShort.put(event, Budgets.Kind.PROOFS);
    }
    return cause;
  }

  /**
   * Takes an event that is too costly to compare to follow the first call, and looks for a
   * must-conflict.
   */
  private ForwardSlice.Cause assumeDependent(Event event, List<Event> others) {
    List<ForwardSlice.Touches> links =
        others.stream()
            .limit(Budgets.MUST_CONFLICT_EVENTS)
            .map(
                other -> new ForwardSlice.Touches(other, event, null, slice.members().cause(other)))
            .toList();
    if (!seconds.contains(event)) {
      return links.get(0);
    }
    VerdictBuilder verdictBuilder = test.verdictBuilder(event);
    Optional<ForwardSlice.Touches> certain =
        links.stream().filter(link -> transitive.orders(link, verdictBuilder)).findFirst();
    if (certain.isEmpty()) {
      verdictBuilder.unknownReason(
          Budgets.Kind.CALL_PAIRS.text(),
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
}
