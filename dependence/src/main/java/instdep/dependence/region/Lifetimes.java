package instdep.dependence.region;

import instdep.analysis.heap.Locations;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.Trace;
import instdep.analysis.symbolic.Value;
import instdep.dependence.result.Need.Reduction.Operator;
import instdep.dependence.update.CellUpdates;
import instdep.model.Concurrency;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Hierarchy;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.derived.CountedLoops;
import instdep.model.derived.DefUse;
import instdep.solver.logic.Term;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds where a method has surely waited for a task that it has started. */
final class Lifetimes {
  /**
   * A task in the method's trace.
   *
   * @param until the time by which it has ended on every normal path; null if it may outlive the
   *     method
   * @param loops the loops around the start whose later iterations it may outlast, outermost first
   * @param waits the loop that waits for it among others, if there is one
   */
  record Task(
      Concurrency.Start start,
      List<Event> events,
      @Nullable Integer until,
      List<LoopSummary> loops,
      @Nullable WaitLoop waits) {
    Event first() {
      return events.get(0);
    }

    Event last() {
      return events.get(events.size() - 1);
    }
  }

  private final Trace trace;
  private final CellUpdates updates;
  private final DefUse defUse;
  private final TaskContainers containers;
  private final StarterPaths paths;

  /** The handles of the tasks that are gathered before they start. */
  private final List<Expr> gathered;

  Lifetimes(Trace trace, CellUpdates updates, Hierarchy hierarchy, List<Concurrency.Mark> marks) {
    this.trace = trace;
    this.updates = updates;
    List<Concurrency.Start> starts =
        marks.stream()
            .filter(Concurrency.Start.class::isInstance)
            .map(Concurrency.Start.class::cast)
            .toList();
    defUse = DefUse.of(trace.procedure());
    containers = new TaskContainers(trace, defUse);
    paths = new StarterPaths(trace, hierarchy, starts);
    gathered =
        starts.stream().filter(Concurrency.Start::early).map(Concurrency.Start::handle).toList();
  }

  /** The events of some statements, and of those nested in them. */
  static List<Event> events(Trace trace, List<Stmt> statements) {
    Set<Stmt> all = Collections.newSetFromMap(new IdentityHashMap<>());
    Stmt.walk(statements, all::add);
    return trace.events().stream().filter(event -> all.contains(event.statement())).toList();
  }

  /** The task of a start; null if no run gets there. */
  @Nullable Task of(Concurrency.Start start) {
    List<Event> events = events(trace, start.task());
    if (events.isEmpty()) {
      return null;
    }
    Event last = events.get(events.size() - 1);
    for (Event wait : trace.events()) {
      Expr awaited = PossibleWaits.awaited(wait.statement());
      // A gathered task has run where it was put, but only a wait after its start is one.
      if (wait.time() > last.time()
          && awaited != null
          && (!start.early() || wait.statement().span().end() > start.position().start())) {
        List<LoopSummary> loops =
            last.point().loops().stream().filter(loop -> !loop.contains(wait.time())).toList();
        if (ends(start, last, wait, awaited)) {
          return new Task(start, events, wait.time(), loops, null);
        }
        WaitLoop waits = waitLoop(start, last, wait, awaited, loops);
        if (waits != null) {
          return new Task(start, events, waits.loop().end(), loops, waits);
        }
      }
    }
    return new Task(start, events, null, last.point().loops(), null);
  }

  /** Whether the container that gathers the task may hold others, which the model does not run. */
  boolean mayHaveUnseenPeers(Task task) {
    return task.start().early() && !containers.holdsOnly(gathered, task);
  }

  /** Whether one wait is for the task, or for all of an executor or a container. */
  private boolean ends(Concurrency.Start start, Event last, Event wait, Expr awaited) {
    Expr executor = start.executor();
    boolean isForAll =
        (executor != null && isSame(awaited, executor))
            || put(awaited, start.handle(), last.statement(), wait).isPresent();
    // A local that a loop assigns holds only the last of its tasks.
    return (isForAll
            || (isSame(awaited, start.handle())
                && last.point().loops().stream().allMatch(loop -> loop.contains(wait.time()))))
        && paths.isReached(wait.statement(), last.statement());
  }

  /** The loop around a wait, if that gets to each element of a container with the task in it. */
  private @Nullable WaitLoop waitLoop(
      Concurrency.Start start, Event last, Event wait, Expr awaited, List<LoopSummary> starting) {
    LoopSummary loop = wait.point().loop();
    if (loop == null
        || !(defUse.binder(defUse.resolve(awaited)) instanceof Stmt.Load load
            && load.location() instanceof Location.Element element)
        || loop.contains(last.time())
        || !paths.isReached(loop.loop(), last.statement())
        || paths.mayBeCaughtPast(List.of(loop.loop()), loop.loop())
        || !paths.runsInEachIteration(wait.statement(), loop)) {
      return null;
    }
    Event.Touch read = (Event.Touch) events(trace, List.of(load)).get(0).action();
    WaitLoop waits =
        new WaitLoop(
            loop,
            wait,
            (AccessPath.Element) read.place(),
            results(wait),
            starting.size() == 1 ? positions(starting.get(0)) : Map.of());
    return put(element.container(), start.handle(), last.statement(), wait)
            .filter(put -> visitsAll(waits, element, last, put))
            .isPresent()
        ? waits
        : null;
  }

  /** What the wait gives the method as the task's result. */
  private List<Value> results(Event wait) {
    return paths.order.stream()
        .filter(
            each ->
                each instanceof Stmt.Let let
                    && let.value().operands().contains(wait.statement().result()))
        .map(each -> trace.value(((Stmt.Let) each).result()))
        .toList();
  }

  /** Where each iteration puts its element, in the containers that only one statement fills. */
  private Map<Ref, Term> positions(LoopSummary filling) {
    Map<Ref, Term> positions = new HashMap<>();
    Set<Ref> filled = new HashSet<>();
    for (Event event : trace.events()) {
      if (event.statement() instanceof Stmt.Store store
          && event.action() instanceof Event.Touch touch
          && touch.place() instanceof AccessPath.Element cell) {
        Ref container = cell.base();
        LoopSummary outer = filling.entry().loop();
        if (!filled.add(container)
            || !filling.equals(event.point().loop())
            || !paths.runsInEachIteration(store, filling)) {
          positions.remove(container);
        } else if (store.location() instanceof Location.Element) {
          positions.put(container, new HeapView(trace.table().child()).term(cell.index()));
        } else if (updates.of(store) == Operator.APPEND
            && container.isFresh()
            && (outer == null || outer.contains(container.birth()))) {
          positions.put(container, filling.counter());
        }
      }
    }
    return positions;
  }

  /**
   * The access by which the handle is in the container whenever the task is started, if it then
   * stays there: a store of it, or the load that gave it.
   */
  private Optional<Stmt.Leaf> put(Expr container, Expr handle, Stmt start, Event wait) {
    return trace.events().stream()
        .filter(
            put ->
                (put.statement() instanceof Stmt.Load load
                        ? load.location() instanceof Location.Element element
                            && defUse.resolve(handle).equals(load.result())
                            && isSame(element.container(), container)
                        : put.statement() instanceof Stmt.Store store
                            && TaskContainers.isElement(store.location())
                            && isSame(store.location().operands().get(0), container)
                            && isSame(store.value(), handle)
                            && (paths.place(store) < paths.place(start)
                                ? paths.isReached(start, store)
                                : paths.isReached(store, start) || isBesideStart(store, start)))
                    && containers.keeps(put, wait))
        .map(Event::statement)
        .findFirst();
  }

  /** A call on a collection has a branch for each class that the receiver may have. */
  private boolean isBesideStart(Stmt.Store store, Stmt start) {
    return store.span().contains(start.span());
  }

  /** Whether the loop goes through the container from its first element to the last one filled. */
  private boolean visitsAll(WaitLoop waits, Location.Element element, Event started, Stmt put) {
    LoopSummary loop = waits.loop();
    if (!loop.jumps().stream().allMatch(LoopSummary.Jump::isLoopTest)) {
      return false;
    }
    Expr bound = CountedLoops.bound(loop.loop(), element.index(), defUse);
    LoopSummary filling = started.point().loop();
    return CountedLoops.visitsAll(loop.loop(), element, defUse)
        || (bound != null
            && filling != null
            && started.point().loops().size() == loop.entry().loops().size() + 1
            && filling.loop().parameters().stream()
                .filter(
                    counter ->
                        filling.counter().equals(waits.position())
                            || defUse.resolve(put.operands().get(1)).equals(counter.variable()))
                .map(counter -> CountedLoops.bound(filling.loop(), counter.variable(), defUse))
                .anyMatch(other -> other != null && isSame(other, bound)));
  }

  /**
   * One variable, or two loads of a field that nothing assigns between them, nor in a loop that is
   * around only the first.
   */
  private boolean isSame(Expr a, Expr b) {
    if (!CountedLoops.isSame(a, b, defUse)) {
      return false;
    }
    if (defUse.binder(defUse.resolve(a)) instanceof Stmt.Load one
        && defUse.binder(defUse.resolve(b)) instanceof Stmt.Load other
        && paths.place(one) != paths.place(other)) {
      int from = Math.min(paths.place(one), paths.place(other));
      int to = Math.max(paths.place(one), paths.place(other));
      for (int i = from; i >= 0; i--) {
        if (paths.order.get(i) instanceof Stmt.Loop loop
            && paths.isIn(paths.order.get(from), loop)
            && !paths.isIn(paths.order.get(to), loop)) {
          from = i;
        }
      }
      Field field = Locations.field(one.location());
      List<Stmt> between =
          paths.order.subList(from, to).stream().filter(Stmt.Leaf.class::isInstance).toList();
      return (field == null || !trace.table().heap().writes(between).mayWrite(field))
          && (one.operands().isEmpty() || isSame(one.operands().get(0), other.operands().get(0)));
    }
    return true;
  }
}
