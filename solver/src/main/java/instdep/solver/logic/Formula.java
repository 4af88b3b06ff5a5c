package instdep.solver.logic;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A quantifier-free formula in negation normal form. Build one with the static methods. */
// The static methods initialize this interface before they make an And or an Or.
@SuppressWarnings("ClassInitializationDeadlock")
public sealed interface Formula {
  Formula TRUE = new And(List.of());
  Formula FALSE = new Or(List.of());

  /** Compares a term with zero. */
  record Atom(Relation relation, Term term) implements Formula {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Atom a && relation == a.relation && term.equals(a.term);
    }

    @Override
    public int hashCode() {
      return 3 * term.hashCode() + relation.name().hashCode();
    }

    @Override
    public String toString() {
      return format(Symbol::name);
    }
  }

  /** How an atom's term compares with zero. */
  enum Relation {
    NON_NEGATIVE,
    ZERO,
    NON_ZERO
  }

  /** A conjunction. */
  record And(List<Formula> parts) implements Formula {
    @Override
    public boolean equals(@Nullable Object other) {
      return this == other || (other instanceof And that && parts.equals(that.parts));
    }

    @Override
    public int hashCode() {
      return parts.hashCode();
    }

    @Override
    public String toString() {
      return format(Symbol::name);
    }
  }

  /** A disjunction. */
  record Or(List<Formula> parts) implements Formula {
    @Override
    public boolean equals(@Nullable Object other) {
      return this == other || (other instanceof Or that && parts.equals(that.parts));
    }

    @Override
    public int hashCode() {
      return parts.hashCode();
    }

    @Override
    public String toString() {
      return format(Symbol::name);
    }
  }

  static Formula atom(Relation relation, Term term) {
    if (!term.isConstant()) {
      return new Atom(relation, term);
    }
    long value = term.constant();
    boolean holds =
        relation == Relation.NON_NEGATIVE
            ? value >= 0
            : (value == 0) == (relation == Relation.ZERO);
    return holds ? TRUE : FALSE;
  }

  static Formula le(Term a, Term b) {
    return atom(Relation.NON_NEGATIVE, b.minus(a));
  }

  static Formula lt(Term a, Term b) {
    return le(a.plus(1), b);
  }

  static Formula eq(Term a, Term b) {
    return atom(Relation.ZERO, a.minus(b));
  }

  static Formula ne(Term a, Term b) {
    return atom(Relation.NON_ZERO, a.minus(b));
  }

  static Formula and(Formula... parts) {
    return and(List.of(parts));
  }

  static Formula and(Collection<Formula> parts) {
    if (parts.size() > 1 && parts.stream().allMatch(part -> part instanceof Atom)) {
      return new And(List.copyOf(parts));
    }
    List<Formula> flat = new ArrayList<>();
    for (Formula part : parts) {
      if (part.isFalse()) {
        return FALSE;
      }
      if (part instanceof And and) {
        flat.addAll(and.parts());
      } else {
        flat.add(part);
      }
    }
    return flat.isEmpty() ? TRUE : flat.size() == 1 ? flat.get(0) : new And(List.copyOf(flat));
  }

  static Formula or(Formula... parts) {
    return or(List.of(parts));
  }

  static Formula or(Collection<Formula> parts) {
    if (parts.size() > 1 && parts.stream().allMatch(part -> part instanceof Atom)) {
      return new Or(List.copyOf(parts));
    }
    List<Formula> flat = new ArrayList<>();
    for (Formula part : parts) {
      if (part.isTrue()) {
        return TRUE;
      }
      flat.addAll(part instanceof Or or ? or.parts() : List.of(part));
    }
    return flat.size() == 1 ? flat.get(0) : new Or(List.copyOf(flat));
  }

  default boolean isTrue() {
    return this instanceof And and && and.parts().isEmpty();
  }

  default boolean isFalse() {
    return this instanceof Or or && or.parts().isEmpty();
  }

  /** The parts of a conjunction, else the formula itself. */
  default List<Formula> conjuncts() {
    return this instanceof And and ? and.parts() : List.of(this);
  }

  default Formula not() {
    if (this instanceof Atom atom) {
      return switch (atom.relation()) {
        case NON_NEGATIVE -> new Atom(Relation.NON_NEGATIVE, atom.term().negate().plus(-1));
        case ZERO -> new Atom(Relation.NON_ZERO, atom.term());
        case NON_ZERO -> new Atom(Relation.ZERO, atom.term());
      };
    }
    List<Formula> negated = parts(this).stream().map(Formula::not).toList();
    return this instanceof And ? or(negated) : and(negated);
  }

  /** Replaces, all at once, each symbol for which the function returns a term. */
  default Formula substitute(Function<Symbol, @Nullable Term> replacement) {
    if (this instanceof Atom atom) {
      Term image = atom.term().substitute(replacement);
      return image.equals(atom.term()) ? this : atom(atom.relation(), image);
    }
    return mapAtoms(atom -> atom.substitute(replacement));
  }

  /** Replaces each atom. Replacing some with {@code TRUE} weakens the formula. */
  default Formula mapAtoms(Function<Atom, Formula> replacement) {
    if (this instanceof Atom atom) {
      return replacement.apply(atom);
    }
    List<Formula> parts = parts(this);
    List<Formula> mapped = parts.stream().map(part -> part.mapAtoms(replacement)).toList();
    return mapped.equals(parts) ? this : this instanceof And ? and(mapped) : or(mapped);
  }

  default void forEachAtom(Consumer<Atom> action) {
    if (this instanceof Atom atom) {
      action.accept(atom);
    } else {
      for (Formula part : parts(this)) {
        part.forEachAtom(action);
      }
    }
  }

  /** Visits every occurrence of a symbol. */
  default void forEachSymbol(Consumer<Symbol> action) {
    if (this instanceof Atom atom) {
      atom.term().forEachSymbol(action);
    } else {
      for (Formula part : parts(this)) {
        part.forEachSymbol(action);
      }
    }
  }

  /** Whether some symbol passes the test. */
  default boolean mentions(Predicate<Symbol> test) {
    if (this instanceof Atom atom) {
      return atom.term().mentions(test);
    }
    for (Formula part : parts(this)) {
      if (part.mentions(test)) {
        return true;
      }
    }
    return false;
  }

  /** The number of atoms. */
  default int size() {
    int size = this instanceof Atom ? 1 : 0;
    for (Formula part : parts(this)) {
      size += part.size();
    }
    return size;
  }

  /** Writes the formula as Java, with no negative coefficients. */
  default String format(Function<Symbol, String> names) {
    if (this instanceof Atom atom) {
      return format(atom, names);
    }
    if (parts(this).isEmpty()) {
      return Boolean.toString(isTrue());
    }
    return parts(this).stream()
        .map(part -> part instanceof Atom ? part.format(names) : "(" + part.format(names) + ")")
        .collect(Collectors.joining(this instanceof And ? " && " : " || "));
  }

  private static String format(Atom atom, Function<Symbol, String> names) {
    Term term = atom.term();
    Term left = Term.ZERO;
    for (int i = 0; i < term.size(); i++) {
      left = left.plusMultiple(Term.of(term.monomial(i)), Math.max(term.coefficient(i), 0));
    }
    boolean mirrored = left.isConstant();
    left = mirrored ? Term.of(term.constant()) : left;
    Term right = left.minus(term);
    String operator = atom.relation() == Relation.ZERO ? "==" : "!=";
    if (atom.relation() == Relation.NON_NEGATIVE) {
      boolean strict = !mirrored && right.constant() == 1;
      right = strict ? right.plus(-1) : right;
      operator = mirrored ? "<=" : strict ? ">" : ">=";
    }
    return (mirrored ? right : left).format(names)
        + " "
        + operator
        + " "
        + (mirrored ? left : right).format(names);
  }

  private static List<Formula> parts(Formula formula) {
    return formula instanceof And and
        ? and.parts()
        : formula instanceof Or or ? or.parts() : List.of();
  }
}
