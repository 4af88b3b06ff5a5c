package instdep.dependence.test;

import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.ForkContext;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Proves the goals of one {@link TileTest}. Where one does not follow, it may add a predicate on
 * the inputs from which it does. Such predicates are guessed, and then put to the prover.
 */
final class LinearGoals {
  private final Cascade cascade;
  private final ForkContext forkContext;
  private final Set<Symbol> steps;
  private final List<Formula> assumed;
  private final boolean mayAssume;
  private final List<Formula> learned = new ArrayList<>();
  private final List<Formula> added = new ArrayList<>();

  LinearGoals(Cascade cascade, Set<Symbol> steps, List<Formula> assumed, boolean mayAssume) {
    this.cascade = cascade;
    this.forkContext = cascade.forkContext();
    this.steps = steps;
    this.assumed = assumed;
    this.mayAssume = mayAssume;
  }

  /** The predicates that the proofs so far rest on, besides those that were given. */
  List<Formula> added() {
    return List.copyOf(added);
  }

  /**
   * Lets all later goals use a formula on the inputs, if the facts give it or it can be assumed.
   */
  void learn(List<Formula> facts, Formula formula) {
    if (assumed.contains(formula)
        || refute(facts, formula.not())
        || assumeAway(facts, formula.not(), () -> List.of(formula))) {
      learned.add(formula);
    }
  }

  /** Whether the facts keep the term from being negative, if need be with a new predicate. */
  boolean prove(List<Formula> facts, Term term) {
    Formula negative = Formula.lt(term, Term.ZERO);
    return refute(facts, negative) || assumeAway(facts, negative, () -> bounds(term, facts));
  }

  /** Whether the facts and the predicates so far rule the formula out. */
  boolean refute(List<Formula> facts, Formula formula) {
    return refutes(facts, added, formula);
  }

  /** Adds the first guess that rules the formula out and not the facts; tells whether one does. */
  boolean assumeAway(List<Formula> facts, Formula formula, Supplier<List<Formula>> guesses) {
    if (!mayAssume) {
      return false;
    }
    for (Formula candidate :
        guesses.get().stream().filter(this::isNameable).limit(Budgets.TILE_GUESSES).toList()) {
      if (refutes(facts, added, Formula.and(candidate, formula))
          && !refutes(facts, added, candidate)) {
        added.add(candidate);
        return true;
      }
    }
    return false;
  }

  private boolean isNameable(Formula predicate) {
    return predicate instanceof Formula.Atom && forkContext.names().java(predicate) != null;
  }

  /**
   * That one of the term's inputs is not negative; or its fixed part, once some varying parts have
   * gone to their bounds. A constant limit on an input would leave the loops little to do.
   */
  private List<Formula> bounds(Term term, List<Formula> facts) {
    List<Formula> known = new ArrayList<>(facts);
    term.forEachSymbol(symbol -> known.addAll(SymbolicValue.of(symbol).axiom().conjuncts()));
    List<Term> limits = new ArrayList<>();
    for (Formula fact : ConeOfInfluence.withAxioms(known)) {
      if (fact instanceof Formula.Atom atom && atom.relation() == Formula.Relation.NON_NEGATIVE) {
        limits.add(atom.term());
      }
    }
    Set<Term> lowered = new LinkedHashSet<>();
    lower(term, limits, Budgets.TILE_BOUNDS, lowered);
    return Stream.concat(
            summands(term).filter(input -> !FlatSubscript.isIrregular(input)),
            lowered.stream()
                .sorted(Comparator.comparingInt(this::falling).thenComparingInt(Term::size)))
        .map(bound -> bound.substitute(symbol -> isFixed(symbol) ? null : Term.ZERO))
        .filter(bound -> summands(bound).findAny().isPresent())
        .map(bound -> Formula.le(Term.ZERO, bound))
        .distinct()
        .toList();
  }

  /** The symbols that the term adds. */
  private static Stream<Term> summands(Term term) {
    return IntStream.range(0, term.size())
        .filter(i -> term.coefficient(i) > 0 && term.monomial(i).degree() == 1)
        .mapToObj(i -> Term.of(term.monomial(i)));
  }

  /** Adds the term, and what is left once its varying parts went to a limit or to an operand. */
  private void lower(Term term, List<Term> limits, int depth, Set<Term> found) {
    if (!found.add(term) || depth == 0) {
      return;
    }
    for (int i = term.size() - 1; i >= 0; i--) {
      Term part = Term.of(term.monomial(i)).negate();
      if (term.coefficient(i) == -1 && part.mentions(symbol -> !isFixed(symbol))) {
        for (Term limit : limits) {
          if (limit.minus(part).size() < limit.size()) {
            lower(term.minus(limit), limits, depth - 1, found);
          }
        }
      } else if (term.coefficient(i) == 1 && part.mentions(symbol -> !isFixed(symbol))) {
        for (Term operand : SymbolicValue.of(term.monomial(i).factor(0)).operands()) {
          lower(term.plus(part).plus(operand), limits, depth - 1, found);
        }
      }
    }
  }

  /** How many varying parts the term subtracts. */
  private int falling(Term term) {
    int count = 0;
    for (int i = 0; i < term.size(); i++) {
      boolean varies = !term.monomial(i).factors().stream().allMatch(this::isFixed);
      count += varies && term.coefficient(i) < 0 ? 1 : 0;
    }
    return count;
  }

  private boolean isFixed(Symbol symbol) {
    return forkContext.isFixed(symbol);
  }

  /** Whether each loop that can get past its first round still can under the added predicates. */
  boolean leaveWork(List<Formula> facts) {
    Set<Formula> rounds = new LinkedHashSet<>();
    Formula.and(facts)
        .forEachSymbol(
            symbol -> {
              if (!isFixed(symbol) && LinearizedSubscriptTest.isCounter(symbol)) {
                rounds.add(Formula.lt(Term.ZERO, Term.of(symbol)));
              }
            });
    boolean works =
        !refutes(facts, added, Formula.and(rounds))
            || (!refutes(facts, added, Formula.TRUE)
                && rounds.stream()
                    .allMatch(
                        round ->
                            !refutes(facts, added, round) || refutes(facts, List.of(), round)));
    return works && !cascade.isExhausted();
  }

  private boolean refutes(List<Formula> facts, List<Formula> predicates, Formula formula) {
    List<Formula> all = new ArrayList<>(forkContext.context());
    all.addAll(assumed);
    all.addAll(learned);
    all.addAll(predicates);
    all.addAll(facts);
    all.addAll(formula.conjuncts());
    return cascade.refutesLinearly(all, steps);
  }
}
