package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.ForkContext;
import instdep.dependence.context.ModRefSummaries;
import instdep.dependence.context.ReachableObjects;
import instdep.dependence.summary.AccessCollector;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The code after a call, as far as a {@link ForwardSlice} has walked it: what must follow the call,
 * what may run beside it, and the accesses of each in the heap that it would see.
 */
final class CallSlice {
  private final ForkContext forkContext;
  private final ModRefSummaries modRefs;
  private final Event first;
  private final boolean allAccesses;
  private final Set<Stmt> skipped = Collections.newSetFromMap(new IdentityHashMap<>());
  private final AccessCollector beside;
  private final List<Event> region;
  private final AccessCollector after;
  private final SliceIndex passed;
  private final SliceIndex members;
  private final Map<Event, List<AccessInstance>> accessInstances = new HashMap<>();

  /** The accesses of an event that runs beside the call, and the collector that found them. */
  record Beside(List<AccessInstance> accessInstances, AccessCollector collector) {}

  /** Without {@code allAccesses}, those to what the method never writes are left out. */
  CallSlice(
      ForkContext forkContext,
      ModRefSummaries modRefs,
      Event first,
      int until,
      boolean allAccesses) {
    this.forkContext = forkContext;
    this.modRefs = modRefs;
    this.first = first;
    this.allAccesses = allAccesses;
    this.passed = new SliceIndex(modRefs);
    this.members = new SliceIndex(modRefs);
    this.beside =
        collector(
            new HeapView(forkContext.table(), change -> skipped.contains(change.cause())),
            List.of());
    this.region =
        modRefs.trace().events().stream()
            .filter(event -> event.time() >= first.time() && event.time() <= until)
            .toList();
    this.after = collector(forkContext.view(), region);
    members.add(first, null);
    skipped.add(first.statement());
  }

  Event first() {
    return first;
  }

  /** The call, and the events that must follow it. */
  SliceIndex members() {
    return members;
  }

  /** All the events after the call so far. */
  SliceIndex passed() {
    return passed;
  }

  /** The collector for code that sees what the call did. */
  AccessCollector after() {
    return after;
  }

  /** Takes in the next event, with the cause for which it must follow the call if it must. */
  void add(Event event, ForwardSlice.@Nullable Cause cause) {
    passed.add(event, null);
    if (cause != null) {
      members.add(event, cause);
      skipped.add(event.statement());
    }
  }

  boolean isFollowed(Event event) {
    return accessInstances.containsKey(event);
  }

  /** The accesses of the call, or of an event that follows it and so sees what it did. */
  List<AccessInstance> accessInstances(Event event) {
    return accessInstances.computeIfAbsent(
        event,
        key ->
            event == first
                ? located(first, follow(collector(forkContext.view(), List.of(first)), first))
                : follow(after, event));
  }

  /** The accesses of an event as if no member of the slice had run. */
  Beside beside(Event event) {
    List<Event> running = new ArrayList<>();
    for (int i = 0; i < region.size() && region.get(i).time() <= event.time(); i++) {
      if (!members.contains(region.get(i))) {
        running.add(region.get(i));
      }
    }
    AccessCollector collector = beside.over(running);
    List<AccessInstance> accesses = follow(collector, event);
    boolean isAlone = running.stream().allMatch(other -> other == event || keepsLinks(other));
    return new Beside(isAlone ? located(event, accesses) : accesses, collector);
  }

  private static boolean keepsLinks(Event event) {
    return event.action() instanceof Event.Touch touch && !(touch.stored() instanceof Ref);
  }

  private List<AccessInstance> located(Event event, List<AccessInstance> accesses) {
    return event.action() instanceof Event.Invoke && !modRefs.of(event).isOpaque()
        ? ReachableObjects.inCall(forkContext, event, accesses)
        : accesses;
  }

  private List<AccessInstance> follow(AccessCollector collector, Event event) {
    return modRefs.scattered().without(forkContext.accessInstances(collector, event));
  }

  private AccessCollector collector(HeapView view, List<Event> events) {
    AccessCollector collector = forkContext.collector(view, events);
    return allAccesses ? collector : collector.only(modRefs::isMaybeWritten);
  }
}
