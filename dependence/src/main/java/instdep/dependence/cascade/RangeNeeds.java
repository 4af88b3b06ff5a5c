package instdep.dependence.cascade;

import instdep.dependence.footprint.Paths;
import instdep.dependence.result.Need;
import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Symbol;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Arithmetic;
import instdep.invariants.symbolic.Contexts;
import instdep.invariants.symbolic.Instantiation;
import instdep.invariants.symbolic.Place;
import instdep.invariants.symbolic.Quantity;
import instdep.invariants.symbolic.Ref;
import instdep.invariants.symbolic.Relevance;
import instdep.invariants.symbolic.View;
import instdep.model.Procedure;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Looks for a simple predicate on strides, or a property of an index array, that would close an
 * open question and still leave the site real work to do.
 */
public final class RangeNeeds {
  private static final int MAX_SYMBOLS = 12;

  private final Cascade cascade;
  private final Junction junction;

  public RangeNeeds(Cascade cascade) {
    this.cascade = cascade;
    this.junction = cascade.junction();
  }

  /** The assumptions that close the question, given those made so far; empty if none are found. */
  public List<Assumption> close(Question question, Answer.Open open, List<Assumption> granted) {
    List<Formula> assumed = predicates(granted);
    List<Formula> formulas = new ArrayList<>(open.formulas());
    formulas.addAll(assumed);
    if (!(question.first().place() instanceof Place.Element)
        && Paths.subscripts(question.first().place()).isEmpty()) {
      return List.of();
    }
    if (!assumed.isEmpty() && cascade.refutes(formulas)) {
      return assumed.stream().<Assumption>map(Assumption.Range::new).toList();
    }
    for (Ref array :
        cascade.isIndirect(question) ? cascade.cells().arrays(formulas) : List.<Ref>of()) {
      for (Need.IndexArray.Property property : Need.IndexArray.Property.values()) {
        Assumption.IndexArray assumption = new Assumption.IndexArray(array, property);
        if (array.referents().isOutside()
            && array.since() == 0
            && cascade.refutes(with(formulas, cascade.cells().assumed(assumption, formulas)))) {
          return List.of(assumption);
        }
      }
    }
    List<Formula> predicates =
        cascade
            .counts()
            .implicitTree(question)
            .map(Formula::conjuncts)
            .orElseGet(() -> strides(question, formulas, assumed));
    boolean usable =
        predicates.stream()
                .allMatch(
                    predicate ->
                        !predicate.mentions(symbol -> !junction.isFixed(symbol))
                            && !isShownFalse(predicate))
            && (Tiles.steps(question, junction).containsAll(predicates)
                || leavesWork(question, with(assumed, predicates)));
    return usable ? predicates.stream().<Assumption>map(Assumption.Range::new).toList() : List.of();
  }

  /** Whether the accesses are to rows or blocks that lie apart, given the assumptions so far. */
  public boolean areApart(Question question, List<Assumption> granted) {
    Tiles tiles = Tiles.of(cascade, question);
    return tiles != null && cascade.spend() && tiles.areApart(predicates(granted));
  }

  private static List<Formula> predicates(List<Assumption> assumptions) {
    List<Formula> predicates = new ArrayList<>();
    for (Assumption assumption : assumptions) {
      if (assumption instanceof Assumption.Range range) {
        predicates.add(range.predicate());
      }
    }
    return predicates;
  }

  /** The predicates that the subscripts' own bounds call for; empty if none would do. */
  private List<Formula> derive(Question question, List<Formula> assumed) {
    Tiles tiles = Tiles.of(cascade, question);
    if (tiles == null || !cascade.spend()) {
      return List.of();
    }
    List<Formula> steps = Tiles.steps(question, junction);
    List<Formula> given = with(assumed, steps);
    Optional<List<Formula>> found =
        tiles.test(
            given,
            more ->
                tiles.isFit(more.get(more.size() - 1)) && leavesWork(question, with(given, more)));
    return found
        .map(fits -> tiles.areApart(with(assumed, fits)) ? fits : with(fits, steps))
        .orElse(List.of());
  }

  private static List<Formula> with(List<Formula> formulas, List<Formula> more) {
    List<Formula> all = new ArrayList<>(more);
    all.addAll(formulas);
    return all;
  }

  /** Predicates that keep the rows of a flattened subscript apart. */
  private List<Formula> strides(Question question, List<Formula> formulas, List<Formula> assumed) {
    Set<Symbol> strides = Tiles.factors(question, junction);
    strides.removeIf(factor -> !isInput(factor));
    List<Formula> derived = derive(question, assumed);
    // The sign of a single stride may be more than it takes.
    if (!derived.isEmpty() && (strides.size() > 1 || derived.size() > 1)) {
      return derived;
    }
    for (Symbol stride : strides) {
      for (Formula predicate :
          List.of(Formula.ne(Term.of(stride), Term.ZERO), Formula.lt(Term.ZERO, Term.of(stride)))) {
        if (cascade.refutes(with(formulas, List.of(predicate)))) {
          return List.of(predicate);
        }
      }
    }
    if (!derived.isEmpty()) {
      return derived;
    }
    Set<Symbol> inputs = new LinkedHashSet<>(strides);
    Relevance.withAxioms(question.conditions())
        .forEach(
            formula -> {
              if (formula.mentions(symbol -> !junction.isFixed(symbol))) {
                formula.forEachSymbol(
                    symbol -> {
                      if (isInput(symbol)) {
                        inputs.add(symbol);
                      }
                    });
              }
            });
    return strides.isEmpty() || inputs.size() > MAX_SYMBOLS
        ? List.of()
        : widths(question, formulas, assumed, strides, inputs);
  }

  /** Tries that an extent fits in a stride, with as few signs as it takes besides. */
  private List<Formula> widths(
      Question question,
      List<Formula> formulas,
      List<Formula> assumed,
      Set<Symbol> strides,
      Set<Symbol> inputs) {
    List<Formula> signs = new ArrayList<>();
    inputs.forEach(
        input ->
            signs.add(Formula.le(strides.contains(input) ? Term.ONE : Term.ZERO, Term.of(input))));
    List<Formula> fits = new ArrayList<>(List.of(Formula.TRUE));
    for (Symbol stride : strides) {
      inputs.stream()
          .filter(extent -> extent != stride)
          .forEach(extent -> fits.add(Formula.le(Term.of(extent), Term.of(stride))));
    }
    for (Formula fit : fits.subList(0, Math.min(fits.size(), 16))) {
      List<Formula> chosen = with(signs, fit.conjuncts());
      if (cascade.refutes(with(formulas, chosen))) {
        for (int i = chosen.size() - 1; i >= 0; i--) {
          Formula dropped = chosen.remove(i);
          if (!cascade.refutes(with(formulas, chosen))) {
            chosen.add(i, dropped);
          }
        }
        if (chosen.size() <= 3 && leavesWork(question, with(assumed, chosen))) {
          return chosen;
        }
      }
    }
    return List.of();
  }

  private boolean isInput(Symbol symbol) {
    Quantity quantity = Quantity.of(symbol);
    return junction.isFixed(symbol)
        && quantity.type().isIntegral()
        && quantity.definition() != Quantity.Free.COUNTER
        && junction.names().java(Term.of(symbol)) != null;
  }

  /**
   * Whether both accesses can still happen, and not just in the first round of their inner loops.
   */
  private boolean leavesWork(Question question, List<Formula> predicates) {
    return !cascade.refutes(with(work(question), predicates)) && !cascade.isExhausted();
  }

  /** That both accesses happen, past the first round of each loop that no guard holds them to. */
  private List<Formula> work(Question question) {
    List<Formula> formulas = with(question.conditions(), junction.context());
    Set<Symbol> counters = new LinkedHashSet<>();
    formulas.forEach(formula -> formula.forEachSymbol(counters::add));
    counters.removeIf(symbol -> junction.isFixed(symbol) || !Tiles.isCounter(symbol));
    for (Formula condition : question.conditions()) {
      if (condition instanceof Formula.Atom atom
          && atom.relation() == Formula.Relation.ZERO
          && atom.term().size() == 1
          && atom.term().constant() == 0) {
        condition.forEachSymbol(counters::remove);
      }
    }
    counters.forEach(counter -> formulas.add(Formula.le(Term.ONE, Term.of(counter))));
    return formulas;
  }

  /** Whether a call of a procedure that only the sources call breaks the predicate. */
  private boolean isShownFalse(Formula predicate) {
    Procedure procedure = junction.trace().procedure();
    List<Contexts.Caller> callers =
        junction.analyses().heap().isOpen(procedure)
            ? null
            : junction.analyses().contexts().callers(procedure);
    return callers != null
        && callers.stream()
            .limit(16)
            .anyMatch(
                caller -> {
                  Instantiation instance =
                      new Instantiation(new View(caller.trace().table().child()), caller.event());
                  return instance.formula(predicate).isFalse()
                      || predicate.mentions(
                          symbol -> Arithmetic.wraps(instance.term(Term.of(symbol))));
                });
  }
}
