package instdep.dependence.region;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Trace;
import instdep.model.Concurrency;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.derived.CallGraph;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The waits that may be for a task, before the one that surely is: those under a test, in a helper,
 * or on an element of a list. They give no proof, but what follows one is not shown to race.
 */
record PossibleWaits(Lifetimes.Task task, List<Event> waits) {
  /** {@code isStarter} tells the events of the starting thread from those of tasks. */
  static PossibleWaits of(Lifetimes.Task task, Trace trace, Predicate<Event> isStarter) {
    WaitLoop loop = task.waits();
    Integer until = loop == null ? task.until() : (Integer) loop.waiting().time();
    return new PossibleWaits(
        task,
        trace.events().stream()
            .filter(event -> (until == null || event.time() < until) && isStarter.test(event))
            .filter(event -> mayWait(event.statement(), task.start(), trace))
            .toList());
  }

  /** The handle, executor or container that a statement waits for; null if it is no wait. */
  static @Nullable Expr awaited(Stmt statement) {
    return statement instanceof Stmt.Load load
            && load.location() instanceof Location.Member member
            && member.field().equals(Concurrency.RESULT)
        ? member.object()
        : null;
  }

  private static boolean mayWait(Stmt statement, Concurrency.Start start, Trace trace) {
    Heap heap = trace.table().heap();
    PointsToSet handle = heap.pointsToSet(start.handle());
    // The waits of a recursion are for its own tasks, unless it is given this one.
    if (statement instanceof Stmt.Call call
        && call.arguments().stream()
            .skip(heap.targets(call).stream().anyMatch(Procedure::isStatic) ? 0 : 1)
            .noneMatch(argument -> heap.mayAlias(heap.pointsToSet(argument), handle))
        && heap.calls()
            .reachedFrom(heap.targets(call), CallGraph::isOrdinary)
            .contains(trace.procedure())) {
      return false;
    }
    Expr executor = start.executor();
    for (Stmt each : heap.calls().reachedCode(List.of(statement))) {
      Expr awaited = awaited(each);
      PointsToSet objects = awaited == null ? PointsToSet.NONE : heap.pointsToSet(awaited);
      if (heap.mayAlias(objects, handle)
          || heap.mayAlias(heap.elements(objects), handle)
          || (executor != null && heap.mayAlias(objects, heap.pointsToSet(executor)))) {
        return true;
      }
    }
    return false;
  }

  /** Whether one may lie between two iterations of a loop around the start. */
  boolean areIn(LoopSummary loop) {
    return mayBeAnywhere() || waits.stream().anyMatch(wait -> loop.contains(wait.time()));
  }

  /** Whether one may lie between the task and an event that follows it. */
  boolean precede(Event event) {
    for (Event wait : waits) {
      if ((task.last().time() < wait.time() && wait.time() <= event.time())
          || wait.point().loops().stream()
              .anyMatch(
                  loop ->
                      loop.contains(task.last().time()) != loop.contains(event.time())
                          && (loop.contains(event.time()) || task.loops().contains(loop)))) {
        return true;
      }
    }
    return mayBeAnywhere();
  }

  /** A gathered task does not run at the time that the model gives it. */
  private boolean mayBeAnywhere() {
    return task.start().early()
        && waits.stream().anyMatch(wait -> wait.time() > task.last().time());
  }
}
