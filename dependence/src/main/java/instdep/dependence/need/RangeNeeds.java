package instdep.dependence.need;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.CallingContexts;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.Instantiation;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.AccessInstance;
import instdep.dependence.context.AccessPair;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Need;
import instdep.dependence.summary.ReferencePaths;
import instdep.dependence.test.Assumption;
import instdep.dependence.test.Cascade;
import instdep.dependence.test.Delinearization;
import instdep.dependence.test.LinearizedSubscriptTest;
import instdep.dependence.test.TestResult;
import instdep.dependence.test.TileTest;
import instdep.model.Procedure;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Looks for a simple predicate on strides, or a property of an index array, that would close an
 * open pair and still leave the site real work to do.
 */
public final class RangeNeeds {

  private final Cascade cascade;
  private final ForkContext forkContext;

  public RangeNeeds(Cascade cascade) {
    this.cascade = cascade;
    this.forkContext = cascade.forkContext();
  }

  /**
   * The assumptions that make the pair independent, given those made so far; empty if none are
   * found.
   */
  public List<Assumption> close(
      AccessPair accessPair, TestResult.Open open, List<Assumption> granted) {
    List<Formula> assumed = predicates(granted);
    List<Formula> formulas = new ArrayList<>(open.formulas());
    formulas.addAll(assumed);
    if (!(accessPair.first().place() instanceof AccessPath.Element)
        && ReferencePaths.subscripts(accessPair.first().place()).isEmpty()) {
      return List.of();
    }
    if (!assumed.isEmpty() && cascade.refutes(formulas)) {
      return assumed.stream().<Assumption>map(Assumption.Range::new).toList();
    }
    for (Ref array :
        cascade.isIndirect(accessPair) ? cascade.cells().arrays(formulas) : List.<Ref>of()) {
      for (Need.IndexArray.Property property : Need.IndexArray.Property.values()) {
        Assumption.IndexArray assumption = new Assumption.IndexArray(array, property);
        boolean isGiven = array.pointsToSet().isOutside() && array.since() == 0;
        if ((isGiven
                || (property == Need.IndexArray.Property.INJECTIVE
                    && forkContext.names().hasName(array)))
            && cascade.refutes(with(formulas, cascade.cells().assumed(assumption, formulas)))
            && (isGiven
                || granted.contains(assumption)
                || Permutations.seemsOne(array, forkContext))) {
          return List.of(assumption);
        }
      }
    }
    TileTest tiles = TileTest.of(cascade, accessPair);
    List<Formula> tiled = tiles == null ? List.of() : tiles.needs(assumed);
    if (!tiled.isEmpty() && tiled.stream().noneMatch(this::isShownFalse)) {
      return tiled.stream().<Assumption>map(Assumption.Range::new).toList();
    }
    List<Formula> predicates =
        cascade
            .counts()
            .implicitTree(accessPair)
            .or(() -> cascade.strides().condition(accessPair, formulas))
            .or(() -> BlockRegions.apart(cascade, accessPair, formulas))
            .map(Formula::conjuncts)
            .or(
                () ->
                    Optional.ofNullable(Delinearization.fits(cascade, accessPair))
                        .filter(fits -> forkContext.names().java(Formula.and(fits)) != null))
            .orElseGet(() -> strides(accessPair, formulas, assumed));
    boolean usable =
        predicates.stream()
                .allMatch(
                    predicate ->
                        !predicate.mentions(symbol -> !forkContext.isFixed(symbol))
                            && !isShownFalse(predicate))
            && (LinearizedSubscriptTest.steps(accessPair, forkContext).containsAll(predicates)
                || leavesWork(accessPair, with(assumed, predicates)));
    return usable ? predicates.stream().<Assumption>map(Assumption.Range::new).toList() : List.of();
  }

  /** Whether the accesses are to rows or blocks that lie apart, given the assumptions so far. */
  public boolean areApart(AccessPair accessPair, List<Assumption> granted) {
    List<Formula> fits = Delinearization.fits(cascade, accessPair);
    if (fits != null
        && cascade.refutes(with(predicates(granted), List.of(Formula.and(fits).not())))) {
      return true;
    }
    TileTest tiles = TileTest.of(cascade, accessPair);
    if (tiles != null && tiles.areApart(predicates(granted))) {
      return true;
    }
    LinearizedSubscriptTest linearized = LinearizedSubscriptTest.of(cascade, accessPair);
    return linearized != null && cascade.spend() && linearized.areApart(predicates(granted));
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
  private List<Formula> derive(AccessPair accessPair, List<Formula> assumed) {
    LinearizedSubscriptTest linearized = LinearizedSubscriptTest.of(cascade, accessPair);
    if (linearized == null || !cascade.spend()) {
      return List.of();
    }
    List<Formula> steps = LinearizedSubscriptTest.steps(accessPair, forkContext);
    List<Formula> given = with(assumed, steps);
    Optional<List<Formula>> found =
        linearized.test(
            given,
            more ->
                linearized.isFit(more.get(more.size() - 1))
                    && leavesWork(accessPair, with(given, more)));
    return found
        .map(fits -> linearized.areApart(with(assumed, fits)) ? fits : with(fits, steps))
        .orElse(List.of());
  }

  private static List<Formula> with(List<Formula> formulas, List<Formula> more) {
    List<Formula> all = new ArrayList<>(more);
    all.addAll(formulas);
    return all;
  }

  /** Predicates that keep the rows of a flattened subscript apart. */
  private List<Formula> strides(
      AccessPair accessPair, List<Formula> formulas, List<Formula> assumed) {
    Set<Symbol> strides = LinearizedSubscriptTest.factors(accessPair, forkContext);
    strides.removeIf(factor -> !isInput(factor));
    List<Formula> derived = derive(accessPair, assumed);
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
    ConeOfInfluence.withAxioms(accessPair.conditions())
        .forEach(
            formula -> {
              if (formula.mentions(symbol -> !forkContext.isFixed(symbol))) {
                formula.forEachSymbol(
                    symbol -> {
                      if (isInput(symbol)) {
                        inputs.add(symbol);
                      }
                    });
              }
            });
    return strides.isEmpty() || inputs.size() > Budgets.RANGE_SYMBOLS
        ? List.of()
        : widths(accessPair, formulas, assumed, strides, inputs);
  }

  /** Tries that an extent fits in a stride, with as few signs as it takes besides. */
  private List<Formula> widths(
      AccessPair accessPair,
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
        if (chosen.size() <= 3 && leavesWork(accessPair, with(assumed, chosen))) {
          return chosen;
        }
      }
    }
    return List.of();
  }

  private boolean isInput(Symbol symbol) {
    SymbolicValue quantity = SymbolicValue.of(symbol);
    return forkContext.isFixed(symbol)
        && quantity.type().isIntegral()
        && quantity.definition() != SymbolicValue.Free.COUNTER
        && forkContext.names().java(Term.of(symbol)) != null;
  }

  /**
   * Whether both accesses can still happen, and not just in the first round of their inner loops.
   */
  private boolean leavesWork(AccessPair accessPair, List<Formula> predicates) {
    Set<Symbol> steps = LinearizedSubscriptTest.stepSymbols(accessPair, forkContext);
    // Among many products the prover can miss that a step leaves room for just one iteration.
    return !cascade.refutes(with(work(accessPair), predicates))
        && (steps.isEmpty()
            || !cascade.refutesLinearly(with(accessPair.conditions(), predicates), steps))
        && !cascade.isExhausted();
  }

  /** That both accesses happen, past the first round of each loop that no guard holds them to. */
  private List<Formula> work(AccessPair accessPair) {
    List<Formula> formulas = with(accessPair.conditions(), forkContext.context());
    Set<Symbol> counters = new LinkedHashSet<>();
    formulas.forEach(formula -> formula.forEachSymbol(counters::add));
    counters.removeIf(
        symbol -> forkContext.isFixed(symbol) || !LinearizedSubscriptTest.isCounter(symbol));
    for (Formula condition : accessPair.conditions()) {
      if (condition instanceof Formula.Atom atom
          && atom.relation() == Formula.Relation.ZERO
          && atom.term().size() == 1
          && atom.term().constant() == 0) {
        condition.forEachSymbol(counters::remove);
      }
    }
    counters.forEach(counter -> formulas.add(Formula.le(Term.ONE, Term.of(counter))));
    // Real loops step towards their bounds, and stay inside their arrays.
    formulas.addAll(LinearizedSubscriptTest.steps(accessPair, forkContext));
    for (AccessInstance side : List.of(accessPair.first(), accessPair.second())) {
      ReferencePaths.subscripts(side.place())
          .forEach(subscript -> formulas.add(Formula.le(Term.ZERO, subscript)));
    }
    return formulas;
  }

  /** Whether a call of a procedure that only the sources call breaks the predicate. */
  boolean isShownFalse(Formula predicate) {
    Procedure procedure = forkContext.trace().procedure();
    List<CallingContexts.Caller> callers =
        forkContext.analyses().heap().isOpen(procedure)
            ? null
            : forkContext.analyses().contexts().callers(procedure);
    return callers != null
        && callers.stream()
            .limit(16)
            .anyMatch(
                caller -> {
                  Instantiation instance =
                      new Instantiation(
                          new HeapView(caller.trace().table().child()), caller.event());
                  return instance.formula(predicate).isFalse()
                      || predicate.mentions(
                          symbol -> TermArithmetic.wraps(instance.term(Term.of(symbol))));
                });
  }
}
