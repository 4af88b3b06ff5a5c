package instdep.dependence.test;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Houdini;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.analysis.symbolic.Value;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.counting.CallAccess;
import instdep.dependence.counting.ParikhCounting;
import instdep.dependence.result.Decider;
import instdep.dependence.result.Site;
import instdep.dependence.summary.Origin;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The exact tests on the transducers of two subscripts, for accesses under recursion. */
public final class TransducerTest implements DependenceTest {

  private final ForkContext forkContext;
  private final ProofBudget budget;
  private final Map<Object, Optional<Formula>> trees = new HashMap<>();

  TransducerTest(ForkContext forkContext, ProofBudget budget) {
    this.forkContext = forkContext;
    this.budget = budget;
  }

  @Override
  public TestResult.@Nullable Independent refute(DependenceProblem problem) {
    if (!problem.hasSubscriptEquation() || budget.isExhausted()) {
      return null;
    }
    AccessPair accessPair = problem.accessPair();
    List<Formula> formulas = problem.formulas();
    List<CallAccess> firsts = sides(accessPair.first());
    List<CallAccess> seconds = sides(accessPair.second());
    if ((firsts.isEmpty() && seconds.isEmpty())
        || firsts.size() * seconds.size() > Budgets.COUNTED_PAIRS) {
      return null;
    }
    ParikhCounting counting = forkContext.analyses().counting();
    List<Formula> context = ConeOfInfluence.withAxioms(formulas);
    Map<Formula, Boolean> met = new HashMap<>();
    Decider decider = Decider.PATHS;
    for (List<CallAccess> sides : pairs(firsts, seconds)) {
      Optional<Formula> tree = implicitTree(sides);
      if (tree.isEmpty()
          || !met.computeIfAbsent(
              tree.get(), condition -> ConeOfInfluence.implies(formulas, condition))) {
        budget.spend(Budgets.QUERIES_PER_COUNT);
        if (!counting.refutes(sides, context)) {
          return null;
        }
        decider = Decider.COUNTING;
      }
    }
    return TestResult.by(decider);
  }

  /** The condition under which the subscripts number disjoint subtrees, if they number a tree. */
  public Optional<Formula> implicitTree(AccessPair accessPair) {
    List<List<CallAccess>> pairs = pairs(sides(accessPair.first()), sides(accessPair.second()));
    Set<Formula> conditions = new LinkedHashSet<>();
    for (List<CallAccess> sides : pairs) {
      Optional<Formula> tree =
          pairs.size() <= Budgets.COUNTED_PAIRS ? implicitTree(sides) : Optional.empty();
      if (tree.isEmpty()) {
        return tree;
      }
      conditions.addAll(tree.get().conjuncts());
    }
    return pairs.isEmpty()
        ? Optional.empty()
        : Optional.of(Formula.and(Houdini.strongest(List.copyOf(conditions))));
  }

  private Optional<Formula> implicitTree(List<CallAccess> sides) {
    List<Object> key =
        sides.stream()
            .<Object>map(
                side ->
                    List.of(
                        side.call().label(),
                        side.arguments(),
                        new Origin(forkContext.trace().procedure(), side.access())))
            .toList();
    return sides.size() < 2
        ? Optional.empty()
        : trees.computeIfAbsent(
            key,
            unused -> forkContext.analyses().counting().implicitTree(sides.get(0), sides.get(1)));
  }

  private static List<List<CallAccess>> pairs(List<CallAccess> firsts, List<CallAccess> seconds) {
    if (firsts.isEmpty() || seconds.isEmpty()) {
      return Stream.concat(firsts.stream(), seconds.stream()).map(List::of).toList();
    }
    return firsts.stream()
        .flatMap(first -> seconds.stream().map(second -> List.of(first, second)))
        .toList();
  }

  /**
   * A side for each statement behind the access; none unless all are single elements under
   * recursion.
   */
  private List<CallAccess> sides(AccessInstance accessInstance) {
    if (!(accessInstance.event().action() instanceof Event.Invoke invoke)
        || !(accessInstance.place() instanceof AccessPath.Element element)
        || !accessInstance.access().hasAllOrigins()
        || accessInstance.initializer() != null
        || invoke.targets().stream()
            .noneMatch(
                target ->
                    forkContext.analyses().footprints().of(target).sideEffects().depth()
                        == Site.RECURSIVE)) {
      return List.of();
    }
    List<@Nullable Term> arguments = new ArrayList<>();
    invoke
        .arguments()
        .forEach(
            argument ->
                arguments.add(
                    accessInstance.see(argument) instanceof Value.Scalar scalar
                            && !TermArithmetic.wraps(scalar.term())
                        ? scalar.term()
                        : null));
    List<CallAccess> sides = new ArrayList<>();
    for (Origin origin : accessInstance.access().origins()) {
      Location location =
          origin.statement() instanceof Stmt.Load load
              ? load.location()
              : origin.statement() instanceof Stmt.Store store ? store.location() : null;
      if (!(location instanceof Location.Element cell)) {
        return List.of();
      }
      sides.add(
          new CallAccess(
              invoke.call(),
              arguments,
              (Stmt.Leaf) origin.statement(),
              cell.index(),
              element.index()));
    }
    return sides;
  }
}
