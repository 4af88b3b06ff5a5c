package instdep.dependence.site;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.Locations;
import instdep.analysis.heap.ModSet;
import instdep.dependence.result.Site;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import instdep.model.derived.FinallyClause;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds a {@code finally} around a site that sees how far the work got before an exception. */
final class FinallyObservers {
  private FinallyObservers() {}

  /** The first clause of the procedure that reads a local or a cell that the work writes. */
  static Optional<FinallyClause> of(Heap heap, Procedure procedure, Site.Shape shape) {
    List<Stmt> work =
        shape instanceof Site.Calls calls
            ? List.of(calls.first(), calls.second())
            : List.of(((Site.Iterations) shape).loop());
    return FinallyClause.in(procedure).stream()
        .filter(clause -> work.stream().anyMatch(clause::protects))
        .filter(
            clause ->
                readsLocal(procedure, clause, work) || readsCell(heap, clause, heap.writes(work)))
        .findFirst();
  }

  private static boolean readsLocal(Procedure procedure, FinallyClause clause, List<Stmt> work) {
    DefUse assigned = new DefUse(work);
    Set<Var> read =
        DefUse.of(procedure)
            .backwardSlice(
                new DefUse(clause.code())
                    .readers().stream().flatMap(reader -> reader.operands().stream()).toList());
    return clause.attempt().merges().stream()
        .filter(merge -> read.contains(merge.variable()))
        .flatMap(merge -> merge.candidates().stream())
        .anyMatch(candidate -> assigned.binder(candidate) != null);
  }

  private static boolean readsCell(Heap heap, FinallyClause clause, ModSet writes) {
    return heap.calls().reachedCode(clause.code()).stream()
        .anyMatch(statement -> statement instanceof Stmt.Load load && reads(heap, load, writes));
  }

  private static boolean reads(Heap heap, Stmt.Load load, ModSet writes) {
    Field field = Locations.field(load.location());
    if (field != null) {
      return writes.mayWrite(field);
    }
    Expr container = load.operands().get(0);
    return writes.mayWriteElements(heap.pointsToSet(container), container.type());
  }
}
