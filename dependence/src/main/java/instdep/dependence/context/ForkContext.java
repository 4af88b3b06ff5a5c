package instdep.dependence.context;

import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.ProgramPoint;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolTable;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.summary.Access;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.SideEffects;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The point of a procedure where two pieces of work part, and what is known there. */
public final class ForkContext {
  private static final int MAX_INCIDENTAL = 12;

  private final ProgramAnalyses analyses;
  private final Trace trace;
  private final Stmt statement;
  private final ProgramPoint point;
  private final HeapView view;
  private final SourceNames names;
  private @Nullable List<Formula> context;

  /** The context just before the statement. */
  public ForkContext(ProgramAnalyses analyses, Trace trace, Stmt statement, ProgramPoint point) {
    this.analyses = analyses;
    this.trace = trace;
    this.statement = statement;
    this.point = point;
    this.view = new HeapView(trace.table().child());
    this.names = new SourceNames(analyses.program().hierarchy(), trace, view, point, statement);
  }

  public ProgramAnalyses analyses() {
    return analyses;
  }

  public Trace trace() {
    return trace;
  }

  public Stmt statement() {
    return statement;
  }

  public ProgramPoint point() {
    return point;
  }

  public SymbolTable table() {
    return view.table();
  }

  /** The view that ignores no change. */
  public HeapView view() {
    return view;
  }

  public SourceNames names() {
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
    return SymbolicValue.of(symbol).birth() < point.time();
  }

  /** Whether the reference's last step leads where it did also in the heap at the fork point. */
  public boolean isCurrent(Ref reference) {
    return names.isCurrent(reference);
  }

  /** A collector for events of the work, with paths in the heap at the fork point. */
  public AccessCollector collector(HeapView seen, List<Event> region) {
    return new AccessCollector(
        analyses.footprints(), trace, seen, analyses.evaluation().provenance(seen, point, region));
  }

  /**
   * The side effects of an event, and of the class initializers that it may start. Of these it
   * lists only those that it starts itself.
   */
  public SideEffects sideEffects(AccessCollector collector, Event event) {
    SideEffects sideEffects = collector.sideEffects(event);
    SideEffects all = sideEffects;
    for (Procedure initializer :
        analyses.initializers().started(sideEffects, trace.procedure().owner())) {
      SideEffects started = analyses.footprints().of(initializer).sideEffects();
      all =
          all.union(
              new SideEffects(
                  started.unknownEffects(),
                  started.callbacks(),
                  Set.of(),
                  started.locks(),
                  Set.of(),
                  0,
                  started.hidesSources()));
    }
    return all.without(analyses.waiver().causes());
  }

  /** The accesses of an event and of its initializers, each in the terms of its own procedure. */
  public List<Access> unplaced(AccessCollector collector, Event event) {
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
        .started(collector.sideEffects(event), trace.procedure().owner())
        .forEach(initializer -> accesses.addAll(analyses.initializers().accesses(initializer)));
    return accesses;
  }

  /** The accesses of an event, and of the class initializers that it may start. */
  public List<AccessInstance> accessInstances(AccessCollector collector, Event event) {
    List<AccessInstance> accessInstances = new ArrayList<>();
    collector
        .accesses(event)
        .forEach(
            access ->
                accessInstances.add(
                    new AccessInstance(event, access, collector.view(), null, null)));
    for (Procedure initializer :
        analyses.initializers().started(collector.sideEffects(event), trace.procedure().owner())) {
      List<Access> accesses = analyses.initializers().accesses(initializer);
      if (!accesses.isEmpty()) {
        collector
            .started(event, accesses)
            .forEach(
                access ->
                    accessInstances.add(
                        new AccessInstance(event, access, collector.view(), null, initializer)));
      }
    }
    Set<String> waived = analyses.waiver().storage();
    if (!waived.isEmpty()) {
      accessInstances.removeIf(access -> waived.contains(names.storage(access.place())));
    }
    return accessInstances;
  }
}
