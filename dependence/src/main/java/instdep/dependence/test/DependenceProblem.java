package instdep.dependence.test;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.dependence.context.AccessPair;
import instdep.solver.logic.Formula;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The constraints under which two accesses touch one cell. Most pairs fall to the first tests, so
 * each part is worked out when a test first wants it.
 */
final class DependenceProblem {
  private final AccessPair accessPair;
  private final PathTest paths;
  private final SubscriptEquation subscripts;
  private final @Nullable Predicate<Assumption> granted;
  private boolean throughView;
  private @Nullable Formula sameObject;
  private @Nullable List<PathTest.Option> options;
  private @Nullable List<Formula> formulas;
  private Formula sameCell = Formula.TRUE;

  /** {@code granted} tells the assumptions that are made already; null if none may be made. */
  DependenceProblem(
      AccessPair accessPair,
      PathTest paths,
      SubscriptEquation subscripts,
      @Nullable Predicate<Assumption> granted) {
    this.accessPair = accessPair;
    this.paths = paths;
    this.subscripts = subscripts;
    this.granted = granted;
    AccessPath a = accessPair.first().place();
    AccessPath b = accessPair.second().place();
    Ref first = a.base();
    Ref second = b.base();
    this.throughView =
        first != second
            && first != null
            && second != null
            && (a.mayBeViewed() || b.mayBeViewed())
            && (first.pointsToSet().isOutside() || second.pointsToSet().isOutside());
  }

  AccessPair accessPair() {
    return accessPair;
  }

  /**
   * Whether one object may be a view of the other, so that neither address nor index need agree.
   */
  boolean isThroughView() {
    return throughView;
  }

  /** Whether the accesses can meet only at equal subscripts of one array. */
  boolean hasSubscriptEquation() {
    return !throughView && accessPair.first().place() instanceof AccessPath.Element;
  }

  /** Whether that equation is one between two different constants. */
  boolean hasDifferentConstants() {
    return hasSubscriptEquation()
        && accessPair.first().place() instanceof AccessPath.Element a
        && accessPair.second().place() instanceof AccessPath.Element b
        && a.index().isConstant()
        && b.index().isConstant()
        && a.index().constant() != b.index().constant()
        && !TermArithmetic.wraps(a.index())
        && !TermArithmetic.wraps(b.index());
  }

  boolean isGranted(Assumption assumption) {
    return granted != null && granted.test(assumption);
  }

  /** What must hold for the accesses to be in one object. */
  Formula sameObject() {
    if (sameObject == null) {
      Ref first = accessPair.first().place().base();
      Ref second = accessPair.second().place().base();
      sameObject =
          first == null || second == null || throughView
              ? Formula.TRUE
              : paths.equality(first, second);
    }
    return sameObject;
  }

  /** The assumptions about the heap that may be made and would help, the weakest first. */
  List<PathTest.Option> options() {
    if (options == null) {
      Ref first = accessPair.first().place().base();
      Ref second = accessPair.second().place().base();
      // A view is another object than what it views, so different objects would not help.
      options =
          granted != null
                  && first != null
                  && second != null
                  && !(throughView && (isMade(first) || isMade(second)))
              ? paths.options(first, second)
              : List.of();
    }
    return options;
  }

  /** Whether the procedure, or one that it calls, may have made the reference as a view. */
  private static boolean isMade(Ref reference) {
    return !(reference.root().shape() instanceof Ref.Parameter
            || reference.root().shape() instanceof Ref.Held)
        || reference.since() > 0;
  }

  /** All that is known to hold if the accesses meet. Tests add to this list. */
  List<Formula> formulas() {
    if (formulas == null) {
      formulas = accessPair.conditions();
      formulas.add(sameObject());
      sameCell =
          subscripts.sameCell(accessPair.first().place(), accessPair.second().place(), formulas);
      formulas.addAll(throughView ? List.of() : sameCell.conjuncts());
    }
    return formulas;
  }

  /** The problem that is left once the option's assumption is made. */
  DependenceProblem assuming(PathTest.Option option) {
    DependenceProblem rest = new DependenceProblem(accessPair, paths, subscripts, null);
    rest.throughView = false;
    rest.sameObject = option.residue();
    rest.formulas = new ArrayList<>(formulas());
    rest.formulas.addAll(Formula.and(option.residue(), sameCell).conjuncts());
    return rest;
  }
}
