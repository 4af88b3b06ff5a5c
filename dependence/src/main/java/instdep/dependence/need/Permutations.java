package instdep.dependence.need;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.context.ForkContext;
import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.List;

/**
 * Looks for evidence that the sources keep an index array a permutation, as pivoting does: they set
 * {@code p[i] = i}, and otherwise only swap its elements. Nothing is proved from this. It tells the
 * arrays for which a need to be injective will be met from those that hold keys.
 */
final class Permutations {
  private final Heap heap;
  private final Ref array;
  private boolean numbered;
  private boolean otherwiseWritten;

  private Permutations(Heap heap, Ref array) {
    this.heap = heap;
    this.array = array;
  }

  /** Judges by the code in the site's own file. */
  static boolean seemsOne(Ref array, ForkContext forkContext) {
    Permutations evidence = new Permutations(forkContext.analyses().heap(), array);
    forkContext.analyses().program().procedures().stream()
        .filter(each -> each.span().file() == forkContext.statement().span().file())
        .forEach(evidence::scan);
    return evidence.numbered && !evidence.otherwiseWritten;
  }

  private void scan(Procedure procedure) {
    List<Stmt.Store> stores = new ArrayList<>();
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Store store && isElement(store.location())) {
            stores.add(store);
          }
        });
    if (stores.isEmpty()) {
      return;
    }
    DefUse local = DefUse.of(procedure);
    int moves = 0;
    for (Stmt.Store store : stores) {
      Expr value = local.resolve(store.value());
      if (store.location() instanceof Location.Element cell
          && local.resolve(cell.index()).equals(value)) {
        numbered = true;
      } else if (local.binder(value) instanceof Stmt.Load load && isElement(load.location())) {
        moves++;
      } else {
        otherwiseWritten = true;
      }
    }
    // One move alone duplicates an element, as in the links of a union-find.
    otherwiseWritten |= moves % 2 != 0;
  }

  private boolean isElement(Location location) {
    if (!(location instanceof Location.Element || location instanceof Location.Slice)) {
      return false;
    }
    Expr container = location.operands().get(0);
    PointsToSet objects = heap.pointsToSet(container);
    return container.type().equals(array.type()) && heap.mayAlias(objects, array.pointsToSet());
  }
}
