package instdep.dependence.test;

import instdep.analysis.heap.Heap;
import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.CallingContexts;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Instantiation;
import instdep.analysis.symbolic.Ref;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.ForkContext;
import instdep.dependence.summary.ReferencePaths;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds where the sources show two references at a fork point to be one object. */
final class ReferenceIdentity {
  private final ForkContext forkContext;
  private final Heap heap;
  private final Map<List<Ref>, Boolean> passedTwice = new HashMap<>();

  ReferenceIdentity(ForkContext forkContext) {
    this.forkContext = forkContext;
    this.heap = forkContext.analyses().heap();
  }

  /** When the references are certainly one object; null if that cannot be said. */
  @Nullable Formula of(Ref a, Ref b) {
    if (a == b || (forkContext.isFixed(a) && forkContext.isFixed(b) && isPassedTwice(a, b))) {
      return Formula.TRUE;
    }
    List<Ref> first = ReferencePaths.steps(a);
    List<Ref> second = ReferencePaths.steps(b);
    Set<Field> letters = new HashSet<>(ReferencePaths.letters(first));
    letters.addAll(ReferencePaths.letters(second));
    Term[] lengths = {PathWords.length(first), PathWords.length(second)};
    if (a.root() == b.root()
        && letters.size() == 1
        && !letters.contains(AccessPath.ELEMENT)
        && lengths[0] != null
        && lengths[1] != null
        && a.since() == b.since()) {
      return Formula.eq(lengths[0], lengths[1]);
    }
    if (a.shape() instanceof Ref.Held x
        && b.shape() instanceof Ref.Held y
        && x.place().field().equals(y.place().field())
        && x.version() == y.version()) {
      Ref left = x.place().base();
      Ref right = y.place().base();
      Formula bases = left == null || right == null ? Formula.TRUE : of(left, right);
      return bases == null ? null : Formula.and(bases, PathWords.sameIndex(x.place(), y.place()));
    }
    return null;
  }

  /** Whether the sources show that two fixed references can be one object. */
  boolean isShownEqual(Ref a, Ref b) {
    boolean oneSource =
        a.pointsToSet().isOneSite()
            && a.pointsToSet().equals(b.pointsToSet())
            && a.base() == null == (b.base() == null)
            && a.shape() instanceof Ref.Held x
            && b.shape() instanceof Ref.Held y
            && !x.place().field().equals(y.place().field())
            && CopiedFields.exist(
                forkContext.analyses().program(), x.place().field(), y.place().field());
    return oneSource || isPassedTwice(a, b);
  }

  private boolean isPassedTwice(Ref a, Ref b) {
    return a.root() != b.root()
        && passedTwice.computeIfAbsent(
            List.of(a, b),
            pair -> isPassedTwice(forkContext.trace().procedure(), a, b, Budgets.CALLERS_UP));
  }

  /** Whether a call of a procedure that only the sources call makes the references the same. */
  private boolean isPassedTwice(Procedure procedure, Ref a, Ref b, int levels) {
    List<CallingContexts.Caller> callers =
        levels == 0 || a.since() > 0 || b.since() > 0 || heap.isOpen(procedure)
            ? null
            : forkContext.analyses().contexts().callers(procedure);
    for (CallingContexts.Caller caller :
        callers == null
            ? List.<CallingContexts.Caller>of()
            : callers.subList(0, Math.min(callers.size(), 8))) {
      Instantiation instance =
          new Instantiation(new HeapView(caller.trace().table().child()), caller.event());
      Ref first = instance.ref(a);
      Ref second = instance.ref(b);
      if (first != Ref.NULL
          && (first == second
              || (first.root() != second.root()
                  && isPassedTwice(caller.trace().procedure(), first, second, levels - 1)))) {
        return true;
      }
    }
    return false;
  }
}
