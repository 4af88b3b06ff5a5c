package instdep.dependence.site;

import instdep.dependence.cascade.Analyses;
import instdep.dependence.cascade.Junction;
import instdep.dependence.footprint.Access;
import instdep.dependence.footprint.Collector;
import instdep.dependence.footprint.Traits;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Trace;
import instdep.model.Field;
import instdep.model.Stmt;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What each event of a procedure may touch, by kind of storage alone. That is the same for every
 * site, and often shows without a look at any path that two events have nothing in common.
 */
final class Sketches {
  private final Junction junction;
  private final Collector collector;
  private final Masks masks;
  private final Kinds kinds;
  private final IdentityHashMap<Stmt, Event> byStatement = new IdentityHashMap<>();
  private final Map<Event, Sketch> known = new HashMap<>();
  private final Set<Access> contested = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The accesses and traits of the events that look alike at this level. Compared by identity. */
  static final class Sketch {
    private final List<Access> accesses;
    private final Traits traits;
    private final Set<Field> masks = new LinkedHashSet<>();
    private final BitSet touched = new BitSet();
    private BitSet written = new BitSet();
    private int contested;

    private Sketch(List<Access> accesses, Traits traits) {
      this.accesses = accesses;
      this.traits = traits;
    }

    Traits traits() {
      return traits;
    }

    /** The masks that it updates, which conflict with nothing. */
    Set<Field> masks() {
      return masks;
    }

    /** The cost of following all its accesses, or only those to kinds that the procedure writes. */
    int size(boolean all) {
      return 1 + (all ? accesses.size() : contested);
    }

    boolean mayConflict(Sketch other) {
      return written.intersects(other.touched) || touched.intersects(other.written);
    }

    boolean isOpaque() {
      return !traits.obstacles().isEmpty();
    }
  }

  Sketches(Analyses analyses, Trace trace) {
    this.junction = new Junction(analyses, trace, trace.procedure().body().get(0), Trace.START);
    this.collector = new Collector(analyses.footprints(), trace, junction.view(), null);
    this.masks = new Masks(junction, collector, trace.events());
    this.kinds = new Kinds(junction.table());
    Map<Object, Sketch> alike = new LinkedHashMap<>();
    for (Event event : trace.events()) {
      byStatement.put(event.statement(), event);
      Sketch sketch = alike.computeIfAbsent(likeness(event), key -> draw(event));
      // An obstacle in the call itself is reported at its own line.
      boolean own =
          sketch.traits.obstacles().stream()
              .anyMatch(
                  obstacle ->
                      obstacle.origin().procedure().equals(trace.procedure())
                          && obstacle.origin().statement() != event.statement());
      known.put(event, own ? alike.computeIfAbsent(event, key -> draw(event)) : sketch);
    }
    BitSet written = new BitSet();
    for (Sketch sketch : alike.values()) {
      sketch.written = kinds.overlapping(sketch.written);
      written.or(sketch.written);
    }
    for (Sketch sketch : alike.values()) {
      for (Access access :
          sketch.touched.intersects(written) ? sketch.accesses : List.<Access>of()) {
        if (written.get(kinds.of(access.place()))) {
          contested.add(access);
          sketch.contested++;
        }
      }
    }
  }

  /** The start of the procedure. */
  Junction junction() {
    return junction;
  }

  Trace trace() {
    return junction.trace();
  }

  Masks masks() {
    return masks;
  }

  /** The event of a statement, if it has one. */
  @Nullable Event event(Stmt statement) {
    return byStatement.get(statement);
  }

  Sketch of(Event event) {
    return Objects.requireNonNull(known.get(event));
  }

  /** Whether an access in a callee's footprint is to a kind that the procedure may write. */
  boolean isContested(Access access) {
    return contested.contains(access);
  }

  /** Equal for events with one sketch, such as the calls of one method in a long formula. */
  private Object likeness(Event event) {
    if (event.point().doomed() || event.point().caught()) {
      return event;
    }
    if (event.action() instanceof Event.Touch touch) {
      return List.of(kinds.of(junction.view().place(touch.place())), touch.stored() == null);
    }
    return event.action() instanceof Event.Invoke invoke
            && invoke.foreign() == null
            && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER
        ? invoke.targets()
        : event;
  }

  private Sketch draw(Event event) {
    Sketch sketch =
        new Sketch(junction.unplaced(collector, event), junction.traits(collector, event));
    for (Access access : sketch.accesses) {
      if (masks.fields().contains(access.place().field())) {
        sketch.masks.add(access.place().field());
      } else {
        int kind = kinds.of(access.place());
        sketch.touched.set(kind);
        sketch.written.set(kind, access.write() || sketch.written.get(kind));
      }
    }
    return sketch;
  }
}
