package instdep.dependence.cascade;

import instdep.dependence.footprint.Paths;
import instdep.dependence.result.Decider;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Arithmetic;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Ref;
import instdep.invariants.symbolic.Relevance;
import instdep.model.Type;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts the questions of one site to the tests, cheapest first, within a budget. */
public final class Cascade {
  private static final int MAX_QUERIES = 1500;
  private static final long LIMIT = 1L << 31;

  private final Junction junction;
  private final PathTest paths;
  private final IndexCells cells;
  private final CountingTest counts;
  private int queries;

  public Cascade(Junction junction) {
    this.junction = junction;
    this.paths = new PathTest(junction);
    this.cells = new IndexCells(junction);
    this.counts = new CountingTest(junction);
  }

  public Junction junction() {
    return junction;
  }

  PathTest paths() {
    return paths;
  }

  CountingTest counts() {
    return counts;
  }

  IndexCells cells() {
    return cells;
  }

  /** Whether the budget has run out, so that nothing more is proved by arithmetic. */
  public boolean isExhausted() {
    return queries > MAX_QUERIES;
  }

  /** Starts the budget again, for another site at the same junction. */
  public void renew() {
    queries = 0;
  }

  boolean refutes(List<Formula> formulas) {
    return formulas.stream().anyMatch(Formula::isFalse) || (spend() && Relevance.refutes(formulas));
  }

  /** Counts one query, and tells whether the budget allows it. */
  boolean spend() {
    return ++queries <= MAX_QUERIES;
  }

  /** Answers without assuming anything about the heap. */
  public boolean isIndependent(Question question) {
    return ask(question, false, assumption -> false).isProved();
  }

  /**
   * Answers with an assumption about the heap if that helps; one already {@code granted} is free.
   */
  public Answer ask(Question question, Predicate<Assumption> granted) {
    return ask(question, true, granted);
  }

  /** What to assume for two references to be different objects; empty if nothing would do. */
  public Optional<List<Assumption>> separate(Ref a, Ref b) {
    List<Formula> formulas = new ArrayList<>(junction.context());
    formulas.add(paths.equality(a, b));
    return refutes(formulas)
        ? Optional.of(List.of())
        : paths.options(a, b).stream()
            .filter(option -> option.residue().isFalse())
            .findFirst()
            .map(option -> List.of(option.assumption()));
  }

  private Answer ask(Question question, boolean mayAssume, Predicate<Assumption> granted) {
    Place a = question.first().place();
    Place b = question.second().place();
    if (!junction.table().aliasing().mayOverlap(a, b)) {
      return new Answer.Independent(Decider.STORAGE, List.of());
    }
    Ref first = a.base();
    Ref second = b.base();
    boolean views =
        first != second
            && first != null
            && second != null
            && (a.mayBeViewed() || b.mayBeViewed())
            && (first.referents().isOutside() || second.referents().isOutside());
    Formula sameObject =
        first == null || second == null || views ? Formula.TRUE : paths.equality(first, second);
    if (sameObject.isFalse()) {
      return new Answer.Independent(Decider.PATHS, List.of());
    }
    // A view is another object than what it views, so asking for different objects would not help.
    List<PathTest.Option> options =
        mayAssume
                && first != null
                && second != null
                && !(views && (isMade(first) || isMade(second)))
            ? paths.options(first, second)
            : List.of();
    for (PathTest.Option option : options) {
      if (option.residue().isFalse() && granted.test(option.assumption())) {
        return new Answer.Independent(Decider.PATHS, List.of(option.assumption()));
      }
    }
    List<Formula> formulas = question.conditions();
    formulas.add(sameObject);
    Formula sameCell = sameCell(a, b, formulas);
    formulas.addAll(views ? List.of() : sameCell.conjuncts());
    Decider decider = decide(question, formulas, !views);
    if (decider != null) {
      return new Answer.Independent(decider, List.of());
    }
    Answer.Open open = new Answer.Open(formulas, List.of());
    for (PathTest.Option option : options) {
      List<Formula> assuming = new ArrayList<>(formulas);
      assuming.addAll(Formula.and(option.residue(), sameCell).conjuncts());
      decider =
          option.residue().isFalse()
              ? Decider.PATHS
              : option.residue().isTrue() && !views ? null : decide(question, assuming, true);
      if (decider != null) {
        return new Answer.Independent(decider, List.of(option.assumption()));
      }
      open = new Answer.Open(assuming, List.of(option.assumption()));
      if (!option.residue().isTrue() && Relevance.implies(formulas, option.residue())) {
        break;
      }
    }
    return mayAssume && first != null && first == second
        ? Objects.requireNonNullElse(notNull(first, formulas), open)
        : open;
  }

  /** Whether the procedure, or one that it calls, may have made the reference as a view. */
  private static boolean isMade(Ref reference) {
    return !(reference.root().shape() instanceof Ref.Parameter
            || reference.root().shape() instanceof Ref.Held)
        || reference.since() > 0;
  }

  /**
   * Closes a question that is open only if a second buffer is null: distinct objects are not null.
   */
  private @Nullable Answer notNull(Ref buffer, List<Formula> formulas) {
    Set<Ref> tested = new LinkedHashSet<>();
    formulas.forEach(
        formula ->
            formula.forEachSymbol(
                symbol -> {
                  if (Quantity.of(symbol).definition() instanceof Quantity.Address address
                      && address.object().type() instanceof Type.Array
                      && address.object() != buffer) {
                    tested.add(address.object());
                  }
                }));
    for (Ref other : tested) {
      List<Formula> assuming = new ArrayList<>(formulas);
      assuming.add(Formula.ne(junction.table().address(other), Term.ZERO));
      if (junction.isFixed(other)
          && junction.isFixed(buffer)
          && other.type().equals(buffer.type())
          && junction.names().variable(other) != null
          && refutes(assuming)
          && !Relevance.implies(
              junction.view().formulas(junction.point().facts().formulas()),
              Formula.eq(junction.table().address(other), Term.ZERO))) {
        return new Answer.Independent(
            Decider.BOUNDS, List.of(new Assumption.Distinct(buffer, other)));
      }
    }
    return null;
  }

  /** When the places, if they are in one object, are one cell that exists. */
  Formula sameCell(Place a, Place b, List<Formula> conditions) {
    if (!(a instanceof Place.Element x && b instanceof Place.Element y)
        || overflows(x.index(), conditions)
        || overflows(y.index(), conditions)) {
      return Formula.TRUE;
    }
    Formula exists =
        a.mayBeViewed() ? Formula.TRUE : Formula.lt(x.index(), junction.table().length(x.base()));
    return Formula.and(Formula.le(Term.ZERO, x.index()), exists, Formula.eq(x.index(), y.index()));
  }

  /**
   * Whether the subscript leans on wrap-around: by its constants, or by a range known to pass it.
   */
  private boolean overflows(Term subscript, List<Formula> conditions) {
    if (Arithmetic.wraps(subscript)) {
      return true;
    }
    if (subscript.degree() < 2
        && IntStream.range(0, subscript.size())
            .allMatch(i -> Math.abs(subscript.coefficient(i)) < 128)) {
      return false;
    }
    List<Formula> facts = new ArrayList<>(conditions);
    facts.addAll(junction.context());
    boolean[] large = {subscript.degree() < 2};
    facts.forEach(
        fact -> fact.forEachAtom(atom -> large[0] |= Math.abs(atom.term().constant()) >= 256));
    return large[0]
        && !subscript.mentions(
            symbol -> !Relevance.implies(facts, within(Term.of(symbol), LIMIT / 2)))
        && !Relevance.implies(facts, within(subscript, LIMIT));
  }

  private static Formula within(Term term, long limit) {
    return Formula.and(Formula.le(Term.of(-limit), term), Formula.lt(term, Term.of(limit)));
  }

  /** The test that refutes the formulas, if one does. Adds the context to them on the way. */
  private @Nullable Decider decide(Question question, List<Formula> formulas, boolean sameIndex) {
    if (refutes(formulas)) {
      return Decider.BOUNDS;
    }
    if (!formulas.containsAll(junction.context())) {
      formulas.addAll(0, junction.context());
      if (refutes(formulas)) {
        return Decider.BOUNDS;
      }
    }
    if (!sameIndex || !(question.first().place() instanceof Place.Element)) {
      return null;
    }
    List<Formula> contents = isIndirect(question) ? cells.known(formulas) : List.of();
    formulas.addAll(contents);
    if (!contents.isEmpty() && refutes(formulas)) {
      return Decider.CONTENTS;
    }
    return isExhausted() ? null : counts.decide(question, formulas, cost -> queries += cost);
  }

  /** Whether an array element has a say in one of the subscripts. */
  boolean isIndirect(Question question) {
    for (Strand strand : List.of(question.first(), question.second())) {
      for (Term subscript : Paths.subscripts(strand.place())) {
        List<Formula> bounds = new ArrayList<>(List.of(Formula.le(Term.ZERO, subscript)));
        strand.access().condition().stream()
            .filter(
                fact ->
                    fact.mentions(
                        symbol ->
                            Quantity.of(symbol).birth() > junction.point().time()
                                && subscript.mentions(inner -> inner == symbol)))
            .forEach(bounds::add);
        if (!cells.arrays(bounds).isEmpty()) {
          return true;
        }
      }
    }
    return false;
  }
}
