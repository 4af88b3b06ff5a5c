package instdep.solver.logic;

import instdep.solver.logic.Formula.Atom;
import instdep.solver.logic.Formula.Relation;
import instdep.solver.logic.Term.Monomial;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Eliminates symbols from a conjunction, keeping consequences about the others. */
final class Projection {
  /** How many disjunctions deep to split; the rest are weakened. */
  private static final int MAX_SPLITS = 3;

  /** The most atoms in a disjunction of the result. */
  private static final int MAX_DISJUNCTION = 12;

  private final Predicate<Symbol> dropped;
  private final Budget budget;

  Projection(Predicate<Symbol> keep, Budget budget) {
    this.dropped = keep.negate();
    this.budget = budget;
  }

  /** Consequences without the dropped symbols. Formulas that had none come first, unchanged. */
  List<Formula> of(List<Formula> formulas) {
    List<Formula> all = Formula.and(formulas).conjuncts();
    List<Formula> untouched =
        all.stream().filter(formula -> !formula.mentions(dropped)).distinct().toList();
    if (untouched.size() == all.size()) {
      return untouched;
    }
    try {
      Set<Formula> result = new LinkedHashSet<>(untouched);
      result.addAll(eliminate(all, 0));
      return result.contains(Formula.FALSE)
          ? List.of(Formula.FALSE)
          : withoutRedundant(List.copyOf(result), untouched.size());
    } catch (ArithmeticException overflow) {
      return untouched;
    }
  }

  private List<Formula> eliminate(List<Formula> formulas, int splits) {
    List<Formula> all = substituteEqualities(formulas);
    List<Formula> context = all.stream().filter(formula -> !formula.mentions(dropped)).toList();
    List<Formula> rest =
        new ArrayList<>(all.stream().filter(formula -> formula.mentions(dropped)).toList());
    Set<Formula> result = new LinkedHashSet<>(context);
    while (!rest.isEmpty()) {
      List<Formula> group = Prover.connected(rest.get(0), rest, dropped);
      rest.removeAll(group);
      result.addAll(eliminateGroup(group, context, splits));
    }
    return List.copyOf(result);
  }

  /** Replaces each dropped symbol that an equality defines. */
  private List<Formula> substituteEqualities(List<Formula> formulas) {
    List<Formula> current = Formula.and(formulas).conjuncts();
    int i = 0;
    while (i < current.size()) {
      Term zero =
          current.get(i) instanceof Atom atom && atom.relation() == Relation.ZERO
              ? atom.term()
              : Term.ZERO;
      Symbol symbol = definedBy(zero);
      if (symbol == null) {
        i++;
      } else {
        Term value = Term.of(symbol).plusMultiple(zero, -zero.coefficient(symbol));
        current =
            Formula.and(
                    current.stream()
                        .map(
                            formula ->
                                formula.mentions(symbol::equals)
                                    ? formula.substitute(s -> s.equals(symbol) ? value : null)
                                    : formula)
                        .toList())
                .conjuncts();
        i = 0;
      }
    }
    return current;
  }

  private @Nullable Symbol definedBy(Term zero) {
    for (int i = zero.size() - 1; i >= 0; i--) {
      Symbol symbol = zero.monomial(i).factors().get(0);
      if (zero.monomial(i).degree() == 1
          && Math.abs(zero.coefficient(i)) == 1
          && dropped.test(symbol)
          && (zero.degree() == 1
              || !zero.plusMultiple(Term.of(symbol), -zero.coefficient(i))
                  .mentions(symbol::equals))) {
        return symbol;
      }
    }
    return null;
  }

  /**
   * Projects formulas that dropped symbols tie together. The context decides cases, and has no
   * dropped symbol.
   */
  private List<Formula> eliminateGroup(List<Formula> group, List<Formula> context, int splits) {
    List<Formula> atoms = group.stream().filter(formula -> cases(formula).isEmpty()).toList();
    List<Formula> known = concat(context, atoms);
    Formula last = null;
    List<Formula> lastCases = List.of();
    for (Formula formula : group) {
      List<Formula> possible =
          cases(formula).stream().filter(part -> !implies(known, part.not())).toList();
      if (possible.size() <= 1 && !cases(formula).isEmpty()) {
        return eliminate(concat(context, replace(group, formula, Formula.or(possible))), splits);
      }
      if (formula instanceof Formula.Or) {
        last = formula;
        lastCases = possible;
      }
    }
    if (last == null || splits >= MAX_SPLITS || budget.isSpent()) {
      List<Formula> result = new ArrayList<>(eliminateAtoms(atoms, known));
      group.forEach(
          formula ->
              result.addAll(
                  formula
                      .mapAtoms(atom -> atom.mentions(dropped) ? Formula.TRUE : atom)
                      .conjuncts()));
      return result;
    }
    List<List<Formula>> results = new ArrayList<>();
    for (Formula part : lastCases) {
      results.add(
          eliminate(concat(context, replace(group, last, part)), splits + lastCases.size() / 2));
    }
    return merge(results, context);
  }

  /** The ways in which a disjunction or disequality can hold; none for other atoms. */
  private static List<Formula> cases(Formula formula) {
    if (formula instanceof Atom atom && atom.relation() == Relation.NON_ZERO) {
      return List.of(Formula.lt(Term.ZERO, atom.term()), Formula.lt(atom.term(), Term.ZERO));
    }
    return formula instanceof Formula.Or or ? or.parts() : List.of();
  }

  /** What holds in all cases, and the disjunction of the remainders if it is small. */
  private List<Formula> merge(List<List<Formula>> results, List<Formula> context) {
    List<List<Formula>> possible =
        results.stream().filter(result -> !Search.refutes(result, budget)).toList();
    List<Formula> common =
        possible.stream()
            .flatMap(List::stream)
            .filter(formula -> !context.contains(formula))
            .flatMap(Projection::withHalves)
            .distinct()
            .filter(formula -> possible.stream().allMatch(result -> implies(result, formula)))
            .toList();
    List<Formula> known = concat(context, common);
    Formula remainder =
        Formula.or(
            possible.stream()
                .map(
                    result -> {
                      List<Formula> compact = withoutRedundant(concat(known, result), known.size());
                      return Formula.and(compact.subList(known.size(), compact.size()));
                    })
                .toList());
    return remainder.size() <= MAX_DISJUNCTION ? concat(common, remainder.conjuncts()) : common;
  }

  private static Stream<Formula> withHalves(Formula formula) {
    return formula instanceof Atom atom && atom.relation() == Relation.ZERO
        ? Stream.of(formula, Formula.le(Term.ZERO, atom.term()), Formula.le(atom.term(), Term.ZERO))
        : Stream.of(formula);
  }

  private List<Formula> eliminateAtoms(List<Formula> atoms, List<Formula> known) {
    Columns columns = new Columns();
    List<Row> rows = new ArrayList<>();
    for (Clause clause : columns.clauses(atoms)) {
      if (clause instanceof Row row) {
        rows.add(row);
      }
    }
    int width = columns.size();
    for (int column = 0; column < width; column++) {
      Monomial product = columns.monomial(column);
      if (product.degree() > 1) {
        for (Symbol factor : product.factors().stream().filter(dropped).distinct().toList()) {
          rows.addAll(scaledBounds(factor, Term.of(product.without(factor)), rows, known, columns));
        }
      }
    }
    return LinearSystem.project(rows, keptColumns(columns), columns, budget).stream()
        .map(columns::formula)
        .flatMap(formula -> formula.conjuncts().stream())
        .toList();
  }

  /** The bounds of a dropped factor, multiplied by its cofactor if that has a known sign. */
  private List<Row> scaledBounds(
      Symbol factor, Term cofactor, List<Row> rows, List<Formula> known, Columns columns) {
    Term scale =
        implies(known, Formula.le(Term.ZERO, cofactor))
            ? cofactor
            : implies(known, Formula.le(cofactor, Term.ZERO)) ? cofactor.negate() : null;
    if (scale == null) {
      return List.of();
    }
    int column = columns.of(factor);
    BitSet keep = keptColumns(columns);
    keep.set(column);
    return LinearSystem.project(rows, keep, columns, budget).stream()
        .filter(row -> row.coefficient(column) != 0)
        .map(row -> columns.row(columns.term(row).times(scale), row.equality, 0))
        .toList();
  }

  private BitSet keptColumns(Columns columns) {
    BitSet keep = new BitSet();
    for (int column = 0; column < columns.size(); column++) {
      keep.set(column, columns.monomial(column).factors().stream().noneMatch(dropped));
    }
    return keep;
  }

  /** Removes, from position {@code from} on, the formulas that the others imply. */
  private List<Formula> withoutRedundant(List<Formula> formulas, int from) {
    List<Formula> result = new ArrayList<>(formulas);
    for (int i = result.size() - 1; i >= from; i--) {
      Formula formula = result.remove(i);
      if (!implies(result, formula)) {
        result.add(i, formula);
      }
    }
    return List.copyOf(result);
  }

  private boolean implies(List<Formula> facts, Formula goal) {
    return Prover.implies(facts, goal, budget);
  }

  private static List<Formula> replace(List<Formula> formulas, Formula old, Formula replacement) {
    return formulas.stream().map(formula -> formula.equals(old) ? replacement : formula).toList();
  }

  private static List<Formula> concat(List<Formula> first, List<Formula> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
