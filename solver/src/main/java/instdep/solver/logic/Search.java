package instdep.solver.logic;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Looks for an integer point of a formula. It solves the rows at hand, and splits only on what the
 * point found violates. A case that fails without using its own assumption settles its siblings
 * too, so irrelevant disjunctions do not multiply.
 */
final class Search {
  /** In place of the reasons of a refutation: there is a point, or nothing is known. */
  private static final long OPEN = -1;

  private static final int MAX_LEVEL = 200;

  /** All levels from this one on share a bit of {@link Row#reasons}. */
  private static final int SHARED_LEVEL = 62;

  private static final int MAX_PRODUCT_ROUNDS = 10;
  private static final int MAX_GUESSES = 10;

  private final Columns columns = new Columns();
  private final Budget budget;
  private final boolean wantsPoint;

  /** If not, each product is an unknown of its own. */
  private final boolean multiplies;

  /** How often a split on each disjunction has refuted a case. Kept only if lemmas abound. */
  private final IdentityHashMap<List<Clause>, Integer> uses = new IdentityHashMap<>(0);

  private long @Nullable [] point;
  private boolean triedPinning;

  /** What is assumed on one path of the search. */
  private static final class Case {
    final LinearSystem system;

    /** The rows in the columns of the question, before any substitution. */
    final List<Row> facts = new ArrayList<>();

    final List<Clause.Any> choices = new ArrayList<>();

    /** The terms whose sign was split on. */
    final List<Term> signed = new ArrayList<>();

    int level;
    int productRounds;
    int guesses;

    Case(LinearSystem system) {
      this.system = system;
    }

    Case child() {
      Case child = new Case(system.copy());
      child.facts.addAll(facts);
      child.choices.addAll(choices);
      child.signed.addAll(signed);
      child.level = level + 1;
      child.productRounds = productRounds;
      child.guesses = guesses;
      return child;
    }
  }

  private Search(Budget budget, boolean wantsPoint, boolean multiplies) {
    this.multiplies = multiplies;
    this.budget = budget;
    this.wantsPoint = wantsPoint;
  }

  static boolean refutes(List<Formula> formulas, Budget budget) {
    return new Search(budget, false, true).run(formulas) != OPEN;
  }

  static boolean refutesLinearly(List<Formula> formulas, Budget budget) {
    return new Search(budget, false, false).run(formulas) != OPEN;
  }

  /** Values for the formulas' symbols, which the caller must check. */
  static @Nullable Map<Symbol, Long> candidate(List<Formula> formulas, Budget budget) {
    Search search = new Search(budget, true, true);
    search.run(formulas);
    return search.values(formulas);
  }

  /** As {@link #refutes}; if it fails at a point, that goes to the consumer unchecked. */
  static boolean refutes(
      List<Formula> formulas, Budget budget, Consumer<Map<Symbol, Long>> candidates) {
    Search search = new Search(budget, false, true);
    boolean refuted = search.run(formulas) != OPEN;
    Map<Symbol, Long> values = refuted ? null : search.values(formulas);
    if (values != null) {
      candidates.accept(values);
    }
    return refuted;
  }

  private @Nullable Map<Symbol, Long> values(List<Formula> formulas) {
    long[] found = point;
    if (found == null) {
      return null;
    }
    Map<Symbol, Long> values = new TreeMap<>();
    for (Formula formula : formulas) {
      formula.forEachSymbol(
          symbol -> {
            int column = columns.of(symbol);
            values.put(symbol, column < found.length ? found[column] : 0);
          });
    }
    return values;
  }

  private long run(List<Formula> formulas) {
    return explore(
        new Case(new LinearSystem(columns, budget)),
        new Clause.All(columns.clauses(formulas)),
        0,
        true);
  }

  /**
   * Adds an assumption to a case, and returns the reasons why the case is impossible, or {@code
   * OPEN}.
   */
  private long explore(Case state, Clause assumption, long reasons, boolean isFact) {
    List<Row> rows = new ArrayList<>();
    flatten(assumption, reasons, rows, state.choices);
    if (isFact) {
      state.facts.addAll(rows);
    }
    try {
      Row contradiction = state.system.add(rows);
      if (contradiction != null) {
        return contradiction.reasons;
      }
      LinearSystem.Answer answer = state.system.solve();
      if (answer instanceof LinearSystem.Conflict conflict) {
        return conflict.reasons();
      }
      if (budget.isSpent() || state.level > MAX_LEVEL) {
        return OPEN;
      }
      if (answer instanceof LinearSystem.Gap gap) {
        long conflict = split(state, gap.cases(), false);
        return gap.complete() ? conflict : OPEN;
      }
      return examine(state, ((LinearSystem.Point) answer).values());
    } catch (ArithmeticException overflow) {
      return OPEN;
    }
  }

  private static void flatten(
      Clause clause, long reasons, List<Row> rows, List<Clause.Any> choices) {
    if (clause instanceof Row row) {
      rows.add(reasons == 0 ? row : row.with(row.constant, row.equality, row.reasons | reasons));
    } else if (clause instanceof Clause.Any any) {
      choices.add(new Clause.Any(any.parts(), any.reasons() | reasons));
    } else if (clause instanceof Clause.All all) {
      for (Clause part : all.parts()) {
        flatten(part, reasons, rows, choices);
      }
    }
  }

  /** Holds a point of the linear rows against the disjunctions and the products. */
  private long examine(Case state, long[] values) {
    budget.spend(4L * state.choices.size());
    boolean isLinear = !multiplies || columns.isLinear();
    long[] exact = isLinear ? values : columns.multiplyOut(values);
    boolean productsHold =
        isLinear || state.facts.stream().allMatch(row -> row.violations(exact) == 0);
    long[] guide = productsHold ? exact : values;
    int violated = violated(state, guide);
    if (violated >= 0) {
      return decide(state, violated, guide);
    }
    if (productsHold) {
      point = exact;
      return OPEN;
    }
    return refineProducts(state, values, exact);
  }

  /** Of the disjunctions that the values violate, the last of the most useful; -1 if none. */
  private int violated(Case state, long[] values) {
    int best = -1;
    int most = -1;
    for (int i = state.choices.size() - 1; i >= 0 && (best < 0 || !uses.isEmpty()); i--) {
      Clause.Any choice = state.choices.get(i);
      int used = uses.isEmpty() ? 0 : uses.getOrDefault(choice.parts(), 0);
      if (used > most && choice.violations(values) > 0) {
        best = i;
        most = used;
      }
    }
    return best;
  }

  private long refineProducts(Case state, long[] values, long[] exact) {
    Products products = new Products(state.facts, columns, budget);
    List<Symbol> cover = products.cover();
    if (cover.isEmpty()) {
      return OPEN;
    }
    if (!triedPinning) {
      // With a factor of each product fixed, the rest is linear: the quickest way to a point.
      triedPinning = true;
      Case pinned = state.child();
      explore(
          pinned,
          new Clause.All(
              cover.stream()
                  .map(symbol -> products.pin(symbol, values[columns.of(symbol)]))
                  .toList()),
          0,
          true);
      if (point != null) {
        return OPEN;
      }
    }
    List<Clause> lemmas =
        state.productRounds < MAX_PRODUCT_ROUNDS ? products.violatedLemmas(values) : List.of();
    if (!lemmas.isEmpty()) {
      state.productRounds++;
      return explore(state, new Clause.All(lemmas), 0, true);
    }
    Term term = products.undecidedSign(exact, state.signed);
    if (term != null) {
      state.signed.add(term);
      return split(state, nearestFirst(trichotomy(term, columns.row(term, true, 0)), values), true);
    }
    if (!state.choices.isEmpty()) {
      return decide(state, state.choices.size() - 1, values);
    }
    Symbol free =
        cover.stream()
            .filter(symbol -> products.isInexact(symbol, values, exact))
            .findFirst()
            .orElse(null);
    if (!wantsPoint || free == null || state.guesses++ >= MAX_GUESSES) {
      return OPEN;
    }
    long value = values[columns.of(free)];
    return split(
        state,
        trichotomy(Term.of(free).plus(Math.negateExact(value)), products.pin(free, value)),
        true);
  }

  private Clause.Any trichotomy(Term term, Clause zero) {
    return new Clause.Any(
        List.of(zero, columns.positive(term), columns.positive(term.negate())), 0);
  }

  private long decide(Case state, int choice, long[] values) {
    Clause.Any any = state.choices.remove(choice);
    return split(
        state,
        nearestFirst(any, values),
        true,
        multiplies ? () -> {} : () -> uses.merge(any.parts(), 1, Integer::sum));
  }

  private static Clause.Any nearestFirst(Clause.Any choice, long[] values) {
    List<Clause> parts = new ArrayList<>(choice.parts());
    parts.sort(Comparator.comparingInt(part -> part.violations(values)));
    return new Clause.Any(parts, choice.reasons());
  }

  private long split(Case state, Clause.Any choice, boolean isFact) {
    return split(state, choice, isFact, () -> {});
  }

  /** Explores each part; {@code onUse} is run unless one of them settles the others. */
  private long split(Case state, Clause.Any choice, boolean isFact, Runnable onUse) {
    long bit = 1L << Math.min(state.level, SHARED_LEVEL);
    long reasons = choice.reasons();
    for (Clause part : choice.parts()) {
      budget.spend(state.facts.size());
      long conflict = explore(state.child(), part, bit, isFact);
      boolean settled =
          conflict == OPEN
              ? point != null || !wantsPoint || budget.isSpent()
              : (conflict & bit) == 0;
      if (settled) {
        return conflict;
      }
      reasons |= conflict == OPEN || state.level >= SHARED_LEVEL ? conflict : conflict & ~bit;
    }
    onUse.run();
    return reasons;
  }
}
