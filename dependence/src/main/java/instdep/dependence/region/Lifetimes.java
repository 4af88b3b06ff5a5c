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
import instdep.model.derived.ThrownExceptions;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private final Hierarchy hierarchy;
  private final DefUse defUse;
  private final TaskContainers containers;
  private final List<Stmt> order = new ArrayList<>();

  /** For each statement, the bodies of the branches, loops and handlers around it. */
  private final IdentityHashMap<Stmt, List<List<Stmt>>> around = new IdentityHashMap<>();

  /** The statements of all the tasks that the method starts. */
  private final Set<Stmt> inTasks = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The handles of those that are gathered before they start. */
  private final List<Expr> gathered = new ArrayList<>();

  Lifetimes(Trace trace, CellUpdates updates, Hierarchy hierarchy, List<Concurrency.Mark> marks) {
    this.hierarchy = hierarchy;
    for (Concurrency.Mark mark : marks) {
      if (mark instanceof Concurrency.Start start) {
        Stmt.walk(start.task(), inTasks::add);
        if (start.early()) {
          gathered.add(start.handle());
        }
      }
    }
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
        && isReached(wait.statement(), last.statement());
  }

  /** The loop around a wait, if that gets to each element of a container with the task in it. */
  private @Nullable WaitLoop waitLoop(
      Concurrency.Start start, Event last, Event wait, Expr awaited, List<LoopSummary> starting) {
    LoopSummary loop = wait.point().loop();
    if (loop == null
        || !(defUse.binder(defUse.resolve(awaited)) instanceof Stmt.Load load
            && load.location() instanceof Location.Element element)
        || loop.contains(last.time())
        || !isReached(loop.loop(), last.statement())
        || mayBeCaughtPast(List.of(loop.loop()), loop.loop())
        || !runsInEachIteration(wait.statement(), loop)) {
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
    List<Stmt> between =
        order.subList(place(from), place(later)).stream()
            .filter(statement -> mayRunAfter(statement, from))
            .toList();
    return between.stream()
            .noneMatch(
                statement ->
                    statement instanceof Stmt.Return
                        || (statement instanceof Stmt.Exit exit && skips(exit, later)))
        && !mayBeCaughtPast(
            between.stream().filter(each -> each.bodies().isEmpty()).toList(), later);
  }

  /** Whether the starter's own {@code throw} in some code may lead past a statement, and on. */
  private boolean mayBeCaughtPast(List<Stmt> code, Stmt later) {
    for (Stmt outer : order) {
      if (outer instanceof Stmt.Try attempt && attempt.span().contains(later.span())) {
        Set<Stmt> guarded = Collections.newSetFromMap(new IdentityHashMap<>());
        Stmt.walk(attempt.body(), guarded::add);
        List<Stmt> own = new ArrayList<>();
        Stmt.walk(
            guarded.contains(later) ? code : List.of(),
            each -> {
              if (guarded.contains(each) && !inTasks.contains(each) && each.bodies().isEmpty()) {
                own.add(each);
              }
            });
        ThrownExceptions thrown =
            new ThrownExceptions(trace.table().heap().calls().reachedCode(own), hierarchy);
        if (attempt.handlers().stream()
            .filter(Lifetimes::recovers)
            .flatMap(handler -> handler.caught().stream())
            .anyMatch(thrown::isExplicit)) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean recovers(Stmt.Try.Handler handler) {
    List<Stmt> body = handler.branch().body();
    return !handler.rethrows()
        && (body.isEmpty() || !(body.get(body.size() - 1) instanceof Stmt.Throw));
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
                            && (place(store) < place(start)
                                ? isReached(start, store)
                                : isReached(store, start) || isBesideStart(store, start)))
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
        && place(one) != place(other)) {
      int from = Math.min(place(one), place(other));
      int to = Math.max(place(one), place(other));
      for (int i = from; i >= 0; i--) {
        if (order.get(i) instanceof Stmt.Loop loop
            && isIn(order.get(from), loop)
            && !isIn(order.get(to), loop)) {
          from = i;
        }
      }
      Field field = Locations.field(one.location());
      List<Stmt> between =
          order.subList(from, to).stream().filter(Stmt.Leaf.class::isInstance).toList();
      return (field == null || !trace.table().heap().writes(between).mayWrite(field))
          && (one.operands().isEmpty() || isSame(one.operands().get(0), other.operands().get(0)));
    }
    return true;
  }

  private boolean isIn(Stmt statement, Stmt.Loop loop) {
    return Objects.requireNonNull(around.get(statement)).stream()
        .anyMatch(body -> body == loop.body());
  }
}
