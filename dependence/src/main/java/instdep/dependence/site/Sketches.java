package instdep.dependence.site;

import instdep.dependence.cascade.Analyses;
import instdep.dependence.cascade.Junction;
import instdep.dependence.footprint.Access;
import instdep.dependence.footprint.Collector;
import instdep.dependence.footprint.Traits;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Trace;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What each event of a procedure may touch, by kind of storage alone. That is the same for every
 * site, and often shows without a look at any path that two events have nothing in common.
 */
final class Sketches {
  private final Analyses analyses;
  private final Junction junction;
  private final Collector collector;
  private final IdentityHashMap<Stmt, Event> byStatement = new IdentityHashMap<>();
  private final Map<Event, Sketch> known = new HashMap<>();
  private final Map<Object, Integer> kinds = new HashMap<>();

  /** The kinds that an event reads and writes, its traits, and the number of its accesses. */
  record Sketch(BitSet reads, BitSet writes, Traits traits, int size) {
    boolean mayConflict(Sketch other) {
      return writes.intersects(other.writes)
          || writes.intersects(other.reads)
          || reads.intersects(other.writes);
    }

    boolean isOpaque() {
      return !traits.obstacles().isEmpty();
    }
  }

  Sketches(Analyses analyses, Trace trace) {
    this.analyses = analyses;
    this.junction = new Junction(analyses, trace, trace.procedure().body().get(0), Trace.START);
    this.collector = new Collector(analyses.footprints(), trace, junction.view(), null);
    trace.events().forEach(event -> byStatement.put(event.statement(), event));
  }

  Trace trace() {
    return junction.trace();
  }

  /** The event of a statement, if it has one. */
  @Nullable Event event(Stmt statement) {
    return byStatement.get(statement);
  }

  Sketch of(Event event) {
    return known.computeIfAbsent(event, this::sketch);
  }

  private Sketch sketch(Event event) {
    Traits traits = junction.traits(collector, event);
    BitSet reads = new BitSet();
    BitSet writes = new BitSet();
    List<Access> accesses = new ArrayList<>();
    if (event.action() instanceof Event.Touch touch) {
      (touch.stored() == null ? reads : writes).set(kind(touch.place()));
    } else if (event.action() instanceof Event.Invoke invoke
        && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER) {
      invoke
          .targets()
          .forEach(target -> accesses.addAll(analyses.footprints().of(target).accesses()));
    }
    analyses
        .initializers()
        .started(collector.traits(event), trace().procedure().owner())
        .forEach(initializer -> accesses.addAll(analyses.initializers().accesses(initializer)));
    accesses.forEach(access -> (access.write() ? writes : reads).set(kind(access.place())));
    return new Sketch(reads, writes, traits, accesses.size() + 1);
  }

  /** A field, the elements of arrays of one primitive type, or all other elements. */
  private int kind(Place place) {
    Object kind =
        place instanceof Place.Element && !place.type().isReference()
            ? place.type()
            : place.field();
    return kinds.computeIfAbsent(kind, key -> kinds.size());
  }
}
