package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.dependence.context.ModRefSummaries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The events that must follow a call, the call among them, with those of one mod/ref summary
 * together.
 */
final class SliceIndex {
  private final ModRefSummaries modRefs;
  private final Map<Event, ForwardSlice.@Nullable Cause> causes = new HashMap<>();
  private final Map<ModRefSummaries.ModRef, List<Event>> groups = new LinkedHashMap<>();

  SliceIndex(ModRefSummaries modRefs) {
    this.modRefs = modRefs;
  }

  void add(Event event, ForwardSlice.@Nullable Cause cause) {
    causes.put(event, cause);
    groups.computeIfAbsent(modRefs.of(event), modRef -> new ArrayList<>()).add(event);
  }

  boolean contains(Event event) {
    return causes.containsKey(event);
  }

  /** Why the event follows; null for the call itself, and for an event that does not. */
  ForwardSlice.@Nullable Cause cause(Event event) {
    return causes.get(event);
  }

  /** The mod/ref summaries of those that may run before the event. */
  List<ModRefSummaries.ModRef> modRefsBefore(Event event) {
    return groups.entrySet().stream()
        .filter(group -> group.getValue().stream().anyMatch(event::mayFollow))
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * Those that may run before the event and whose mod/ref summaries pass the test; the call comes
   * first.
   */
  List<Event> before(Event event, Predicate<ModRefSummaries.ModRef> test, int limit) {
    List<Event> found = new ArrayList<>();
    for (Map.Entry<ModRefSummaries.ModRef, List<Event>> group : groups.entrySet()) {
      for (Event other : test.test(group.getKey()) ? group.getValue() : List.<Event>of()) {
        if (event.mayFollow(other) && found.add(other) && found.size() == limit) {
          return found;
        }
      }
    }
    return found;
  }

  List<Event> before(Event event, Predicate<ModRefSummaries.ModRef> test) {
    return before(event, test, Integer.MAX_VALUE);
  }

  boolean anyBefore(Event event, Predicate<ModRefSummaries.ModRef> test) {
    return !before(event, test, 1).isEmpty();
  }
}
