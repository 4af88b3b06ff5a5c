package instdep.solver.logic;

import instdep.solver.logic.Term.Monomial;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Proves that a polynomial is not negative by moving each varying symbol to the bound at which the
 * polynomial is least, as in the range test of Blume and Eigenmann. What is left over the fixed
 * symbols can be assumed, where the caller allows it.
 *
 * <p>Each step takes a multiple of a fact off the polynomial, and proves the multiplier not
 * negative in the same way. All calls on one instance share a budget of steps.
 */
public final class RangeTest {
  private static final long STEPS = 200_000;
  private static final long STEP = 100;
  private static final long CONSULTATION = 4_000;
  private static final int MAX_ASSUMED = 5;

  private final Budget budget = new Budget(STEPS);
  private final Map<List<Formula>, Boolean> consulted = new HashMap<>();
  private final Bounds bounds;
  private final Relaxation known;
  private final Predicate<List<Formula>> acceptable;

  /** What a proof may add to its assumptions. */
  private enum Leave {
    NOTHING,
    SIGNS,
    BOUNDS
  }

  /** The assumptions of a proof so far, and what follows with them. */
  private record Proof(List<Formula> assumed, Relaxation known) {
    /** A loose bound leaves symbols that a tight one cancels, so long predicates count heavily. */
    int weight() {
      int[] weight = {0};
      Formula.and(assumed)
          .forEachAtom(atom -> weight[0] += atom.term().size() * atom.term().size());
      return weight[0];
    }
  }

  private RangeTest(
      List<Formula> facts, List<Symbol> varying, Predicate<List<Formula>> acceptable) {
    this.acceptable = acceptable;
    List<Formula> all = new ArrayList<>(Formula.and(facts).conjuncts());
    Relaxation relaxed = new Relaxation(budget).and(all);
    List<Formula> multiples = multiples(all, varying, relaxed);
    relaxed = relaxed.and(multiples);
    for (int i = varying.size() - 1; i >= 0; i--) {
      Symbol symbol = varying.get(i);
      for (Formula fact : List.copyOf(all)) {
        if (fact instanceof Formula.Or choice && defines(choice, symbol, varying.subList(0, i))) {
          List<Formula> common = relaxed.common(choice, symbol);
          all.addAll(0, common);
          relaxed = common.isEmpty() ? relaxed : relaxed.and(common);
        }
      }
    }
    for (Formula fact : List.copyOf(all)) {
      // A loop that ends at an equality has its bound in such a disjunction.
      if (fact instanceof Formula.Or choice
          && choice.parts().stream()
              .anyMatch(part -> part.size() == 1 && all.contains(part.not()))) {
        List<Formula> left = relaxed.sole(choice);
        all.addAll(0, left);
        relaxed = left.isEmpty() ? relaxed : relaxed.and(left);
      }
    }
    this.known = relaxed;
    this.bounds = new Bounds(all, varying, budget);
  }

  /**
   * Predicates on the fixed symbols under which the facts keep the term from being zero; empty if
   * none were found.
   *
   * @param varying the symbols that are not fixed, each before those that its bounds mention
   * @param acceptable whether the caller would assume the predicates, of which the last is new;
   *     null to assume nothing
   */
  public static Optional<List<Formula>> nonZero(
      Term term,
      List<Formula> facts,
      List<Symbol> varying,
      @Nullable Predicate<List<Formula>> acceptable) {
    try {
      RangeTest test =
          new RangeTest(facts, varying, acceptable == null ? more -> false : acceptable);
      Proof start = new Proof(List.of(), test.known);
      if (test.known.excludes(List.of())) {
        return Optional.of(List.of());
      }
      for (Term goal : List.of(term.plus(-1), term.negate().plus(-1))) {
        Proof proof = test.prove(goal, start, acceptable == null ? Leave.NOTHING : Leave.BOUNDS);
        if (proof != null) {
          return Optional.of(test.needed(proof.assumed()));
        }
      }
      return Optional.empty();
    } catch (ArithmeticException overflow) {
      return Optional.empty();
    }
  }

  /** Whether each of two cases gives the symbol a value, and mentions none of the inner symbols. */
  private static boolean defines(Formula.Or choice, Symbol symbol, List<Symbol> inner) {
    return choice.parts().size() == 2
        && choice.parts().stream()
            .allMatch(
                part ->
                    part.conjuncts().stream()
                        .anyMatch(
                            fact ->
                                fact instanceof Formula.Atom atom
                                    && atom.relation() == Formula.Relation.ZERO
                                    && atom.term().coefficient(symbol) != 0))
        && !choice.mentions(inner::contains);
  }

  /** The predicates, without those that follow from the facts and the others. */
  private List<Formula> needed(List<Formula> assumed) {
    if (assumed.size() < 2) {
      return assumed;
    }
    Relaxation given = known.with(new Budget(STEPS));
    List<Formula> kept = new ArrayList<>(assumed);
    for (Formula predicate : assumed) {
      List<Formula> others = new ArrayList<>(kept);
      others.set(others.indexOf(predicate), predicate.not());
      if (given.excludes(others)) {
        kept.remove(predicate);
      }
    }
    return kept;
  }

  /** From {@code i < j} and a step s, that {@code s*i + s <= s*j}, where both products occur. */
  private static List<Formula> multiples(
      List<Formula> facts, List<Symbol> varying, Relaxation known) {
    Map<Symbol, Set<Symbol>> stepped = new TreeMap<>();
    Formula.and(facts)
        .forEachAtom(
            atom -> {
              for (int i = 0; i < atom.term().size(); i++) {
                Monomial monomial = atom.term().monomial(i);
                for (Symbol step :
                    monomial.degree() == 2 ? monomial.factors() : List.<Symbol>of()) {
                  stepped
                      .computeIfAbsent(step, key -> new HashSet<>())
                      .addAll(monomial.without(step).factors());
                }
              }
            });
    List<Formula> multiples = new ArrayList<>();
    stepped.forEach(
        (step, counters) -> {
          if (!varying.contains(step) && known.isNonNegative(Term.of(step))) {
            for (Formula fact : facts) {
              if (fact instanceof Formula.Atom atom
                  && atom.relation() == Formula.Relation.NON_NEGATIVE
                  && atom.term().degree() == 1
                  && !atom.mentions(symbol -> !counters.contains(symbol))) {
                multiples.add(Formula.le(Term.ZERO, atom.term().times(Term.of(step))));
              }
            }
          }
        });
    return multiples;
  }

  /** Extends the proof to {@code goal >= 0}; null if that fails. */
  private @Nullable Proof prove(Term goal, Proof proof, Leave leave) {
    if (goal.isConstant()) {
      return goal.constant() >= 0 ? proof : null;
    }
    budget.spend(STEP);
    if (budget.isSpent()) {
      return null;
    }
    Symbol symbol = bounds.first(goal);
    if (symbol != null) {
      return eliminate(symbol, goal, proof, leave);
    }
    if (proof.known().isNonNegative(goal)) {
      return proof;
    }
    if (goal.degree() <= 1) {
      return assume(goal, proof, leave);
    }
    Proof factored = factor(goal, proof, leave);
    return factored == null && leave == Leave.BOUNDS && isStrideAboveExtent(goal)
        ? extend(proof, Formula.le(Term.ZERO, goal))
        : factored;
  }

  /**
   * Whether the goal takes products of two, extents times their strides, from a symbol that is in
   * none of them.
   */
  private static boolean isStrideAboveExtent(Term goal) {
    return goal.degree() == 2 && goal.mentions(symbol -> goal.slope(symbol).equals(Term.ONE));
  }

  /** The goal is {@code multiplier * fact + rest}, up to a positive constant. */
  private record Step(Term multiplier, Term rest) {}

  private @Nullable Proof eliminate(Symbol symbol, Term goal, Proof proof, Leave leave) {
    Term slope = goal.slope(symbol);
    if (slope.mentions(inner -> inner == symbol)) {
      return null;
    }
    List<Step> steps = new ArrayList<>();
    for (Formula.Atom fact : bounds.of(symbol)) {
      Term unit = fact.term().slope(symbol);
      Term multiplier = slope.dividedBy(unit);
      long scale = multiplier == null && unit.isConstant() ? Math.abs(unit.constant()) : 1;
      multiplier = scale == 1 ? multiplier : slope.times(scale).dividedBy(unit);
      if (multiplier != null) {
        steps.add(
            new Step(
                fact.relation() == Formula.Relation.ZERO ? Term.ZERO : multiplier,
                goal.times(scale).minus(multiplier.times(fact.term()))));
      }
    }
    // The shortest rest first, and among those alike the tightest.
    steps.sort(
        Comparator.comparingInt((Step step) -> step.rest().size())
            .thenComparingLong(step -> -step.rest().constant()));
    List<Step> signed =
        steps.stream().filter(step -> isNonNegative(step.multiplier(), proof)).toList();
    Proof best = null;
    for (Step step : signed.isEmpty() && leave != Leave.NOTHING ? steps : signed) {
      Proof start = signed.isEmpty() ? prove(step.multiplier(), proof, Leave.SIGNS) : proof;
      Proof done = start == null ? null : prove(step.rest(), start, leave);
      if (done != null && done.assumed().size() == proof.assumed().size()) {
        return done;
      }
      best = done != null && (best == null || done.weight() < best.weight()) ? done : best;
    }
    return best;
  }

  private boolean isNonNegative(Term term, Proof proof) {
    return proof.known().isNonNegative(term)
        || (term.degree() > 1
            && !proof.known().isNonNegative(term.negate())
            && prove(term, proof, Leave.NOTHING) != null);
  }

  /** Reads the goal as {@code x * slope + rest}, for the x that the most products share. */
  private @Nullable Proof factor(Term goal, Proof proof, Leave leave) {
    Set<Symbol> symbols = new TreeSet<>();
    goal.forEachSymbol(symbols::add);
    List<Symbol> shared = new ArrayList<>(symbols);
    shared.removeIf(symbol -> goal.slope(symbol).isConstant());
    shared.sort(Comparator.comparingInt(symbol -> -goal.slope(symbol).size()));
    for (Symbol symbol : shared.subList(0, Math.min(shared.size(), 2))) {
      Term slope = goal.slope(symbol);
      Term rest = goal.minus(slope.times(Term.of(symbol)));
      Proof rising = prove(slope, proof, leave);
      if (rising == null) {
        continue;
      }
      Proof done = prove(Term.of(symbol).plus(-1), rising, leave);
      if (done != null && (isNonNegative(rest, done) || isNonNegative(rest.plus(slope), done))) {
        return done;
      }
      if (done != null && isNonNegative(rest.plus(Term.of(symbol)), done)) {
        return prove(slope.plus(-1), done, leave);
      }
      done = done == null ? prove(Term.of(symbol), rising, leave) : done;
      done = done == null ? null : prove(rest, done, leave);
      if (done != null) {
        return done;
      }
    }
    return null;
  }

  /** Assumes the signs of a linear goal's added symbols if they suffice, else the goal itself. */
  private @Nullable Proof assume(Term goal, Proof proof, Leave leave) {
    if (leave == Leave.NOTHING) {
      return null;
    }
    List<Formula> signs = new ArrayList<>();
    for (int i = 0; i < goal.size(); i++) {
      Term symbol = Term.of(goal.monomial(i));
      if (goal.coefficient(i) > 0 && !proof.known().isNonNegative(symbol)) {
        signs.add(Formula.le(Term.ZERO, symbol));
      }
    }
    if (!signs.isEmpty() && proof.known().and(signs).isNonNegative(goal)) {
      for (int i = signs.size() - 1; i >= 0 && signs.size() > 1; i--) {
        Formula dropped = signs.remove(i);
        if (!proof.known().and(signs).isNonNegative(goal)) {
          signs.add(i, dropped);
        }
      }
      Proof signed = proof;
      for (Formula sign : signs) {
        signed = signed == null ? null : extend(signed, sign);
      }
      return signed;
    }
    boolean isSign =
        goal.size() < 3
            && goal.constant() == 0
            && Math.max(goal.coefficient(0), goal.coefficient(goal.size() - 1)) > 0;
    // Room to spare in one goal is rarely there in the next, so the round predicate is assumed.
    Term round = goal.plus(-Math.max(0, goal.constant()));
    return leave == Leave.BOUNDS || isSign ? extend(proof, Formula.le(Term.ZERO, round)) : null;
  }

  private @Nullable Proof extend(Proof proof, Formula predicate) {
    List<Formula> assumed = new ArrayList<>(proof.assumed());
    assumed.add(predicate);
    if (assumed.size() > MAX_ASSUMED || proof.known().excludes(List.of(predicate))) {
      return null;
    }
    boolean accepted =
        consulted.computeIfAbsent(
            assumed,
            key -> {
              budget.spend(CONSULTATION);
              return acceptable.test(key);
            });
    return accepted ? new Proof(assumed, proof.known().and(List.of(predicate))) : null;
  }
}
