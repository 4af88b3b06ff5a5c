package instdep.dependence.site;

import instdep.invariants.symbolic.Event;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The events that must follow a call, the call among them, with those that look alike together. */
final class Rivals {
  private final Sketches sketches;
  private final Map<Event, Followers.@Nullable Cause> causes = new HashMap<>();
  private final Map<Sketches.Sketch, List<Event>> groups = new LinkedHashMap<>();

  Rivals(Sketches sketches) {
    this.sketches = sketches;
  }

  void add(Event follower, Followers.@Nullable Cause cause) {
    causes.put(follower, cause);
    groups.computeIfAbsent(sketches.of(follower), sketch -> new ArrayList<>()).add(follower);
  }

  boolean contains(Event event) {
    return causes.containsKey(event);
  }

  /** Why the event follows; null for the call itself, and for an event that does not. */
  Followers.@Nullable Cause cause(Event event) {
    return causes.get(event);
  }

  /** The sketches of those that may run before the event. */
  Stream<Sketches.Sketch> sketchesBefore(Event event) {
    return groups.entrySet().stream()
        .filter(group -> group.getValue().stream().anyMatch(event::mayFollow))
        .map(Map.Entry::getKey);
  }

  /** Those that may run before the event and whose sketches pass the test; the call comes first. */
  Stream<Event> before(Event event, Predicate<Sketches.Sketch> test) {
    return groups.entrySet().stream()
        .filter(group -> test.test(group.getKey()))
        .flatMap(group -> group.getValue().stream().filter(event::mayFollow));
  }
}
