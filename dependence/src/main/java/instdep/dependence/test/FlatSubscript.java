package instdep.dependence.test;

import instdep.analysis.symbolic.SymbolicValue;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A subscript of a flattened matrix, from which a {@link Tile} is guessed.
 *
 * @param run what the subscript adds to the start, if the access is to a range of cells; else zero
 * @param facts what holds when the access happens
 */
record FlatSubscript(Term start, Term run, List<Formula> facts) {
  private static final int SHARED_PART = 16;

  static FlatSubscript of(Term subscript, List<Formula> facts) {
    Term start =
        subscript.asSymbol() != null && !isCarried(subscript.asSymbol())
            ? solved(subscript, Formula.Relation.NON_NEGATIVE, facts)
            : null;
    return start != null
        ? new FlatSubscript(start, subscript.minus(start), facts)
        : new FlatSubscript(
            subscript.substitute(
                symbol ->
                    isCarried(symbol)
                        ? solved(Term.of(symbol), Formula.Relation.ZERO, facts)
                        : null),
            Term.ZERO,
            facts);
  }

  /** The polynomial that a fact gives as the value, or as a lower bound, of a symbol. */
  private static @Nullable Term solved(
      Term symbol, Formula.Relation relation, List<Formula> facts) {
    for (Formula fact : facts) {
      if (fact instanceof Formula.Atom atom
          && atom.relation() == relation
          && atom.term().degree() > 1
          && atom.term().slope(symbol.monomial(0).factor(0)).equals(Term.ONE)) {
        return symbol.minus(atom.term());
      }
    }
    return null;
  }

  /** The fixed parts that both subscripts add, as they do the start of the matrix. */
  Term shared(FlatSubscript other, Predicate<Symbol> isFixed) {
    Term shared = Term.ZERO;
    for (int i = 0; i < start.size(); i++) {
      Term part = Term.of(start.monomial(i)).times(start.coefficient(i));
      if (!part.mentions(isFixed.negate()) && other.start.minus(part).size() < other.start.size()) {
        shared = shared.plus(part);
      }
    }
    return shared;
  }

  /** The tile of the subscript less an origin; null if it has a height but no evident width. */
  @Nullable Tile tile(Symbol stride, Term origin) {
    Term top = start.minus(origin).slope(stride);
    Term rest = start.minus(origin).minus(top.times(Term.of(stride)));
    Symbol height = height(stride);
    if (height == null) {
      return new Tile(top, rest.plus(run), Term.ONE, Term.ONE, Term.ZERO, Term.ZERO);
    }
    Term left = rest.slope(height);
    Term offset = rest.minus(left.times(Term.of(height))).plus(run);
    boolean hasRows = run.equals(Term.ZERO) && offset.degree() > 1;
    Term width = hasRows ? rowLength(offset) : runWidth(offset, height);
    return width == null
        ? null
        : new Tile(
            top, left, Term.of(height), width, offset, hasRows ? offset.quotient(width) : null);
  }

  /**
   * The computed factor that a fact ties to the row, as {@code min(size, rows - i)} is tied to
   * {@code i}; null if there is none.
   */
  private @Nullable Symbol height(Symbol stride) {
    Term top = start.slope(stride);
    Symbol best = null;
    int most = 0;
    for (Symbol factor : factors(start)) {
      if (isComputed(factor) && !top.mentions(symbol -> symbol == factor)) {
        int[] ties = {0};
        Formula.and(Formula.and(facts), SymbolicValue.of(factor).axiom())
            .forEachAtom(atom -> ties[0] = Math.max(ties[0], ties(atom.term(), factor, top)));
        if (ties[0] > most) {
          best = factor;
          most = ties[0];
        }
      }
    }
    return best;
  }

  /**
   * How closely a fact ties the factor to the row: each moving part of the row that it has counts
   * for much, and each other moving part a little against it.
   */
  private static int ties(Term fact, Symbol factor, Term top) {
    int score = 0;
    for (int i = 0; fact.coefficient(factor) != 0 && i < fact.size(); i++) {
      Term part = Term.of(fact.monomial(i));
      if (SymbolicValue.birth(part) > 0) {
        boolean isShared = Math.min(top.plus(part).size(), top.minus(part).size()) < top.size();
        score += isShared ? SHARED_PART : -1;
      }
    }
    return score;
  }

  /** What a counter is multiplied by, or failing that a computed factor. */
  private static @Nullable Term rowLength(Term offset) {
    for (Symbol factor : factors(offset)) {
      if (LinearizedSubscriptTest.isCounter(factor)) {
        Term slope = offset.slope(factor);
        return slope.size() == 1 ? Term.of(slope.monomial(0)) : slope;
      }
    }
    return factors(offset).stream()
        .filter(FlatSubscript::isComputed)
        .findFirst()
        .map(Term::of)
        .orElse(null);
  }

  /** The w of a fact {@code offset < height * w}. */
  private @Nullable Term runWidth(Term offset, Symbol height) {
    for (Formula fact : facts) {
      if (fact instanceof Formula.Atom bound && bound.relation() == Formula.Relation.NON_NEGATIVE) {
        Term width = bound.term().plus(offset).plus(1).dividedBy(Term.of(height));
        if (width != null && !width.isConstant()) {
          return width;
        }
      }
    }
    return null;
  }

  /** The symbols in the term's products. */
  static NavigableSet<Symbol> factors(Term term) {
    NavigableSet<Symbol> factors = new TreeSet<>();
    for (int i = 0; i < term.size(); i++) {
      if (term.monomial(i).degree() > 1) {
        factors.addAll(term.monomial(i).factors());
      }
    }
    return factors;
  }

  /** Whether the term has a part that is neither an input nor a counter. */
  static boolean isIrregular(Term term) {
    return term.mentions(FlatSubscript::isComputed);
  }

  static boolean isInput(Symbol symbol) {
    SymbolicValue.Definition definition = SymbolicValue.of(symbol).definition();
    return definition instanceof SymbolicValue.Parameter
        || definition instanceof SymbolicValue.Cell
        || definition instanceof SymbolicValue.Length;
  }

  static boolean isComputed(Symbol symbol) {
    return !isInput(symbol) && !LinearizedSubscriptTest.isCounter(symbol);
  }

  private static boolean isCarried(Symbol symbol) {
    return SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Carried;
  }
}
