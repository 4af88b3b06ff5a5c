package instdep.dependence.test;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Need;
import instdep.dependence.summary.ReferencePaths;
import instdep.model.Field;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Two paths, split where each reaches the object that its task starts from. It is then enough that
 * the rest of the one never leads to an object that the rest of the other does.
 *
 * @param next for a chain, the link along which the tasks take their objects
 * @param samePart when both paths start from one such object
 */
record TaskParts(
    Need.Separate.Parts parts,
    Set<Ref> roots,
    @Nullable Field next,
    List<Ref> first,
    List<Ref> second,
    Formula samePart) {

  /** Splits the steps from two roots; null if the paths do not part at their start. */
  static @Nullable TaskParts of(
      ForkContext forkContext, Ref firstRoot, List<Ref> a, Ref secondRoot, List<Ref> b) {
    if (firstRoot != secondRoot) {
      return roots(firstRoot, a, secondRoot, b);
    } else if (a.isEmpty() || b.isEmpty() || a.get(0) == b.get(0)) {
      return null;
    }
    List<Ref> first = a.subList(1, a.size());
    List<Ref> second = b.subList(1, b.size());
    if (a.get(0).shape() instanceof Ref.Held x && b.get(0).shape() instanceof Ref.Held y) {
      if (x.place() instanceof AccessPath.Element i && y.place() instanceof AccessPath.Element j) {
        return TermArithmetic.wraps(i.index()) || TermArithmetic.wraps(j.index())
            ? null
            : new TaskParts(
                Need.Separate.Parts.ELEMENTS,
                Set.of(firstRoot),
                null,
                first,
                second,
                Formula.eq(i.index(), j.index()));
      }
      return forkContext.isFixed(a.get(0))
              && forkContext.isFixed(b.get(0))
              && !x.place().field().equals(y.place().field())
          ? roots(a.get(0), first, b.get(0), second)
          : null;
    }
    return a.get(0).shape() instanceof Ref.Reach x && b.get(0).shape() instanceof Ref.Reach y
        ? chain(firstRoot, x, first, y, second)
        : null;
  }

  private static TaskParts roots(Ref one, List<Ref> first, Ref other, List<Ref> second) {
    return new TaskParts(
        Need.Separate.Parts.ROOTS,
        new LinkedHashSet<>(List.of(one, other)),
        null,
        first,
        second,
        Formula.FALSE);
  }

  private static @Nullable TaskParts chain(
      Ref root, Ref.Reach x, List<Ref> first, Ref.Reach y, List<Ref> second) {
    Term i = x.count();
    Term j = y.count();
    if (i == null || j == null || !x.words().equals(y.words()) || x.words().get(0).size() != 1) {
      return null;
    }
    Field next = x.words().get(0).get(0);
    // A task that follows the chain itself does get to the others' objects.
    return ReferencePaths.letters(first).contains(next)
            || ReferencePaths.letters(second).contains(next)
        ? null
        : new TaskParts(
            Need.Separate.Parts.CHAIN, Set.of(root), next, first, second, Formula.eq(i, j));
  }

  /** The fields that the steps follow, in order; null if some may be repeated. */
  static @Nullable List<Field> word(List<Ref> steps) {
    return steps.stream().anyMatch(step -> step.shape() instanceof Ref.Reach)
        ? null
        : steps.stream()
            .map(step -> ReferencePaths.place(step).field())
            .filter(field -> !field.equals(AccessPath.ELEMENT))
            .toList();
  }
}
