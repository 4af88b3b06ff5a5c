package instdep.dependence.context;

import instdep.analysis.symbolic.Event;
import instdep.dependence.result.Need;
import instdep.dependence.summary.Access;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.Origin;
import instdep.model.Field;
import instdep.model.Span;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The fields that some code uses only as bit masks, such as status flags: it sets bits in them, or
 * clears bits, and never looks at them. Such updates give one result in any order, so it does not
 * matter whose fields they are. That is asked of the user only where a call updates the field in
 * objects that no single path leads to; elsewhere the paths can tell the objects apart.
 */
public final class BitMaskFields {
  private final Map<Field, Need.Reduction> needs = new LinkedHashMap<>();

  /** The masks of the events, which must be all the code that may run while they are split. */
  public BitMaskFields(ForkContext forkContext, AccessCollector collector, List<Event> events) {
    Set<Field> scattered = new LinkedHashSet<>();
    for (Event event : events) {
      if (event.action() instanceof Event.Invoke invoke) {
        invoke
            .targets()
            .forEach(
                target ->
                    scattered.addAll(
                        forkContext.analyses().footprints().of(target).scatteredMasks()));
      }
    }
    for (Field field : scattered) {
      List<Access> updates =
          events.stream()
              .flatMap(event -> forkContext.unplaced(collector, event).stream())
              .filter(access -> access.place().field().equals(field))
              .toList();
      Need.Reduction.Operator operator = updates.isEmpty() ? null : updates.get(0).update();
      if (operator != null
          && updates.stream()
              .allMatch(access -> access.update() == operator && access.hasAllOrigins())) {
        List<Span> spans =
            updates.stream()
                .flatMap(access -> access.origins().stream())
                .distinct()
                .map(Origin::span)
                .distinct()
                .toList();
        String owner =
            field.owner().substring(field.owner().lastIndexOf('.') + 1).replace('$', '.');
        needs.put(
            field,
            new Need.Reduction(
                owner + "." + field.name(), field, operator, field.type(), spans, true));
      }
    }
  }

  public Set<Field> fields() {
    return needs.keySet();
  }

  public Need.Reduction need(Field mask) {
    return Objects.requireNonNull(needs.get(mask));
  }

  /** The accesses that are not updates of a mask. */
  public List<AccessInstance> without(List<AccessInstance> accessInstances) {
    return needs.isEmpty()
        ? accessInstances
        : accessInstances.stream()
            .filter(accessInstance -> !needs.containsKey(accessInstance.place().field()))
            .toList();
  }
}
