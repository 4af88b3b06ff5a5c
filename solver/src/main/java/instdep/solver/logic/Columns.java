package instdep.solver.logic;

import instdep.solver.logic.Term.Monomial;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the monomials of one question in order of appearance, which makes its formulas linear.
 */
final class Columns {
  private final List<@Nullable Monomial> monomials = new ArrayList<>();
  private final Map<Object, Integer> numbers = new HashMap<>(64);
  private boolean linear = true;

  int size() {
    return monomials.size();
  }

  boolean isLinear() {
    return linear;
  }

  /** The monomial of a column that {@link #fresh} did not make. */
  Monomial monomial(int column) {
    return Objects.requireNonNull(monomials.get(column));
  }

  /** A column that stands for nothing in the question. */
  int fresh() {
    monomials.add(null);
    return size() - 1;
  }

  int of(Symbol symbol) {
    Integer known = numbers.get(symbol);
    return known == null ? add(symbol, Monomial.of(symbol)) : known;
  }

  int of(Monomial monomial) {
    Object key = monomial.degree() == 1 ? monomial.factor(0) : monomial;
    Integer known = numbers.get(key);
    if (known != null) {
      return known;
    }
    if (monomial.degree() > 1) {
      linear = false;
      monomial.factors().forEach(this::of);
    }
    return add(key, monomial);
  }

  private int add(Object key, Monomial monomial) {
    numbers.put(key, size());
    monomials.add(monomial);
    return size() - 1;
  }

  /** Translates a formula. An atom whose arithmetic overflows becomes true. */
  Clause clause(Formula formula) {
    if (formula instanceof Formula.Atom atom) {
      try {
        return atom.relation() == Formula.Relation.NON_ZERO
            ? new Clause.Any(List.of(positive(atom.term()), positive(atom.term().negate())), 0)
            : row(atom.term(), atom.relation() == Formula.Relation.ZERO, 0);
      } catch (ArithmeticException overflow) {
        return new Clause.All(List.of());
      }
    }
    return formula instanceof Formula.Or or
        ? new Clause.Any(clauses(or.parts()), 0)
        : new Clause.All(clauses(formula.conjuncts()));
  }

  List<Clause> clauses(List<Formula> formulas) {
    List<Clause> clauses = new ArrayList<>(formulas.size());
    for (Formula formula : formulas) {
      clauses.add(clause(formula));
    }
    return clauses;
  }

  Row positive(Term term) {
    return row(term.plus(-1), false, 0);
  }

  Row row(Term term, boolean equality, long reasons) {
    int[] columns = new int[term.size()];
    long[] coefficients = new long[columns.length];
    for (int i = 0; i < columns.length; i++) {
      int column = of(term.monomial(i));
      int at = i;
      for (; at > 0 && columns[at - 1] > column; at--) {
        columns[at] = columns[at - 1];
        coefficients[at] = coefficients[at - 1];
      }
      columns[at] = column;
      coefficients[at] = term.coefficient(i);
    }
    return Row.of(columns, coefficients, term.constant(), equality, reasons);
  }

  Term term(Row row) {
    Term term = Term.of(row.constant);
    for (int i = 0; i < row.columns.length; i++) {
      term = term.plusMultiple(Term.of(monomial(row.columns[i])), row.coefficients[i]);
    }
    return term;
  }

  Formula formula(Row row) {
    return Formula.atom(
        row.equality ? Formula.Relation.ZERO : Formula.Relation.NON_NEGATIVE, term(row));
  }

  /** The same values of the symbols, with each product at its true value. */
  long[] multiplyOut(long[] values) {
    long[] exact = values.clone();
    for (int column = 0; column < exact.length; column++) {
      Monomial monomial = monomials.get(column);
      if (monomial != null && monomial.degree() > 1) {
        exact[column] = Term.of(monomial).evaluate(symbol -> values[of(symbol)]);
      }
    }
    return exact;
  }
}
