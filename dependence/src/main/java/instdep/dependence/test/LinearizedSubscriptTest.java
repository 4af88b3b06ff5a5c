package instdep.dependence.test;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.summary.ReferencePaths;
import instdep.solver.logic.Formula;
import instdep.solver.logic.RangeTest;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Puts a pair of accesses to the {@link RangeTest}, if it is about the rows or blocks of a
 * flattened array.
 */
public final class LinearizedSubscriptTest {
  private final ForkContext forkContext;
  private final Term distance;
  private final List<Formula> conditions;

  private LinearizedSubscriptTest(
      ForkContext forkContext, Term distance, List<Formula> conditions) {
    this.forkContext = forkContext;
    this.distance = distance;
    this.conditions = conditions;
  }

  /** Null unless a subscript multiplies something that varies by something else that is unknown. */
  public static @Nullable LinearizedSubscriptTest of(Cascade cascade, AccessPair accessPair) {
    if (!(accessPair.first().place() instanceof AccessPath.Element first
            && accessPair.second().place() instanceof AccessPath.Element second)
        || !accessPair.sameObject()
        || factors(accessPair, cascade.forkContext()).isEmpty()) {
      return null;
    }
    List<Formula> conditions = accessPair.conditions();
    return cascade.sameCell(first, second, conditions).isTrue()
        ? null
        : new LinearizedSubscriptTest(
            cascade.forkContext(), second.index().minus(first.index()), conditions);
  }

  /** The factors of the subscripts' products that vary. */
  public static Set<Symbol> factors(AccessPair accessPair, ForkContext forkContext) {
    Set<Symbol> all = new LinkedHashSet<>();
    for (AccessInstance accessInstance : List.of(accessPair.first(), accessPair.second())) {
      for (Term subscript : ReferencePaths.subscripts(accessInstance.place())) {
        for (int i = 0; i < subscript.size(); i++) {
          List<Symbol> factors = subscript.monomial(i).factors();
          if (factors.size() > 1 && !factors.stream().allMatch(forkContext::isFixed)) {
            all.addAll(factors);
          }
        }
      }
    }
    return all;
  }

  public static boolean isCounter(Symbol symbol) {
    return SymbolicValue.of(symbol).definition() == SymbolicValue.Free.COUNTER;
  }

  /** That the loops around the accesses that count up to a bound by a variable step do advance. */
  public static List<Formula> steps(AccessPair accessPair, ForkContext forkContext) {
    Set<Formula> steps = new LinkedHashSet<>();
    for (Formula condition : accessPair.conditions()) {
      if (condition instanceof Formula.Atom test
          && test.relation() == Formula.Relation.NON_NEGATIVE) {
        for (int i = 0; i < test.term().size(); i++) {
          Term.Monomial product = test.term().monomial(i);
          if (product.degree() == 2 && test.term().coefficient(i) < 0) {
            multipliers(product, forkContext)
                .forEach(step -> steps.add(Formula.lt(Term.ZERO, Term.of(step))));
          }
        }
      }
    }
    return List.copyOf(steps);
  }

  /** The variable steps of those loops. */
  public static Set<Symbol> stepSymbols(AccessPair accessPair, ForkContext forkContext) {
    Set<Symbol> symbols = new TreeSet<>();
    steps(accessPair, forkContext).forEach(step -> step.forEachSymbol(symbols::add));
    return symbols;
  }

  /** The inputs by which a product multiplies a running counter. */
  private static List<Symbol> multipliers(Term.Monomial product, ForkContext forkContext) {
    List<Symbol> factors = product.factors();
    return factors.stream().anyMatch(factor -> isCounter(factor) && !forkContext.isFixed(factor))
        ? factors.stream()
            .filter(
                factor ->
                    forkContext.isFixed(factor)
                        && forkContext.names().java(Term.of(factor)) != null)
            .toList()
        : List.of();
  }

  /** Whether a predicate says that an input is not negative, or that an extent fits in a stride. */
  public boolean isFit(Formula predicate) {
    if (!(predicate instanceof Formula.Atom atom) || forkContext.names().java(predicate) == null) {
      return false;
    }
    Term room = atom.term();
    // A stride that has to exceed a function of itself is overrun by construction.
    if (room.mentions(
        extent ->
            room.coefficient(extent) < 0
                && SymbolicValue.of(extent).operands().stream()
                    .anyMatch(
                        operand -> operand.mentions(symbol -> room.coefficient(symbol) > 0)))) {
      return false;
    }
    boolean fits = room.asSymbol() != null;
    for (int i = 0; i < distance.size(); i++) {
      // The step of a loop over rows and the length of a row are both factors, and not comparable.
      List<Symbol> strides = multipliers(distance.monomial(i), forkContext);
      boolean widens = strides.stream().anyMatch(stride -> room.coefficient(stride) > 0);
      if (widens && strides.stream().anyMatch(stride -> room.coefficient(stride) < 0)) {
        return false;
      }
      fits |= widens;
    }
    return fits;
  }

  /** Whether one access always lies below the other, given the predicates. */
  public boolean areApart(List<Formula> assumed) {
    return test(assumed, null).isPresent();
  }

  /** More predicates under which they are apart; see {@link RangeTest#nonZero}. */
  public Optional<List<Formula>> test(
      List<Formula> assumed, @Nullable Predicate<List<Formula>> acceptable) {
    List<Formula> given = new ArrayList<>(conditions);
    given.addAll(assumed);
    // Brings in the axioms of symbols that only the subscripts mention, and is then taken out.
    int seed = given.size();
    given.add(Formula.ne(distance, Term.ZERO));
    List<Formula> facts = ConeOfInfluence.withAxioms(given);
    Set<Symbol> symbols = new HashSet<>();
    facts.forEach(fact -> fact.forEachSymbol(symbols::add));
    distance.forEachSymbol(symbols::add);
    facts.remove(seed);
    List<Symbol> varying =
        symbols.stream()
            .filter(symbol -> !forkContext.isFixed(symbol))
            .sorted(
                Comparator.comparingInt((Symbol symbol) -> SymbolicValue.of(symbol).birth())
                    .thenComparing(Comparator.naturalOrder())
                    .reversed())
            .toList();
    return RangeTest.nonZero(distance, facts, varying, acceptable);
  }
}
