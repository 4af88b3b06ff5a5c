package instdep.analysis.heap;

import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Recognizes stores that evidently put one object into two cells of a container. Nothing is proved
 * from this: it only keeps a verdict from asking for distinct elements where that is hopeless.
 */
final class Sharing {
  private Sharing() {}

  static Set<AllocationSite> find(
      HeapSlots slots, PointsToAnalysis pointsTo, Function<Procedure, DefUse> definitions) {
    Set<AllocationSite> found = new HashSet<>();
    for (Object slot : slots.written()) {
      if (slot instanceof AllocationSite site) {
        slots.puts(site).stream()
            .collect(Collectors.groupingBy(HeapSlots.Put::procedure))
            .forEach(
                (procedure, puts) -> {
                  DefUse local = definitions.apply(procedure);
                  if (storesTwice(procedure, puts, local)
                      || puts.stream()
                          .anyMatch(put -> copiesCell(put, puts, site, local, pointsTo))) {
                    found.add(site);
                  }
                });
      }
    }
    return found;
  }

  /** Whether one variable goes into several cells: by a fill, by two stores, or in a loop. */
  private static boolean storesTwice(Procedure procedure, List<HeapSlots.Put> puts, DefUse local) {
    Map<Expr, HeapSlots.Put> firsts = new HashMap<>();
    ControlFlow flow = null;
    for (HeapSlots.Put put : puts) {
      Stmt binder = local.binder(local.resolve(put.value()));
      if (!(local.resolve(put.value()) instanceof Var value)
          || (binder instanceof Stmt.Load load && load.location() instanceof Location.Slice)) {
        continue;
      }
      HeapSlots.Put first = Objects.requireNonNullElse(firsts.putIfAbsent(value, put), put);
      if ((put.isBulk() && Objects.requireNonNull(put.holder()).type() instanceof Type.Array)
          || (put.at() instanceof Stmt.NewArray && put.position() != first.position())) {
        return true;
      }
      flow = flow == null ? new ControlFlow(procedure) : flow;
      ControlFlow.Point from = flow.evaluation(first.at(), false);
      ControlFlow.Point to = flow.evaluation(put.at(), false);
      Expr holder = local.resolve(Objects.requireNonNull(put.holder()));
      if (ControlFlow.follows(from, to, flow.binding(binder))
          && ControlFlow.follows(
              from,
              to,
              flow.binding(
                  local.binder(holder) instanceof Stmt.Load ? null : local.binder(holder)))) {
        return true;
      }
    }
    return false;
  }

  /** Whether the store copies a cell of the container, and no other store may be moving it back. */
  private static boolean copiesCell(
      HeapSlots.Put put,
      List<HeapSlots.Put> puts,
      AllocationSite site,
      DefUse local,
      PointsToAnalysis pointsTo) {
    if (!(local.binder(local.resolve(put.value())) instanceof Stmt.Load load
        && load.location() instanceof Location.Element from
        && pointsTo.pointsToSet(from.container()).equals(PointsToSet.of(List.of(site))))) {
      return false;
    }
    return puts.stream()
        .filter(other -> !other.at().span().equals(put.at().span()))
        .noneMatch(
            other ->
                other.at() instanceof Stmt.Store store
                    && !(local.binder(local.resolve(other.value())) instanceof Stmt.NewArray)
                    && !(store.location() instanceof Location.Element to
                        && to.index() instanceof Expr.Int a
                        && from.index() instanceof Expr.Int b
                        && a.value() != b.value()));
  }
}
