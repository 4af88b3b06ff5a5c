package instdep.dependence.context;

import instdep.analysis.symbolic.Event;
import instdep.dependence.result.Need;
import instdep.dependence.summary.Access;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.Origin;
import instdep.model.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The reductions over every object that can be seen without comparing any two accesses: some code
 * only ever updates a field, by one operator, and a callee does so in objects that its footprint
 * has lost track of. No test could tell those apart, so none is made.
 */
public final class ScatteredUpdates {
  private final ForkContext forkContext;
  private final AccessCollector collector;
  private final Map<Field, List<Access>> updates = new LinkedHashMap<>();
  private final Map<Field, Set<Event>> entries = new HashMap<>();
  private final Map<Field, Need.Reduction> needs = new ConcurrentHashMap<>();

  /** Those of the events, which must be all the code that may run while the fields are split. */
  public ScatteredUpdates(ForkContext forkContext, AccessCollector collector, List<Event> events) {
    this.forkContext = forkContext;
    this.collector = collector;
    Set<Field> scattered = new LinkedHashSet<>();
    for (Event event : events) {
      if (event.action() instanceof Event.Invoke invoke) {
        invoke
            .targets()
            .forEach(
                target ->
                    scattered.addAll(forkContext.analyses().footprints().of(target).scattered()));
      }
    }
    Map<Field, List<Access>> byField = new LinkedHashMap<>();
    scattered.forEach(field -> byField.put(field, new ArrayList<>()));
    // The calls of a long formula have the same few footprints.
    Set<Access> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Event event : scattered.isEmpty() ? List.<Event>of() : events) {
      for (Access access : forkContext.unplaced(collector, event)) {
        List<Access> same = byField.get(access.place().field());
        if (same != null) {
          if (seen.add(access)) {
            same.add(access);
          }
          entries.computeIfAbsent(access.place().field(), key -> new LinkedHashSet<>()).add(event);
        }
      }
    }
    for (Field field : scattered) {
      List<Access> all = Objects.requireNonNull(byField.get(field));
      Need.Reduction.Operator operator = all.isEmpty() ? null : all.get(0).update();
      if (operator != null
          && all.stream()
              .allMatch(access -> access.update() == operator && access.hasAllOrigins())) {
        updates.put(field, all);
      }
    }
  }

  public Set<Field> fields() {
    return updates.keySet();
  }

  public Need.Reduction need(Field field) {
    return needs.computeIfAbsent(
        field,
        key -> {
          List<Access> all = Objects.requireNonNull(updates.get(field));
          List<Origin> statements =
              all.stream().flatMap(access -> access.origins().stream()).distinct().toList();
          Set<Event> events = Objects.requireNonNull(entries.get(field));
          return Need.Reduction.inMemory(
              field.displayName(),
              field,
              Objects.requireNonNull(all.get(0).update()),
              field.type(),
              statements.stream().map(Origin::span).distinct().toList(),
              Need.Reduction.Extent.EVERY_OBJECT,
              events.stream().map(event -> event.statement().span()).distinct().toList(),
              !NewObjects.mayBeTouched(forkContext, collector, events, statements));
        });
  }

  /** The accesses that are not among these updates. */
  public List<AccessInstance> without(List<AccessInstance> accessInstances) {
    return updates.isEmpty()
        ? accessInstances
        : accessInstances.stream()
            .filter(accessInstance -> !updates.containsKey(accessInstance.place().field()))
            .toList();
  }
}
