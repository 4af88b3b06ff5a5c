package instdep.dependence.cascade;

import instdep.dependence.footprint.Access;
import instdep.dependence.footprint.Collector;
import instdep.dependence.footprint.Traits;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Symbol;
import instdep.invariants.symbolic.Event;
import instdep.invariants.symbolic.Point;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Ref;
import instdep.invariants.symbolic.SymbolTable;
import instdep.invariants.symbolic.Trace;
import instdep.invariants.symbolic.View;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The point of a procedure where two pieces of work part, and what is known there. */
public final class Junction {
  private static final int MAX_INCIDENTAL = 12;

  private final Analyses analyses;
  private final Trace trace;
  private final Stmt statement;
  private final Point point;
  private final View view;
  private final Names names;
  private @Nullable List<Formula> context;

  /** The junction just before the statement. */
  public Junction(Analyses analyses, Trace trace, Stmt statement, Point point) {
    this.analyses = analyses;
    this.trace = trace;
    this.statement = statement;
    this.point = point;
    this.view = new View(trace.table().child());
    this.names = new Names(trace, view, point, statement);
  }

  public Analyses analyses() {
    return analyses;
  }

  public Trace trace() {
    return trace;
  }

  public Stmt statement() {
    return statement;
  }

  public Point point() {
    return point;
  }

  public SymbolTable table() {
    return view.table();
  }

  /** The view that ignores no change. */
  public View view() {
    return view;
  }

  public Names names() {
    return names;
  }

  /**
   * What the callers guarantee, and what follows from the accesses so far having been in bounds.
   */
  public List<Formula> context() {
    if (context == null) {
      List<Formula> succeeded = new ArrayList<>(point.facts().formulas());
      succeeded.removeAll(point.facts().guards());
      context =
          Stream.concat(
                  analyses.contexts().of(trace, table()).stream(),
                  view.formulas(succeeded).stream().distinct().limit(MAX_INCIDENTAL))
              .toList();
    }
    return context;
  }

  /** Whether the reference is one object for all the work. */
  public boolean isFixed(Ref reference) {
    return reference.birth() < point.time();
  }

  public boolean isFixed(Symbol symbol) {
    return Quantity.of(symbol).birth() < point.time();
  }

  /** Whether the reference's last step leads where it did also in the heap at the junction. */
  public boolean isCurrent(Ref reference) {
    return names.isCurrent(reference);
  }

  /** A collector for events of the work, with paths in the heap at the junction. */
  public Collector collector(View seen, List<Event> region) {
    return new Collector(
        analyses.footprints(), trace, seen, analyses.evaluation().provenance(seen, point, region));
  }

  /** The traits of an event, and of the class initializers that it may start. */
  public Traits traits(Collector collector, Event event) {
    Traits traits = collector.traits(event);
    Traits all = traits;
    for (Procedure initializer :
        analyses.initializers().started(traits, trace.procedure().owner())) {
      Traits started = analyses.footprints().of(initializer).traits();
      all =
          all.union(
              new Traits(
                  started.obstacles(),
                  started.callbacks(),
                  Set.of(initializer),
                  started.locks(),
                  Set.of(),
                  0));
    }
    return all;
  }

  /** The accesses of an event and of its initializers, each in the terms of its own procedure. */
  public List<Access> unplaced(Collector collector, Event event) {
    List<Access> accesses = new ArrayList<>();
    if (event.action() instanceof Event.Touch) {
      accesses.addAll(collector.accesses(event));
    } else if (event.action() instanceof Event.Invoke invoke
        && invoke.call().origin() != Stmt.Call.Origin.INITIALIZER) {
      invoke
          .targets()
          .forEach(target -> accesses.addAll(analyses.footprints().of(target).accesses()));
    }
    analyses
        .initializers()
        .started(collector.traits(event), trace.procedure().owner())
        .forEach(initializer -> accesses.addAll(analyses.initializers().accesses(initializer)));
    return accesses;
  }

  /** The accesses of an event, and of the class initializers that it may start. */
  public List<Strand> strands(Collector collector, Event event) {
    List<Strand> strands = new ArrayList<>();
    collector
        .accesses(event)
        .forEach(access -> strands.add(new Strand(event, access, collector.view(), null, null)));
    for (Procedure initializer :
        analyses.initializers().started(collector.traits(event), trace.procedure().owner())) {
      List<Access> accesses = analyses.initializers().accesses(initializer);
      if (!accesses.isEmpty()) {
        collector
            .started(event, accesses)
            .forEach(
                access ->
                    strands.add(new Strand(event, access, collector.view(), null, initializer)));
      }
    }
    return strands;
  }
}
