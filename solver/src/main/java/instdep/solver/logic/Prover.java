package instdep.solver.logic;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Answers small questions of integer arithmetic. A list of formulas stands for their conjunction.
 *
 * <p>Linear questions are decided by the Omega test with lazy case splits; products are understood
 * only in part. Each question has a budget of steps, and one that exceeds it or overflows {@code
 * long} gets the answer that claims nothing. Answers depend only on the formulas and the order of
 * their symbols. All methods are thread-safe.
 */
public final class Prover {
  private static final long STEPS = 400_000;
  private static final long QUICK_STEPS = STEPS / 32;
  private static final long MODEL_STEPS = 4 * STEPS;
  private static final long BRANCH_STEPS = 4 * STEPS;

  /** The bounds within which a model is sought again, if the first has larger values. */
  private static final long[] SMALL = {4, 16, 256};

  private Prover() {}

  /** True only if no integers satisfy the formulas. */
  public static boolean refutes(List<Formula> formulas) {
    return Search.refutes(formulas, new Budget(STEPS));
  }

  /** The same with few steps, which are enough for all but some questions about products. */
  public static boolean refutesQuickly(List<Formula> formulas) {
    return Search.refutes(formulas, new Budget(QUICK_STEPS));
  }

  /** As {@link #refutes(List)}; {@code onSpent} is run if it fails for want of steps. */
  public static boolean refutesOrTell(List<Formula> formulas, Runnable onSpent) {
    Budget budget = new Budget(STEPS);
    boolean refuted = Search.refutes(formulas, budget);
    if (!refuted && budget.isSpent()) {
      onSpent.run();
    }
    return refuted;
  }

  /** The same. A model that the attempt comes upon, of any size, goes to the consumer. */
  public static boolean refutes(List<Formula> formulas, Consumer<Map<Symbol, Long>> models) {
    return Search.refutes(
        formulas,
        new Budget(STEPS),
        values -> {
          if (holds(Formula.and(formulas), values)) {
            models.accept(values);
          }
        });
  }

  /**
   * True only if no integers satisfy the formulas. Each product is taken for an unknown of its own,
   * but for the order among the multiples of each step. That is far quicker where the products come
   * from loops that advance by those steps.
   *
   * @param onSpent is run if it fails for want of steps
   */
  public static boolean refutesLinearly(
      List<Formula> formulas, Collection<Symbol> steps, Runnable onSpent) {
    Budget budget = new Budget(BRANCH_STEPS);
    try {
      boolean refuted =
          Branches.refuteAll(
              formulas,
              budget,
              given -> {
                List<Formula> all = new ArrayList<>();
                steps.forEach(step -> all.addAll(Multiples.of(step, given)));
                all.addAll(given);
                return Search.refutesLinearly(all, budget);
              });
      if (!refuted && budget.isSpent()) {
        onSpent.run();
      }
      return refuted;
    } catch (ArithmeticException overflow) {
      return false;
    }
  }

  /**
   * True only if the goal follows. Facts that no chain of symbols ties to the goal are not
   * consulted.
   */
  public static boolean implies(List<Formula> facts, Formula goal) {
    return implies(facts, goal, new Budget(STEPS));
  }

  static boolean implies(List<Formula> facts, Formula goal, Budget budget) {
    if (goal.isTrue() || facts.contains(goal)) {
      return true;
    }
    if (budget.isSpent()) {
      return false;
    }
    List<Formula> query = connected(goal, facts, symbol -> true);
    try {
      query.add(goal.not());
    } catch (ArithmeticException overflow) {
      return false;
    }
    return Search.refutes(query, budget);
  }

  /**
   * The formulas, in order, that chains of linking symbols tie to the seed, and any that is false.
   */
  static List<Formula> connected(Formula seed, List<Formula> formulas, Predicate<Symbol> links) {
    Set<Symbol> reached = Collections.newSetFromMap(new IdentityHashMap<>());
    Consumer<Symbol> reach =
        symbol -> {
          if (links.test(symbol)) {
            reached.add(symbol);
          }
        };
    Predicate<Symbol> isReached = reached::contains;
    seed.forEachSymbol(reach);
    boolean[] taken = new boolean[formulas.size()];
    int known = -1;
    // Sweeps alternate in direction, so that a chain in either order takes one of them.
    for (boolean backward = true; known < reached.size(); backward = !backward) {
      known = reached.size();
      for (int step = 0; step < taken.length; step++) {
        int i = backward ? taken.length - 1 - step : step;
        if (!taken[i] && (formulas.get(i).mentions(isReached) || formulas.get(i).isFalse())) {
          taken[i] = true;
          formulas.get(i).forEachSymbol(reach);
        }
      }
    }
    List<Formula> result = new ArrayList<>();
    for (int i = 0; i < taken.length; i++) {
      if (taken[i]) {
        result.add(formulas.get(i));
      }
    }
    return result;
  }

  /**
   * Values for all the formulas' symbols, in the symbols' order, checked to satisfy them. They are
   * small, and negative only where need be. Empty if there are none or none were found.
   */
  public static Optional<Map<Symbol, Long>> model(List<Formula> formulas) {
    return model(formulas, new Budget(MODEL_STEPS));
  }

  /**
   * A series of searches for models. Once the hard ones have used up its steps, the rest get few.
   */
  public static final class Models {
    private long left = 2 * MODEL_STEPS;

    /** As {@link Prover#model}. */
    public Optional<Map<Symbol, Long>> find(List<Formula> formulas) {
      long granted = Math.max(STEPS / 8, Math.min(left, MODEL_STEPS / 2));
      Budget budget = new Budget(granted);
      Optional<Map<Symbol, Long>> model = model(formulas, budget);
      left -= model.isPresent() ? 0 : granted - budget.left();
      return model;
    }
  }

  private static Optional<Map<Symbol, Long>> model(List<Formula> formulas, Budget budget) {
    Map<Symbol, Long> best = checkedModel(formulas, budget);
    if (best == null) {
      return Optional.empty();
    }
    List<Formula> wishes = new ArrayList<>(formulas);
    List<Term> symbols = best.keySet().stream().map(Term::of).toList();
    List<Formula> preferences = new ArrayList<>();
    preferences.add(
        Formula.and(symbols.stream().map(symbol -> Formula.le(Term.ZERO, symbol)).toList()));
    symbols.forEach(symbol -> preferences.add(Formula.le(Term.ZERO, symbol)));
    for (long bound : SMALL) {
      preferences.add(
          Formula.and(
              symbols.stream()
                  .map(
                      symbol ->
                          Formula.and(
                              Formula.le(Term.of(-bound), symbol),
                              Formula.le(symbol, Term.of(bound))))
                  .toList()));
    }
    for (Formula preference : preferences) {
      wishes.add(preference);
      Map<Symbol, Long> better = holds(preference, best) ? best : checkedModel(wishes, budget);
      if (better == null) {
        wishes.remove(wishes.size() - 1);
      } else {
        best = better;
      }
    }
    return Optional.of(Collections.unmodifiableMap(best));
  }

  private static @Nullable Map<Symbol, Long> checkedModel(List<Formula> formulas, Budget budget) {
    Map<Symbol, Long> values = Search.candidate(formulas, budget);
    return values != null && holds(Formula.and(formulas), values) ? values : null;
  }

  /** Whether the formula is true of the values, where a symbol with none is 0. */
  public static boolean holds(Formula formula, Map<Symbol, Long> values) {
    try {
      return evaluate(formula, symbol -> values.getOrDefault(symbol, 0L));
    } catch (ArithmeticException overflow) {
      return false;
    }
  }

  private static boolean evaluate(Formula formula, ToLongFunction<Symbol> values) {
    if (formula instanceof Formula.Atom atom) {
      return Formula.atom(atom.relation(), Term.of(atom.term().evaluate(values))).isTrue();
    }
    boolean any = formula instanceof Formula.Or;
    for (Formula part : formula instanceof Formula.Or or ? or.parts() : formula.conjuncts()) {
      if (evaluate(part, values) == any) {
        return any;
      }
    }
    return !any;
  }

  /**
   * Consequences of the formulas that mention only kept symbols. Formulas that mention no other
   * come first, unchanged, and none of the rest is implied by its companions. Divisibility is lost.
   */
  public static List<Formula> project(List<Formula> formulas, Predicate<Symbol> keep) {
    return new Projection(keep, new Budget(MODEL_STEPS)).of(formulas);
  }
}
