package instdep.dependence.need;

import instdep.analysis.heap.Heap;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Need;
import instdep.dependence.summary.Access;
import instdep.model.Hierarchy;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Needs on the objects that a loop's own virtual calls go to. One odd class of a hierarchy should
 * not order the loop for the others, so it is decided once more, for the usual class alone.
 *
 * @param needs that each receiver is of its usual class
 * @param targets what some calls can then run; none where a call is taken for a callback
 */
public record ReceiverNeeds(List<Need> needs, Map<Stmt, List<Procedure>> targets) {
  public static final ReceiverNeeds NONE = new ReceiverNeeds(List.of(), Map.of());

  /** A class that is made in fewer places is likely a helper for one purpose. */
  private static final int USUAL = 3;

  /** The needs worth trying for a loop with these events, the weakest first. */
  public static List<ReceiverNeeds> candidates(ForkContext forkContext, List<Event> events) {
    Map<Ref, List<Event.Invoke>> calls = new LinkedHashMap<>();
    for (Event event : events) {
      if (event.action() instanceof Event.Invoke invoke
          && invoke.call().virtual()
          && invoke.call().origin() == Stmt.Call.Origin.WRITTEN
          && invoke.call().foreign() == null
          && invoke.targets().size() > 1
          && forkContext.view().value(invoke.arguments().get(0)) instanceof Ref receiver
          && forkContext.isFixed(receiver)) {
        calls.computeIfAbsent(receiver, key -> new ArrayList<>()).add(invoke);
      }
    }
    List<ReceiverNeeds> found = new ArrayList<>();
    int narrowed = 0;
    for (boolean readersToo : new boolean[] {false, true}) {
      ReceiverNeeds some = new ReceiverNeeds(new ArrayList<>(), new IdentityHashMap<>());
      calls.forEach((receiver, made) -> some.add(forkContext, receiver, made, readersToo));
      if (some.targets.size() > narrowed) {
        found.add(some);
        narrowed = some.targets.size();
      }
    }
    return found;
  }

  private void add(
      ForkContext forkContext, Ref receiver, List<Event.Invoke> calls, boolean readersToo) {
    boolean onlyReads =
        calls.stream()
            .flatMap(call -> call.targets().stream())
            .allMatch(target -> forkContext.analyses().footprints().of(target).isPure());
    if (onlyReads && !readersToo) {
      return;
    }
    Type usual = forkContext.names().hasName(receiver) ? usualClass(forkContext, calls) : null;
    Hierarchy hierarchy = forkContext.analyses().program().hierarchy();
    if (usual != null) {
      needs.add(
          new Need.Range(
              forkContext.names().describe(receiver)
                  + " instanceof "
                  + usual.toString().replace('$', '.')));
      calls.forEach(call -> targets.put(call.call(), select(call, usual, hierarchy)));
    } else if (onlyReads && calls.stream().allMatch(call -> isCallback(forkContext, call))) {
      calls.forEach(call -> targets.put(call.call(), List.of()));
    }
  }

  /** Whether the call asks an object of a library's client for a value. */
  private static boolean isCallback(ForkContext forkContext, Event.Invoke call) {
    Heap heap = forkContext.analyses().heap();
    return call.call().result() != null
        && heap.pointsToSet(call.call().arguments().get(0)).isOutside()
        && call.targets().stream()
            .noneMatch(
                target ->
                    heap.isMadeByMain(target.owner())
                        || forkContext.analyses().footprints().of(target).accesses().stream()
                            .anyMatch(Access::write));
  }

  /** The named class that the sources make most often, of those with a version of their own. */
  private static @Nullable Type usualClass(ForkContext forkContext, List<Event.Invoke> calls) {
    Hierarchy hierarchy = forkContext.analyses().program().hierarchy();
    Type usual = null;
    int most = USUAL - 1;
    for (Procedure target : calls.get(0).targets()) {
      Type.Named owner = target.owner();
      int count = forkContext.analyses().heap().allocationSites(owner);
      if (count > most
          && target.kind() == Procedure.Kind.METHOD
          && !owner.name().matches(".*\\$(\\d.*|\\$.*)?")
          && calls.stream().noneMatch(call -> select(call, owner, hierarchy).isEmpty())) {
        usual = owner;
        most = count;
      }
    }
    return usual;
  }

  /** The targets that an instance of the class can select. */
  private static List<Procedure> select(Event.Invoke call, Type type, Hierarchy hierarchy) {
    return call.targets().stream()
        .filter(target -> hierarchy.mayOverlap(target.owner(), type))
        .toList();
  }
}
