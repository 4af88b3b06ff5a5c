package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.Locations;
import instdep.analysis.heap.ModSet;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Predicate;

/** What code may change, for code that is not interpreted statement by statement. */
final class Effects {
  private final Heap heap;
  private final IdentityHashMap<Stmt.Call, ModSet> writes = new IdentityHashMap<>();

  Effects(Heap heap) {
    this.heap = heap;
  }

  /** Forgets all that a region may overwrite. */
  void forget(ContentState state, List<Stmt> region) {
    Stmt.walk(
        region,
        statement -> {
          if (statement instanceof Stmt.Store
              || statement instanceof Stmt.Call
              || statement instanceof Stmt.Opaque) {
            state.arrays().stream()
                .filter(array -> mayWrite(statement, array, state))
                .forEach(state::forget);
            Predicate<Object> written =
                key -> key instanceof ContentState.Slot slot && mayWrite(statement, slot.field());
            state.numbers.keySet().removeIf(written);
            state.refs.keySet().removeIf(written);
          }
        });
  }

  boolean mayWrite(List<Stmt> region, Field field) {
    return region.stream()
        .anyMatch(
            statement ->
                mayWrite(statement, field)
                    || statement.bodies().stream().anyMatch(body -> mayWrite(body, field)));
  }

  private boolean mayWrite(Stmt statement, Field field) {
    if (statement instanceof Stmt.Store store) {
      return field.equals(Locations.field(store.location()));
    }
    if (statement instanceof Stmt.Call call) {
      // The summaries leave out what initializers write to their own object or class.
      return heap.targets(call).stream()
              .anyMatch(target -> target.kind() == Procedure.Kind.INSTANCE_INITIALIZER)
          || writes(call).mayWrite(field)
          || (!field.isFinal() && !writes(call).callbacks().isEmpty());
    }
    return statement instanceof Stmt.Opaque && !field.isFinal();
  }

  private boolean mayWrite(Stmt statement, Ref array, ContentState state) {
    if (statement instanceof Stmt.Store store) {
      if (Locations.field(store.location()) != null) {
        return false;
      }
      Expr container = store.location().operands().get(0);
      Ref known = container instanceof Var ? state.refs.get(container) : null;
      return known != null
          ? array.mayAlias(known, heap)
          : array.mayHaveType(container.type())
              && heap.mayAlias(array.pointsToSet, heap.pointsToSet(container));
    }
    if (heap.isNeverStored(array.pointsToSet)
        && statement.operands().stream()
            .noneMatch(operand -> heap.mayAlias(array.pointsToSet, heap.pointsToSet(operand)))) {
      return false;
    }
    return !(statement instanceof Stmt.Call call)
        || writes(call).mayWriteElements(array.pointsToSet, array.type)
        || !writes(call).callbacks().isEmpty();
  }

  boolean mayWriteElements(Stmt.Call call, Expr array) {
    return writes(call).mayWriteElements(heap.pointsToSet(array), array.type());
  }

  private ModSet writes(Stmt.Call call) {
    return writes.computeIfAbsent(call, heap::writes);
  }
}
