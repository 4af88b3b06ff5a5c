package instdep.dependence.site;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.ModRefSummaries;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.test.Cascade;
import instdep.dependence.witness.Confirmation;
import instdep.dependence.witness.WitnessBudget;
import instdep.dependence.witness.WitnessSearch;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the plainest conflicts between two events of a procedure: both reach the very same cell.
 * Each event is followed once and all share the same runs, so a pair costs next to nothing, as it
 * must in a method with thousands.
 */
final class MustConflicts {

  private final ModRefSummaries modRefs;
  private final ForkContext forkContext;
  private final AccessCollector collector;
  private final WitnessSearch witnesses;
  private final WitnessBudget searches = new WitnessBudget();
  private final Map<Event, Map<AccessPath, List<AccessInstance>>> cells = new HashMap<>();

  /** A conflict, and the pair of accesses that has it. */
  record MustConflict(AccessPair accessPair, WitnessSearch.Found found) {}

  MustConflicts(ModRefSummaries modRefs, Confirmation confirmation) {
    this.modRefs = modRefs;
    this.forkContext = modRefs.forkContext();
    this.collector =
        new AccessCollector(
                forkContext.analyses().footprints(), forkContext.trace(), forkContext.view(), null)
            .only(modRefs::isMaybeWritten);
    this.witnesses = new WitnessSearch(new Cascade(forkContext), confirmation);
  }

  ModRefSummaries modRefs() {
    return modRefs;
  }

  WitnessBudget searches() {
    return searches;
  }

  @Nullable MustConflict between(Event first, Event second) {
    if (!forkContext.analyses().seeksWitnesses()
        || !modRefs.of(first).mayConflict(modRefs.of(second))) {
      return null;
    }
    Map<AccessPath, List<AccessInstance>> later = cells(second);
    List<AccessPair> pairs = new ArrayList<>();
    cells(first)
        .forEach(
            (place, accessInstances) -> {
              for (AccessInstance other : later.getOrDefault(place, List.of())) {
                accessInstances.stream()
                    .filter(
                        accessInstance ->
                            AccessPair.arises(accessInstance, other)
                                && !commute(accessInstance, other))
                    .forEach(
                        accessInstance ->
                            pairs.add(new AccessPair(accessInstance, other, Formula.TRUE)));
              }
            });
    pairs.sort(Comparator.comparing(AccessPair::kind));
    for (AccessPair accessPair :
        pairs.subList(0, Math.min(pairs.size(), Budgets.MUST_CONFLICT_TRIES))) {
      WitnessSearch.Found found = witnesses.findAtOnePlace(accessPair);
      if (found != null) {
        return new MustConflict(accessPair, found);
      }
    }
    return null;
  }

  /** A reduction might remove such a conflict. */
  private static boolean commute(AccessInstance a, AccessInstance b) {
    return a.access().update() != null && a.access().update() == b.access().update();
  }

  /** The event's accesses to cells that are known before it starts. */
  private Map<AccessPath, List<AccessInstance>> cells(Event event) {
    return cells.computeIfAbsent(
        event,
        key ->
            forkContext.accessInstances(collector, event).stream()
                .filter(
                    accessInstance ->
                        accessInstance.initializer() == null
                            && accessInstance.place().base() != Ref.NULL
                            && accessInstance.place().birth() < event.time())
                .collect(
                    Collectors.groupingBy(
                        AccessInstance::place, LinkedHashMap::new, Collectors.toList())));
  }
}
