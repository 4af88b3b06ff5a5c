package instdep.dependence.need;

import instdep.analysis.heap.Heap;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.context.ForkContext;
import instdep.model.Expr;
import instdep.model.Stmt;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds where some work could tell a copy of an array or an object from the original. */
final class IdentityUses {
  private IdentityUses() {}

  /**
   * Whether the work may compare, hash or lock the storage's holder or rows, or stores one of them.
   *
   * @param loop the work, unless that is calls
   */
  static boolean exist(
      ForkContext forkContext, PrivateStorage storage, Stmt.@Nullable Loop loop, int end) {
    Heap heap = forkContext.analyses().heap();
    List<Expr> telling = new ArrayList<>();
    if (loop != null) {
      Stmt.walk(loop.body(), statement -> collect(statement, telling));
    }
    for (Event event : forkContext.trace().events()) {
      if (event.time() < forkContext.point().time() || event.time() > end) {
        continue;
      }
      if (event.action() instanceof Event.Touch touch && storage.is(touch.stored(), forkContext)) {
        return true;
      } else if (event.action() instanceof Event.Invoke call) {
        PrivateStorage.reached(call, heap)
            .forEach(callee -> Stmt.walk(callee.body(), statement -> collect(statement, telling)));
      }
    }
    for (Ref object : storage.spine()) {
      for (Expr value : telling) {
        if (forkContext.table().aliasing().mayOverlap(value.type(), object.type())
            && heap.mayAlias(heap.pointsToSet(value), object.pointsToSet())) {
          return true;
        }
      }
    }
    return false;
  }

  private static void collect(Stmt statement, List<Expr> telling) {
    if (statement instanceof Stmt.Lock lock) {
      telling.add(lock.monitor());
    }
    statement.operands().forEach(operand -> collect(operand, telling));
  }

  /** An operator or a function looks at a reference itself, as contents are loaded first. */
  private static void collect(Expr value, List<Expr> telling) {
    boolean looks =
        value instanceof Expr.Apply
            || (value instanceof Expr.Binary
                && value.operands().stream().noneMatch(Expr.Null.class::isInstance));
    for (Expr operand : value.operands()) {
      if (looks && operand.type().isReference()) {
        telling.add(operand);
      }
      collect(operand, telling);
    }
  }
}
