package instdep.dependence.query;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.automaton.ControlAutomaton;
import instdep.automaton.Transition;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.transducers.HeapPath;
import instdep.transducers.Linear;
import instdep.transducers.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tells whether two references, one at the end of each of two words, are to one object. */
final class MustAlias {
  /** An outcome, and unless it is {@code SAME} why. */
  record Finding(QueryAnswer.Outcome outcome, String reason) {}

  private final ControlAutomaton automaton;
  private final Heap heap;
  private final BackwardSubstitution rewind;
  private final Map<Procedure, Predicate<HeapPath.Step>> rewritten = new HashMap<>();

  MustAlias(ControlAutomaton automaton, Heap heap, BackwardSubstitution rewind) {
    this.automaton = automaton;
    this.heap = heap;
    this.rewind = rewind;
  }

  /**
   * Compares the two paths at the fork, and then further and further out. A path names one object
   * throughout only if the code below the place where it starts rewrites none of its links.
   */
  Finding compare(Expr first, Expr second) {
    Value a = rewind.toFork(true, definitions -> definitions.valueOf(first));
    Value b = rewind.toFork(false, definitions -> definitions.valueOf(second));
    String both = rewind.toStart(a) + " and " + rewind.toStart(b);
    Finding different = new Finding(QueryAnswer.Outcome.DIFFERENT, "they are in different objects");
    if (!heap.mayAlias(heap.pointsToSet(first), heap.pointsToSet(second))
        || !automaton.program().hierarchy().mayOverlap(first.type(), second.type())) {
      return different;
    }
    List<Transition> prefix = rewind.prefix();
    for (int length = prefix.size(); a instanceof HeapPath x && b instanceof HeapPath y; length--) {
      Procedure region =
          prefix.isEmpty() ? null : prefix.get(Math.max(length - 1, 0)).target().procedure();
      if (x.equals(y)) {
        return isStable(x, region)
            ? new Finding(QueryAnswer.Outcome.SAME, "")
            : new Finding(
                QueryAnswer.Outcome.UNKNOWN, rewind.toStart(x) + " may be reassigned in between");
      }
      if (areApart(x, y) && isStable(x, region) && isStable(y, region)) {
        return different;
      }
      if (length == 0) {
        break;
      }
      a = rewind.step(length, a);
      b = rewind.step(length, b);
    }
    return new Finding(QueryAnswer.Outcome.UNKNOWN, both + " may or may not be one object");
  }

  /**
   * Whether the paths end in different allocations, or in different slots that own their objects.
   */
  private boolean areApart(HeapPath a, HeapPath b) {
    if (a.steps().isEmpty() || b.steps().isEmpty()) {
      return isNew(a) && isNew(b) && !a.equals(b);
    }
    if (!isOwned(a) || !isOwned(b)) {
      return false;
    }
    boolean otherSlot =
        (a.last() instanceof HeapPath.Index i && b.last() instanceof HeapPath.Index j)
            ? i.subscript().plus(-1, j.subscript()) instanceof Linear gap
                && gap.isConstant()
                && gap.constant() != 0
            : !a.last().equals(b.last());
    return otherSlot || areApart(a.holder(), b.holder());
  }

  private boolean isNew(HeapPath path) {
    return path.steps().isEmpty() && path.base() != null && rewind.isAllocation(path.base());
  }

  private boolean isOwned(HeapPath path) {
    return path.last() instanceof HeapPath.Link link
        ? heap.isOwning(link.field())
        : heap.ownsElements(pointsToSet(path.holder()));
  }

  private PointsToSet pointsToSet(HeapPath path) {
    if (path.steps().isEmpty()) {
      return path.base() == null ? heap.anything() : heap.pointsToSet(rewind.original(path.base()));
    }
    return path.last() instanceof HeapPath.Link link
        ? heap.contents(link.field())
        : heap.elements(pointsToSet(path.holder()));
  }

  /** Without a region, the words start in different roots and anything may run in between. */
  private boolean isStable(HeapPath path, @Nullable Procedure region) {
    for (HeapPath.Step step : path.steps()) {
      boolean isFinal = step instanceof HeapPath.Link link && link.field().isFinal();
      if (!isFinal
          && (region == null
              || rewritten.computeIfAbsent(region, this::rewrittenBelow).test(step))) {
        return false;
      }
    }
    return true;
  }

  private Predicate<HeapPath.Step> rewrittenBelow(Procedure region) {
    Optional<Set<Procedure>> procedures =
        automaton.below(
            List.of(region),
            call -> call.origin() == Stmt.Call.Origin.INITIALIZER ? List.of() : heap.targets(call));
    Set<Field> fields = new HashSet<>();
    List<Stmt> others = new ArrayList<>();
    for (Procedure procedure : procedures.orElse(Set.of())) {
      Stmt.walk(
          procedure.body(),
          statement -> {
            if (statement instanceof Stmt.Store store
                && store.location() instanceof Location.Member member) {
              fields.add(member.field());
            } else if (statement instanceof Stmt.Store store
                && store.location() instanceof Location.Static global) {
              fields.add(global.field());
            } else if (statement instanceof Stmt.Store store
                ? store.value().type().isReference()
                : Query.isOpaque(statement)) {
              others.add(statement);
            }
          });
    }
    boolean anything = procedures.isEmpty() || others.stream().anyMatch(Query::isOpaque);
    return step ->
        anything
            || (step instanceof HeapPath.Link link
                ? fields.contains(link.field())
                : !others.isEmpty());
  }
}
