package instdep.dependence.region;

import instdep.analysis.heap.Heap;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.LoopSummary;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.Trace;
import instdep.dependence.context.AccessInstance;
import instdep.model.Concurrency;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * The objects that a loop makes for the tasks which it starts, such as workers and their results.
 *
 * <p>At a site, an iteration's own objects need no test: another iteration gets at one only through
 * a conflict on what holds the reference. But the thread that starts tasks can keep such a
 * reference without any race, and use it or hand it on while the task runs.
 */
final class HandedObjects {
  private final Trace trace;
  private final LoopSummary loop;
  private final List<Var> made;

  HandedObjects(Trace trace, LoopSummary loop, Predicate<Event> isTask) {
    this.trace = trace;
    this.loop = loop;
    List<Stmt> calls =
        trace.events(loop).stream().filter(isTask.negate()).<Stmt>map(Event::statement).toList();
    List<Stmt> code = new ArrayList<>(trace.table().heap().calls().reachedCode(calls));
    Stmt.walk(loop.loop().body(), code::add);
    made =
        code.stream()
            .filter(each -> each instanceof Stmt.New || each instanceof Stmt.NewArray)
            .map(each -> Objects.requireNonNull(((Stmt.Leaf) each).result()))
            .toList();
  }

  /** Whether a task's access may be to such an object, or tells which monitors it holds. */
  boolean isOwn(AccessInstance access) {
    Ref base = access.place().base();
    return isMarker(access)
        || (base != null
            && access.access().isFreshSince(loop.start())
            && mayBeOne(base, access.place()));
  }

  /** The same for an access through a reference that was kept in memory or in a local. */
  boolean isKept(AccessInstance access) {
    Ref base = access.place().base();
    return isMarker(access)
        || (base != null
            && base.since() >= loop.start()
            && !base.isFresh()
            && base.matrix() == null
            && mayBeOne(base, access.place()));
  }

  private static boolean isMarker(AccessInstance access) {
    return access.place().field().equals(Concurrency.MONITOR);
  }

  private boolean mayBeOne(Ref reference, AccessPath place) {
    Type wanted =
        place instanceof AccessPath.Element cell
            ? cell.container()
            : place.field().isHidden() ? reference.type() : new Type.Named(place.field().owner());
    Heap heap = trace.table().heap();
    for (Var object : made) {
      if (trace.table().aliasing().mayOverlap(object.type(), wanted)
          && heap.mayAlias(heap.pointsToSet(object), reference.pointsToSet())) {
        return true;
      }
      // One allocation also makes the rows of a matrix.
      for (Type type = object.type(); type instanceof Type.Array array; type = array.element()) {
        if (array.element() instanceof Type.Array && array.element().equals(wanted)) {
          return true;
        }
      }
    }
    return false;
  }
}
