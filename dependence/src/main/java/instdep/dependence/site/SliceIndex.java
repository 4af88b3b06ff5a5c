package instdep.dependence.site;

import instdep.analysis.symbolic.Event;
import instdep.dependence.context.ModRefSummaries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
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
  Stream<Event> before(Event event, Predicate<ModRefSummaries.ModRef> test) {
    return groups.entrySet().stream()
        .filter(group -> test.test(group.getKey()))
        .flatMap(group -> group.getValue().stream().filter(event::mayFollow));
  }
}
