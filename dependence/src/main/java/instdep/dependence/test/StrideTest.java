package instdep.dependence.test;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.analysis.symbolic.Value;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Decider;
import instdep.dependence.summary.Origin;
import instdep.dependence.word.Strides;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import instdep.transducers.Bindings;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The GCD test for recursion whose stride changes. Where the subscripts of two calls are {@code at
 * + 2 * stride * p} and {@code at + stride + 2 * stride * q}, the stride is a factor of their
 * difference, and the other factor is odd: they meet only if the stride is zero.
 */
public final class StrideTest implements DependenceTest {
  private final ForkContext forkContext;
  private final ProofBudget budget;

  /** A subscript as a base plus any multiple of a stride. */
  private record Coset(Term base, Term stride) {}

  StrideTest(ForkContext forkContext, ProofBudget budget) {
    this.forkContext = forkContext;
    this.budget = budget;
  }

  @Override
  public TestResult.@Nullable Independent refute(DependenceProblem problem) {
    if (!problem.hasSubscriptEquation() || budget.isExhausted()) {
      return null;
    }
    return condition(problem.accessPair(), problem.formulas())
            .filter(condition -> refutes(problem.formulas(), condition.not()))
            .isPresent()
        ? TestResult.by(Decider.COUNTING)
        : null;
  }

  private boolean refutes(List<Formula> formulas, Formula more) {
    List<Formula> all = new ArrayList<>(forkContext.context());
    all.addAll(formulas);
    all.add(more);
    return budget.refutes(all);
  }

  /** That the stride is not zero, if that keeps the subscripts apart where the formulas hold. */
  public Optional<Formula> condition(AccessPair accessPair, List<Formula> formulas) {
    List<Coset> firsts = cosets(accessPair.first());
    for (Coset second : firsts.isEmpty() ? firsts : cosets(accessPair.second())) {
      for (Coset first : firsts) {
        Term gap = member(first).minus(member(second));
        List<Formula> factors = new ArrayList<>();
        Set<Symbol> strides = new LinkedHashSet<>();
        first.stride().forEachSymbol(strides::add);
        for (Symbol factor : strides) {
          Term quotient = divide(gap, factor);
          if (quotient != null) {
            factors.add(Formula.ne(Term.of(factor), Term.ZERO));
            gap = quotient;
          }
        }
        if (gap.degree() <= 1 && refutes(formulas, Formula.eq(gap, Term.ZERO))) {
          return Optional.of(Formula.and(factors));
        }
      }
    }
    return Optional.empty();
  }

  private Term member(Coset coset) {
    return coset
        .base()
        .plus(coset.stride().times(forkContext.table().exact("*", Integer.MAX_VALUE)));
  }

  /** Null unless the symbol is a factor of every monomial. */
  private static @Nullable Term divide(Term term, Symbol factor) {
    Term quotient = Term.ZERO;
    for (int i = 0; i < term.size(); i++) {
      List<Symbol> rest = new ArrayList<>(term.monomial(i).factors());
      if (!rest.remove(factor)) {
        return null;
      }
      quotient =
          quotient.plusMultiple(
              rest.stream().map(Term::of).reduce(Term.ONE, Term::times), term.coefficient(i));
    }
    return term.constant() == 0 ? quotient : null;
  }

  /** Those that hold the subscripts of all the statements behind an access under recursion. */
  private List<Coset> cosets(AccessInstance side) {
    if (!(side.event().action() instanceof Event.Invoke invoke)
        || !(side.place() instanceof AccessPath.Element)
        || side.place().mayBeViewed()
        || invoke.targets().size() != 1
        || invoke.foreign() != null
        || invoke.arguments().size() != invoke.targets().get(0).parameters().size()
        || !forkContext.analyses().heap().isRecursive(invoke.targets().get(0))
        || !side.access().hasAllOrigins()
        || side.initializer() != null) {
      return List.of();
    }
    Strides strides = forkContext.analyses().relations().analyses().strides();
    Set<Coset> common = null;
    for (Origin origin : side.access().origins()) {
      if (!(Bindings.locationOf(origin.statement()) instanceof Location.Element cell)) {
        return List.of();
      }
      Set<Coset> own = new LinkedHashSet<>();
      for (Strides.Congruence congruence :
          strides.of(
              invoke.targets().get(0),
              origin.procedure(),
              (Stmt.Leaf) origin.statement(),
              cell.index())) {
        coset(side, invoke, congruence).ifPresent(own::add);
      }
      if (common != null) {
        own.retainAll(common);
      }
      common = own;
    }
    return common == null ? List.of() : List.copyOf(common);
  }

  private static Optional<Coset> coset(
      AccessInstance side, Event.Invoke invoke, Strides.Congruence congruence) {
    Term base = Term.of(congruence.constant());
    Term stride = Term.ZERO;
    for (int i = 0; i < invoke.arguments().size(); i++) {
      long coefficient = congruence.coefficients().get(i);
      if (coefficient == 0 && i != congruence.modulus()) {
        continue;
      }
      if (!(side.see(invoke.arguments().get(i)) instanceof Value.Scalar scalar)
          || TermArithmetic.wraps(scalar.term())) {
        return Optional.empty();
      }
      base = base.plusMultiple(scalar.term(), coefficient);
      stride = i == congruence.modulus() ? scalar.term() : stride;
    }
    return Optional.of(new Coset(base, stride));
  }
}
