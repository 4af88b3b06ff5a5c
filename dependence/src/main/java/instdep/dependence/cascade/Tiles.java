package instdep.dependence.cascade;

import instdep.dependence.footprint.Paths;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.RangeTest;
import instdep.invariants.logic.Symbol;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Relevance;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Puts a question to the {@link RangeTest}, if it is about the rows or blocks of a flattened array.
 */
final class Tiles {
  private final Junction junction;
  private final Term distance;
  private final List<Formula> conditions;

  private Tiles(Junction junction, Term distance, List<Formula> conditions) {
    this.junction = junction;
    this.distance = distance;
    this.conditions = conditions;
  }

  /** Null unless a subscript multiplies something that varies by something else that is unknown. */
  static @Nullable Tiles of(Cascade cascade, Question question) {
    if (!(question.first().place() instanceof Place.Element first
            && question.second().place() instanceof Place.Element second)
        || !question.sameObject()
        || factors(question, cascade.junction()).isEmpty()) {
      return null;
    }
    List<Formula> conditions = question.conditions();
    return cascade.sameCell(first, second, conditions).isTrue()
        ? null
        : new Tiles(cascade.junction(), second.index().minus(first.index()), conditions);
  }

  /** The factors of the subscripts' products that vary. */
  static Set<Symbol> factors(Question question, Junction junction) {
    Set<Symbol> all = new LinkedHashSet<>();
    for (Strand strand : List.of(question.first(), question.second())) {
      for (Term subscript : Paths.subscripts(strand.place())) {
        for (int i = 0; i < subscript.size(); i++) {
          List<Symbol> factors = subscript.monomial(i).factors();
          if (factors.size() > 1 && !factors.stream().allMatch(junction::isFixed)) {
            all.addAll(factors);
          }
        }
      }
    }
    return all;
  }

  static boolean isCounter(Symbol symbol) {
    return Quantity.of(symbol).definition() == Quantity.Free.COUNTER;
  }

  /** That the loops around the accesses that count up to a bound by a variable step do advance. */
  static List<Formula> steps(Question question, Junction junction) {
    Set<Formula> steps = new LinkedHashSet<>();
    for (Formula condition : question.conditions()) {
      if (condition instanceof Formula.Atom test
          && test.relation() == Formula.Relation.NON_NEGATIVE) {
        for (int i = 0; i < test.term().size(); i++) {
          Term.Monomial product = test.term().monomial(i);
          if (product.degree() == 2 && test.term().coefficient(i) < 0) {
            multipliers(product, junction)
                .forEach(step -> steps.add(Formula.lt(Term.ZERO, Term.of(step))));
          }
        }
      }
    }
    return List.copyOf(steps);
  }

  /** The inputs by which a product multiplies a running counter. */
  private static List<Symbol> multipliers(Term.Monomial product, Junction junction) {
    List<Symbol> factors = product.factors();
    return factors.stream().anyMatch(factor -> isCounter(factor) && !junction.isFixed(factor))
        ? factors.stream()
            .filter(
                factor ->
                    junction.isFixed(factor) && junction.names().java(Term.of(factor)) != null)
            .toList()
        : List.of();
  }

  /** Whether a predicate says that an input is not negative, or that an extent fits in a stride. */
  boolean isFit(Formula predicate) {
    if (!(predicate instanceof Formula.Atom atom) || junction.names().java(predicate) == null) {
      return false;
    }
    Term room = atom.term();
    // A stride that has to exceed a function of itself is overrun by construction.
    if (room.mentions(
        extent ->
            room.coefficient(extent) < 0
                && Quantity.of(extent).operands().stream()
                    .anyMatch(
                        operand -> operand.mentions(symbol -> room.coefficient(symbol) > 0)))) {
      return false;
    }
    boolean fits = room.asSymbol() != null;
    for (int i = 0; i < distance.size(); i++) {
      // The step of a loop over rows and the length of a row are both factors, and not comparable.
      List<Symbol> strides = multipliers(distance.monomial(i), junction);
      boolean widens = strides.stream().anyMatch(stride -> room.coefficient(stride) > 0);
      if (widens && strides.stream().anyMatch(stride -> room.coefficient(stride) < 0)) {
        return false;
      }
      fits |= widens;
    }
    return fits;
  }

  /** Whether one access always lies below the other, given the predicates. */
  boolean areApart(List<Formula> assumed) {
    return test(assumed, null).isPresent();
  }

  /** More predicates under which they are apart; see {@link RangeTest#nonZero}. */
  Optional<List<Formula>> test(
      List<Formula> assumed, @Nullable Predicate<List<Formula>> acceptable) {
    List<Formula> given = new ArrayList<>(conditions);
    given.addAll(assumed);
    // Brings in the axioms of symbols that only the subscripts mention, and is then taken out.
    int seed = given.size();
    given.add(Formula.ne(distance, Term.ZERO));
    List<Formula> facts = Relevance.withAxioms(given);
    Set<Symbol> symbols = new HashSet<>();
    facts.forEach(fact -> fact.forEachSymbol(symbols::add));
    distance.forEachSymbol(symbols::add);
    facts.remove(seed);
    List<Symbol> varying =
        symbols.stream()
            .filter(symbol -> !junction.isFixed(symbol))
            .sorted(
                Comparator.comparingInt((Symbol symbol) -> Quantity.of(symbol).birth())
                    .thenComparing(Comparator.naturalOrder())
                    .reversed())
            .toList();
    return RangeTest.nonZero(distance, facts, varying, acceptable);
  }
}
