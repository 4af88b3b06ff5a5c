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
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.derived.CountedLoops;
import instdep.model.derived.DefUse;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private final List<Stmt> order = new ArrayList<>();

  /** For each statement, the bodies of the branches, loops and handlers around it. */
  private final IdentityHashMap<Stmt, List<List<Stmt>>> around = new IdentityHashMap<>();

  Lifetimes(Trace trace, CellUpdates updates) {
    this.trace = trace;
    this.updates = updates;
    defUse = DefUse.of(trace.procedure());
    containers = new TaskContainers(trace, defUse);
    index(trace.procedure().body(), List.of());
  }

  private void index(List<Stmt> body, List<List<Stmt>> outer) {
    for (Stmt statement : body) {
      order.add(statement);
      around.put(statement, outer);
      for (List<Stmt> inner : statement.bodies()) {
        List<List<Stmt>> all = new ArrayList<>(outer);
        boolean alwaysRuns =
            statement instanceof Stmt.Block
                || (statement instanceof Stmt.Try attempt && attempt.body() == inner);
        if (!alwaysRuns) {
          all.add(inner);
        }
        index(inner, all);
      }
    }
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
      if (wait.time() > last.time()
          && wait.statement() instanceof Stmt.Load load
          && load.location() instanceof Location.Member member
          && member.field().equals(Concurrency.RESULT)) {
        List<LoopSummary> loops =
            last.point().loops().stream().filter(loop -> !loop.contains(wait.time())).toList();
        if (ends(start, last, wait, member.object())) {
          return new Task(start, events, wait.time(), loops, null);
        }
        WaitLoop waits = waitLoop(start, last, wait, member.object(), loops);
        if (waits != null) {
          return new Task(start, events, waits.loop().end(), loops, waits);
        }
      }
    }
    return new Task(start, events, null, last.point().loops(), null);
  }

  /** Whether one wait is for the task, or for all of an executor or a container. */
  private boolean ends(Concurrency.Start start, Event last, Event wait, Expr awaited) {
    Expr executor = start.executor();
    boolean isForAll =
        (executor != null && isSame(awaited, executor))
            || holds(awaited, start.handle(), last.statement(), wait);
    // A local that a loop assigns holds only the last of its tasks.
    return (isForAll
            || (isSame(awaited, start.handle())
                && last.point().loops().stream().allMatch(loop -> loop.contains(wait.time()))))
        && isReached(wait.statement(), last.statement());
  }

  /** The loop around a wait, if that gets to each element of a container with the task in it. */
  private @Nullable WaitLoop waitLoop(
      Concurrency.Start start, Event last, Event wait, Expr awaited, List<LoopSummary> starting) {
    LoopSummary loop = wait.point().loop();
    if (loop == null
        || !(defUse.binder(defUse.resolve(awaited)) instanceof Stmt.Load load
            && load.location() instanceof Location.Element element
            && holds(element.container(), start.handle(), last.statement(), wait))
        || loop.contains(last.time())
        || !visitsAll(loop, element, last)
        || !isReached(loop.loop(), last.statement())
        || !runsInEachIteration(wait.statement(), loop)) {
      return null;
    }
    Event.Touch read = (Event.Touch) events(trace, List.of(load)).get(0).action();
    return new WaitLoop(
        loop,
        wait,
        (AccessPath.Element) read.place(),
        results(wait),
        starting.size() == 1 ? positions(starting.get(0)) : Map.of());
  }

  /** What the wait gives the method as the task's result. */
  private List<Value> results(Event wait) {
    return order.stream()
        .filter(
            each ->
                each instanceof Stmt.Let let
                    && let.value().operands().contains(wait.statement().result()))
        .map(each -> trace.value(((Stmt.Let) each).result()))
        .toList();
  }

  private boolean runsInEachIteration(Stmt statement, LoopSummary loop) {
    return depth(statement) == depth(loop.loop()) + 1
        && order.subList(place(loop.loop()), place(statement)).stream()
            .noneMatch(
                earlier ->
                    earlier instanceof Stmt.Exit exit
                        && exit.cause() != Stmt.Exit.Cause.LOOP_TEST
                        && skips(exit, statement));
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
            || !runsInEachIteration(store, filling)) {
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

  private int depth(Stmt statement) {
    return Objects.requireNonNull(around.get(statement)).size();
  }

  private int place(Stmt statement) {
    for (int i = 0; ; i++) {
      if (order.get(i) == statement) {
        return i;
      }
    }
  }

  /** Whether every normal path from one statement goes on to a later one. */
  private boolean isReached(Stmt later, Stmt from) {
    List<List<Stmt>> outer = Objects.requireNonNull(around.get(from));
    List<List<Stmt>> needed = Objects.requireNonNull(around.get(later));
    if (!needed.stream().allMatch(body -> outer.stream().anyMatch(other -> other == body))) {
      return false;
    }
    int end = place(later);
    return order.subList(place(from), end).stream()
        .filter(statement -> mayRunAfter(statement, from))
        .noneMatch(
            statement ->
                statement instanceof Stmt.Return
                    || (statement instanceof Stmt.Exit exit && skips(exit, later)));
  }

  /** Only the other branch of a test around the start cannot. */
  private boolean mayRunAfter(Stmt statement, Stmt from) {
    List<List<Stmt>> own = Objects.requireNonNull(around.get(statement));
    List<List<Stmt>> outer = Objects.requireNonNull(around.get(from));
    return order.stream()
        .noneMatch(
            other ->
                other instanceof Stmt.If test
                    && outer.stream().anyMatch(body -> body == test.whenTrue().body())
                    && own.stream().anyMatch(body -> body == test.whenFalse().body()));
  }

  private boolean skips(Stmt.Exit exit, Stmt later) {
    boolean[] inside = {false};
    order.stream()
        .filter(statement -> statement instanceof Stmt.Block block && block.id() == exit.block())
        .forEach(block -> Stmt.walk(List.of(block), statement -> inside[0] |= statement == later));
    return inside[0];
  }

  /** Whether the handle is put in the container whenever the task is started, and stays there. */
  private boolean holds(Expr container, Expr handle, Stmt start, Event wait) {
    return trace.events().stream()
        .anyMatch(
            put ->
                put.statement() instanceof Stmt.Store store
                    && (store.location() instanceof Location.Element
                        || store.location() instanceof Location.Slice)
                    && isSame(store.location().operands().get(0), container)
                    && isSame(store.value(), handle)
                    && (place(store) < place(start)
                        ? isReached(start, store)
                        : isReached(store, start) || isBesideStart(store, start))
                    && containers.keeps(put, wait));
  }

  /** A call on a collection has a branch for each class that the receiver may have. */
  private boolean isBesideStart(Stmt.Store store, Stmt start) {
    return store.span().contains(start.span());
  }

  /** Whether the loop goes through the container from its first element to the last one filled. */
  private boolean visitsAll(LoopSummary loop, Location.Element element, Event started) {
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
                .map(counter -> CountedLoops.bound(filling.loop(), counter.variable(), defUse))
                .anyMatch(other -> other != null && isSame(other, bound)));
  }

  /** One variable, or two loads of a field that nothing assigns between them. */
  private boolean isSame(Expr a, Expr b) {
    if (!CountedLoops.isSame(a, b, defUse)) {
      return false;
    }
    if (defUse.binder(defUse.resolve(a)) instanceof Stmt.Load first
        && defUse.binder(defUse.resolve(b)) instanceof Stmt.Load second) {
      Field field = Locations.field(first.location());
      List<Stmt> between =
          order.subList(
              Math.min(place(first), place(second)), Math.max(place(first), place(second)));
      return field == null
          || !trace
              .table()
              .heap()
              .writes(between.stream().filter(Stmt.Leaf.class::isInstance).toList())
              .mayWrite(field);
    }
    return true;
  }
}
