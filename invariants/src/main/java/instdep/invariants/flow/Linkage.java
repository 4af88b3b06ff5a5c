package instdep.invariants.flow;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.invariants.InvariantBudgets;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.derived.CallSite;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the translation of one procedure must know of the others: which are small or called only
 * from the sources, and who writes what.
 */
final class Linkage {

  final Heap heap;
  private final Set<Field> assigned = new HashSet<>();
  private final Set<PointsToSet> stored = new LinkedHashSet<>();

  /** The words in code that is not understood, where a field might be assigned unseen. */
  private final Set<String> opaqueWords = new HashSet<>();

  private final Set<Procedure> small = new HashSet<>();
  private final Map<Procedure, Set<Procedure>> callers = new HashMap<>();
  private final Map<PointsToSet, List<SummaryVariable>> cells = new HashMap<>();

  Linkage(Program program, Heap heap) {
    this.heap = heap;
    Pattern word = Pattern.compile("\\p{javaJavaIdentifierPart}+");
    for (Procedure procedure : program.procedures()) {
      List<Stmt> statements = new ArrayList<>();
      Stmt.walk(procedure.body(), statements::add);
      if (statements.size() <= InvariantBudgets.INLINE_STATEMENTS && !heap.isRecursive(procedure)) {
        small.add(procedure);
      }
      for (Stmt statement : statements) {
        if (statement instanceof Stmt.Opaque) {
          word.matcher(statement.span().text())
              .results()
              .forEach(match -> opaqueWords.add(match.group()));
        } else if (statement instanceof Stmt.NewArray array) {
          stored.add(heap.pointsToSet(array.result()));
        } else if (statement instanceof Stmt.Store store) {
          Field field = MemoryTranslator.field(store.location());
          if (field == null) {
            stored.add(heap.pointsToSet(store.location().operands().get(0)));
          } else {
            assigned.add(field);
          }
        }
      }
    }
  }

  boolean isSmall(Procedure procedure) {
    return small.contains(procedure);
  }

  /**
   * The procedures whose calls are the only way into this one; none if it may get any arguments.
   */
  Set<Procedure> soleCallers(Procedure procedure) {
    return callers.computeIfAbsent(
        procedure,
        key ->
            heap.isOpen(key)
                ? Set.of()
                : heap.callers(key).stream().map(CallSite::caller).collect(Collectors.toSet()));
  }

  /** Whether the field holds only its default value and what the sources store. */
  boolean isClosed(Field field) {
    return (field.isPrivate() || field.isFinal())
        && !field.isHidden()
        && assigned.contains(field)
        && !opaqueWords.contains(field.name());
  }

  /** The cells that all stores to an integer array go to; null if outside code may store too. */
  @Nullable List<SummaryVariable> cells(Expr array) {
    PointsToSet pointsToSet = heap.pointsToSet(array);
    if (pointsToSet.isEmpty() || !heap.isConfined(pointsToSet)) {
      return null;
    }
    return cells.computeIfAbsent(
        pointsToSet,
        key ->
            stored.stream()
                .filter(other -> heap.mayAlias(key, other))
                .map(SummaryVariable::cell)
                .toList());
  }
}
