package instdep.dependence.region;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.ModSet;
import instdep.analysis.heap.PointsToSet;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.IterationRenaming;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Trace;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.derived.CountedLoops;
import instdep.model.derived.DefUse;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.List;

/** Tells which handles of tasks an array or a list holds when they are started or waited for. */
final class TaskContainers {
  private final Trace trace;
  private final DefUse defUse;

  TaskContainers(Trace trace, DefUse defUse) {
    this.trace = trace;
    this.defUse = defUse;
  }

  /** Whether nothing between an access to an element and the wait replaces or removes that. */
  boolean keeps(Event put, Event wait) {
    Expr container = put.statement().operands().get(0);
    for (Event other : trace.events()) {
      if (other.time() >= wait.time() || !mayDisplace(other, container)) {
        continue;
      }
      for (LoopSummary loop : put.point().loops()) {
        if (!loop.contains(wait.time())
            && other.time() >= loop.start()
            && mayHit(
                put,
                other,
                loop.start(),
                loop.contains(other.time()) ? List.of(loop) : List.of())) {
          return false;
        }
      }
      if (other.time() > put.time() && mayHit(put, other, put.time(), List.of())) {
        return false;
      }
    }
    return true;
  }

  /** Whether the container in which a task is gathered gets nothing but the given handles. */
  boolean holdsOnly(List<Expr> handles, Lifetimes.Task task) {
    Expr container = null;
    for (Event put : trace.events()) {
      if (put.time() < task.first().time()
          && put.statement() instanceof Stmt.Store store
          && isElement(store.location())
          && isSame(store.value(), task.start().handle())) {
        container = store.location().operands().get(0);
      }
    }
    if (container == null
        || (defUse.binder(defUse.resolve(container)) instanceof Stmt.NewArray made
            && !made.elements().stream().allMatch(Expr.Null.class::isInstance))) {
      return false;
    }
    Integer until = task.until();
    for (Event event : trace.events()) {
      if ((until == null || event.time() < until)
          && mayStore(event, container)
          && !(event.statement() instanceof Stmt.Store store
              && (handles.stream().anyMatch(handle -> isSame(store.value(), handle))
                  || (defUse.binder(defUse.resolve(store.value())) instanceof Stmt.Load load
                      && isElement(load.location())
                      && isSame(load.location().operands().get(0), container))))) {
        return false;
      }
    }
    return true;
  }

  static boolean isElement(Location location) {
    return location instanceof Location.Element || location instanceof Location.Slice;
  }

  /** Whether the event stores into the container, other than by adding to a collection. */
  private boolean mayDisplace(Event event, Expr container) {
    return mayStore(event, container)
        && !(event.statement() instanceof Stmt.Store store && adds(store));
  }

  /** Whether the event may store into the container, under whichever name. */
  private boolean mayStore(Event event, Expr container) {
    Heap heap = trace.table().heap();
    PointsToSet containers = heap.pointsToSet(container);
    Stmt statement = event.statement();
    if (statement instanceof Stmt.Store store) {
      return isElement(store.location())
          && trace.table().aliasing().mayOverlap(store.operands().get(0).type(), container.type())
          && heap.mayAlias(heap.pointsToSet(store.operands().get(0)), containers);
    }
    boolean isGiven = statement.operands().stream().anyMatch(each -> isSame(each, container));
    if (statement instanceof Stmt.Call call) {
      ModSet writes = heap.writes(call);
      return writes.isOpaque() ? isGiven : writes.mayWriteElements(containers, container.type());
    }
    return statement instanceof Stmt.Opaque && isGiven;
  }

  /** A library method that removes or reorders stores what it has loaded from all the elements. */
  private boolean adds(Stmt.Store store) {
    return store.location() instanceof Location.Slice slice
        && !(slice.container().type() instanceof Type.Array)
        && !(defUse.binder(defUse.resolve(store.value())) instanceof Stmt.Load load
            && load.location() instanceof Location.Slice);
  }

  /**
   * Whether the other event may go to the cell of the first.
   *
   * @param since from when on its values are its own
   * @param later the loop in which it runs in a later iteration, if there is one
   */
  private boolean mayHit(Event put, Event other, int since, List<LoopSummary> later) {
    if (!(put.action() instanceof Event.Touch first
        && first.place() instanceof AccessPath.Element mine
        && other.action() instanceof Event.Touch second
        && second.place() instanceof AccessPath.Element theirs)) {
      return true;
    }
    HeapView view = new HeapView(trace.table().child());
    IterationRenaming renaming = new IterationRenaming(view.table(), since);
    List<Formula> facts = new ArrayList<>(view.formulas(put.point().facts().guards()));
    facts.addAll(renaming.formulas(view.formulas(other.point().facts().guards())));
    later.forEach(loop -> facts.add(Formula.lt(loop.counter(), renaming.term(loop.counter()))));
    facts.add(Formula.eq(view.term(mine.index()), renaming.term(view.term(theirs.index()))));
    return !ConeOfInfluence.refutes(facts);
  }

  private boolean isSame(Expr a, Expr b) {
    return CountedLoops.isSame(a, b, defUse);
  }
}
