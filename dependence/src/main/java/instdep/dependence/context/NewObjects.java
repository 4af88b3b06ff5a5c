package instdep.dependence.context;

import instdep.analysis.heap.Heap;
import instdep.analysis.symbolic.CallOrder;
import instdep.analysis.symbolic.Event;
import instdep.dependence.budget.Budgets;
import instdep.dependence.summary.Access;
import instdep.dependence.summary.AccessCollector;
import instdep.dependence.summary.Origin;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Footprints leave out the objects that the work allocates. A statement can be redirected to a
 * task's own accumulator only if it never goes to one of those.
 */
public final class NewObjects {
  private NewObjects() {}

  /** Whether a statement, reached from the events, may touch an object that the work allocates. */
  public static boolean mayBeTouched(
      ForkContext forkContext,
      AccessCollector collector,
      Collection<Event> events,
      Collection<Origin> statements) {
    int start = forkContext.point().time();
    List<Procedure> reached = new ArrayList<>();
    Set<Procedure> seen = new HashSet<>();
    Set<Origin> sought = new HashSet<>(statements);
    Predicate<Access> isSought = access -> !Collections.disjoint(sought, access.origins());
    AccessCollector withFresh = collector.withFresh().only(isSought);
    for (Event event : events) {
      if (event.action() instanceof Event.Invoke call
          && call.call().origin() != Stmt.Call.Origin.INITIALIZER) {
        call.targets().stream().filter(seen::add).forEach(reached::add);
      }
      // What the rest of the work has made shows in the event's own accesses.
      if (withFresh.accesses(event).stream()
          .anyMatch(access -> access.isFreshSince(start) && isSought.test(access))) {
        return true;
      }
    }
    // A call that is cut is an unknown effect, or only leads up to an exception.
    CallOrder order = forkContext.analyses().evaluation().order();
    Set<CallOrder.Group> groups = new HashSet<>();
    for (int i = 0; i < reached.size(); i++) {
      if (reached.size() > Budgets.ALLOCATORS) {
        return true;
      }
      CallOrder.Group group = order.group(reached.get(i));
      if (groups.add(group)) {
        for (CallOrder.Group next :
            Stream.concat(Stream.of(group), group.callees().stream()).toList()) {
          if (next.members().size() > Budgets.ALLOCATORS) {
            return true;
          }
          next.members().stream().filter(seen::add).forEach(reached::add);
        }
      }
    }
    List<Expr> holders =
        statements.stream()
            .filter(origin -> seen.contains(origin.procedure()))
            .flatMap(origin -> location(origin.statement()).operands().stream().limit(1))
            .toList();
    if (holders.isEmpty()) {
      return false;
    }
    List<Var> made = new ArrayList<>();
    reached.forEach(procedure -> allocations(procedure.body(), made));
    return made.stream()
        .anyMatch(object -> holders.stream().anyMatch(h -> mayBe(forkContext, h, object)));
  }

  private static boolean mayBe(ForkContext forkContext, Expr holder, Var object) {
    Heap heap = forkContext.analyses().heap();
    // One allocation also makes the rows of a matrix.
    for (Type type = object.type(); type instanceof Type.Array array; type = array.element()) {
      if (array.element().equals(holder.type())) {
        return true;
      }
    }
    return forkContext.table().aliasing().mayOverlap(holder.type(), object.type())
        && heap.mayAlias(heap.pointsToSet(holder), heap.pointsToSet(object));
  }

  private static Location location(Stmt access) {
    return access instanceof Stmt.Load load ? load.location() : ((Stmt.Store) access).location();
  }

  private static void allocations(List<Stmt> code, List<Var> into) {
    Stmt.walk(
        code,
        statement -> {
          if (statement instanceof Stmt.New object) {
            into.add(object.result());
          } else if (statement instanceof Stmt.NewArray array) {
            into.add(array.result());
          }
        });
  }
}
