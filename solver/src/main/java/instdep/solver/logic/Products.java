package instdep.solver.logic;

import instdep.solver.logic.Term.Monomial;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What multiplication adds to rows that treat each product as an unknown of its own.
 *
 * <p>If every monomial of a set A occurs multiplied by every symbol of a set B, a fact about A
 * times a fact about B is a row over known columns. The facts come from projecting all rows onto A
 * and onto B.
 */
final class Products {
  private static final int MAX_SQUARES = 4;
  private static final int MAX_DEGREE = 4;

  private final List<Row> facts;
  private final Columns columns;
  private final Budget budget;

  /** For each symbol, what it is multiplied by. */
  private final SortedMap<Symbol, Set<Monomial>> cofactors = new TreeMap<>();

  private final Map<BitSet, List<Row>> projections = new HashMap<>();

  Products(List<Row> facts, Columns columns, Budget budget) {
    this.facts = facts;
    this.columns = columns;
    this.budget = budget;
    for (Row row : facts) {
      for (int column : row.columns) {
        Monomial monomial = columns.monomial(column);
        for (int i = 0; monomial.degree() > 1 && i < monomial.degree(); i++) {
          Symbol factor = monomial.factors().get(i);
          cofactors.computeIfAbsent(factor, key -> new TreeSet<>()).add(monomial.without(factor));
        }
      }
    }
  }

  private Set<Monomial> cofactors(Symbol symbol) {
    return cofactors.getOrDefault(symbol, Set.of());
  }

  /** Symbols whose values make every product linear, the most used first. */
  List<Symbol> cover() {
    List<Symbol> candidates = new ArrayList<>(cofactors.keySet());
    candidates.sort(Comparator.comparingInt(symbol -> -cofactors(symbol).size()));
    List<Symbol> cover = new ArrayList<>();
    for (Symbol symbol : candidates) {
      if (cofactors(symbol).stream().anyMatch(monomial -> !cover.containsAll(monomial.factors()))) {
        cover.add(symbol);
      }
    }
    return cover;
  }

  /** Says that a symbol has a value, and what that makes of its products. */
  Clause pin(Symbol symbol, long value) {
    Term zero = Term.of(symbol).minus(Term.of(value));
    List<Clause> rows = new ArrayList<>(List.of(columns.row(zero, true, 0)));
    Set<Monomial> multiples = new TreeSet<>();
    cofactors(symbol).forEach(monomial -> addDivisors(monomial, multiples));
    multiples.forEach(monomial -> rows.add(columns.row(zero.times(Term.of(monomial)), true, 0)));
    return new Clause.All(rows);
  }

  private static void addDivisors(Monomial monomial, Set<Monomial> divisors) {
    if (divisors.add(monomial) && monomial.degree() > 1) {
      monomial.factors().forEach(factor -> addDivisors(monomial.without(factor), divisors));
    }
  }

  /** Whether some product of the symbol has a value that its factors do not give. */
  boolean isInexact(Symbol symbol, long[] values, long[] exact) {
    return cofactors(symbol).stream()
        .mapToInt(monomial -> columns.of(monomial.times(Monomial.of(symbol))))
        .anyMatch(column -> values[column] != exact[column]);
  }

  /** Products of facts that the point does not satisfy. */
  List<Clause> violatedLemmas(long[] values) {
    List<Clause> lemmas = new ArrayList<>();
    Set<Term> seen = new HashSet<>();
    Lemmas sink =
        (term, equality, reasons) -> {
          budget.spend(32L * term.size());
          if (term.degree() <= MAX_DEGREE && seen.add(term)) {
            Row row = columns.row(term, equality, reasons);
            if (row.violations(values) > 0) {
              lemmas.add(row);
            }
          }
        };
    rewriteEqualities(sink);
    List<Monomial> squared = new ArrayList<>();
    cofactors.forEach(
        (symbol, multiples) -> {
          List<Monomial> peers =
              cofactors.keySet().stream()
                  .filter(other -> cofactors(other).containsAll(multiples))
                  .map(Monomial::of)
                  .toList();
          multiply(multiples, peers, sink);
          if (multiples.contains(Monomial.of(symbol))) {
            squared.add(Monomial.of(symbol));
            // A square lies above the chord between neighbouring integers.
            Term offset = Term.of(symbol).minus(Term.of(values[columns.of(symbol)]));
            sink.add(offset.times(offset.plus(1)), false, 0);
          }
        });
    if (squared.size() > 1 && squared.size() <= MAX_SQUARES) {
      multiply(squared, squared, sink);
    }
    return lemmas;
  }

  private interface Lemmas {
    void add(Term term, boolean equality, long reasons);
  }

  /** From an equality among factors, expresses the products of its last symbol by the others. */
  private void rewriteEqualities(Lemmas sink) {
    for (Row row : about(cofactors.keySet().stream().map(Monomial::of).toList())) {
      if (row.equality && !row.isConstant()) {
        Term zero = columns.term(row);
        for (Monomial multiple : cofactors(zero.monomial(zero.size() - 1).factors().get(0))) {
          sink.add(zero.times(Term.of(multiple)), true, row.reasons);
        }
      }
    }
  }

  private void multiply(Collection<Monomial> left, Collection<Monomial> right, Lemmas sink) {
    for (Row a : about(left)) {
      Term term = columns.term(a);
      if (a.equality) {
        right.forEach(monomial -> sink.add(term.times(Term.of(monomial)), true, a.reasons));
        continue;
      }
      for (Row b : about(right)) {
        try {
          if (!budget.isSpent()) {
            sink.add(term.times(columns.term(b)), b.equality, a.reasons | b.reasons);
          }
        } catch (ArithmeticException overflow) {
          budget.spend(32); // The product of two machine limits: the other lemmas stand without it.
        }
      }
    }
  }

  /**
   * A term to split on: s or d, where the facts bound {@code s * d} in a way that the true products
   * violate. Null if all such terms are among the decided.
   */
  @Nullable Term undecidedSign(long[] exact, List<Term> decided) {
    for (Symbol symbol : cover()) {
      List<Monomial> multiples = new ArrayList<>(List.of(Monomial.of(symbol)));
      cofactors(symbol).forEach(monomial -> multiples.add(monomial.times(Monomial.of(symbol))));
      for (Row row : about(multiples)) {
        if (row.violations(exact) > 0) {
          for (Term term : List.of(quotient(row, symbol), Term.of(symbol))) {
            if (!term.isConstant() && !decided.contains(term) && !decided.contains(term.negate())) {
              return term;
            }
          }
        }
      }
    }
    return null;
  }

  /** A row's form without its constant, divided by a symbol that all its monomials have. */
  private Term quotient(Row row, Symbol symbol) {
    Term quotient = Term.ZERO;
    for (int i = 0; i < row.columns.length; i++) {
      Monomial monomial = columns.monomial(row.columns[i]);
      quotient =
          quotient.plusMultiple(
              monomial.degree() == 1 ? Term.ONE : Term.of(monomial.without(symbol)),
              row.coefficients[i]);
    }
    return quotient;
  }

  private List<Row> about(Collection<Monomial> monomials) {
    BitSet keep = new BitSet();
    monomials.forEach(monomial -> keep.set(columns.of(monomial)));
    return projections.computeIfAbsent(
        keep, key -> LinearSystem.project(facts, keep, columns, budget));
  }
}
