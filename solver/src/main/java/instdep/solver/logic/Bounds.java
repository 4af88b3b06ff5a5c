package instdep.solver.logic;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Facts filed under the varying symbol that is eliminated first among those they mention, together
 * with what they leave to the later ones when it is gone.
 */
final class Bounds {
  private static final int MAX_PER_SYMBOL = 16;

  private final Columns columns = new Columns();
  private final List<Symbol> varying;
  private final Map<Symbol, Set<Formula.Atom>> filed = new HashMap<>();

  /** Files the formulas' equalities and inequalities. The symbols are in order of elimination. */
  Bounds(List<Formula> formulas, List<Symbol> varying, Budget budget) {
    this.varying = varying;
    formulas.forEach(this::file);
    for (Symbol symbol : varying) {
      List<Formula.Atom> all = List.copyOf(filed.getOrDefault(symbol, Set.of()));
      budget.spend((long) all.size() * all.size());
      for (Formula.Atom pivot : of(symbol)) {
        Term slope = pivot.term().slope(symbol);
        boolean solved = pivot.relation() == Formula.Relation.ZERO;
        for (Formula.Atom other : all) {
          Term against = other.term().slope(symbol);
          if (!slope.isConstant() || other.equals(pivot)) {
            continue;
          }
          if (solved || (against.isConstant() && slope.constant() > 0 && against.constant() < 0)) {
            Term rest =
                other
                    .term()
                    .times(Math.abs(slope.constant()))
                    .minus(pivot.term().times(against).times(Long.signum(slope.constant())));
            file(Formula.atom(solved ? other.relation() : Formula.Relation.NON_NEGATIVE, rest));
          }
        }
      }
    }
  }

  private void file(Formula formula) {
    // As a row, the fact is divided by the common factor of its coefficients and rounded.
    if (columns.clause(formula) instanceof Row row
        && columns.formula(row) instanceof Formula.Atom atom) {
      Symbol symbol = first(atom.term());
      if (symbol != null && !atom.term().slope(symbol).mentions(inner -> inner == symbol)) {
        Set<Formula.Atom> known = filed.computeIfAbsent(symbol, key -> new LinkedHashSet<>());
        if (known.size() < MAX_PER_SYMBOL) {
          known.add(atom);
        }
      }
    }
  }

  /** The term's varying symbol that is eliminated first, if it has one. */
  @Nullable Symbol first(Term term) {
    for (Symbol symbol : varying) {
      if (term.mentions(inner -> inner == symbol)) {
        return symbol;
      }
    }
    return null;
  }

  /** The facts that bound the symbol, or only one if that gives its value. */
  List<Formula.Atom> of(Symbol symbol) {
    Set<Formula.Atom> all = filed.getOrDefault(symbol, Set.of());
    return all.stream()
        .filter(
            atom ->
                atom.relation() == Formula.Relation.ZERO && atom.term().slope(symbol).isConstant())
        .min(Comparator.comparingInt(atom -> atom.term().size()))
        .map(List::of)
        .orElseGet(() -> List.copyOf(all));
  }
}
