package instdep.dependence.test;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.Event;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.Value;
import instdep.dependence.budget.Budgets;
import instdep.dependence.context.ForkContext;
import instdep.dependence.result.Need;
import instdep.invariants.contents.Bound;
import instdep.invariants.contents.SliceFact;
import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What is known, or would be assumed, of the array elements that subscripts and bounds read. */
public final class IndexArrayFacts {

  private final ForkContext forkContext;
  private final Map<Ref, List<SliceFact>> facts = new HashMap<>();

  /** An element of a fixed array, as it is at the fork point. */
  private record Cell(Ref array, Term index, Term value) {}

  IndexArrayFacts(ForkContext forkContext) {
    this.forkContext = forkContext;
  }

  /** The cells that are certainly read when the formulas hold. */
  private List<Cell> cells(List<Formula> formulas) {
    Set<Symbol> symbols = new LinkedHashSet<>();
    formulas.stream()
        .filter(Formula.Atom.class::isInstance)
        .forEach(atom -> atom.forEachSymbol(symbols::add));
    List<Cell> cells = new ArrayList<>();
    for (Symbol symbol : symbols) {
      if (SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Cell cell
          && cell.place() instanceof AccessPath.Element element
          && element.type().isIntegral()
          && forkContext.isFixed(element.base())
          && forkContext
              .view()
              .loader()
              .load(element, forkContext.point().memory())
              .equals(new Value.Scalar(Term.of(symbol)))) {
        cells.add(new Cell(element.base(), element.index(), Term.of(symbol)));
      }
    }
    return cells.size() > Budgets.INDEX_CELLS ? List.of() : cells;
  }

  /** The arrays whose elements the formulas mention. */
  public List<Ref> arrays(List<Formula> formulas) {
    return cells(formulas).stream().map(Cell::array).distinct().toList();
  }

  /** What the content analysis knows of the cells in the formulas. */
  List<Formula> known(List<Formula> formulas) {
    List<Formula> known = new ArrayList<>();
    List<Cell> cells = cells(formulas);
    for (Ref array : arrays(formulas)) {
      List<Cell> own = cells.stream().filter(cell -> cell.array() == array).toList();
      for (SliceFact fact : facts.computeIfAbsent(array, this::lookUp)) {
        state(fact, own, known);
      }
    }
    return known.isEmpty() ? known : withBasics(known, cells);
  }

  /** What follows for the cells in the formulas from a property of their whole array. */
  public List<Formula> assumed(Assumption.IndexArray assumption, List<Formula> formulas) {
    boolean injective = assumption.property() == Need.IndexArray.Property.INJECTIVE;
    List<Cell> cells = cells(formulas);
    List<Formula> follows = new ArrayList<>();
    state(
        new SliceFact(
            new Bound(null, 0),
            new Bound(null, Integer.MAX_VALUE),
            null,
            null,
            injective ? OptionalLong.empty() : OptionalLong.of(0),
            OptionalLong.empty(),
            injective),
        cells.stream().filter(cell -> cell.array() == assumption.array()).toList(),
        follows);
    return withBasics(follows, cells);
  }

  /** Adds that the cells exist, and that one cell has one value. */
  private List<Formula> withBasics(List<Formula> formulas, List<Cell> cells) {
    for (Cell cell : cells) {
      formulas.add(Formula.le(Term.ZERO, cell.index()));
      formulas.add(Formula.lt(cell.index(), forkContext.table().length(cell.array())));
      formulas.add(Formula.lt(cell.index(), Term.of(Integer.MAX_VALUE)));
      for (Cell other : cells.subList(0, cells.indexOf(cell))) {
        formulas.add(
            other.array() == cell.array()
                ? Formula.or(
                    Formula.ne(cell.index(), other.index()),
                    Formula.eq(cell.value(), other.value()))
                : Formula.TRUE);
      }
    }
    return formulas;
  }

  private List<SliceFact> lookUp(Ref array) {
    Var variable = forkContext.names().variable(array);
    for (Event event : forkContext.trace().events()) {
      if (variable == null
          && event.time() > forkContext.point().time()
          && event.statement() instanceof Stmt.Load load
          && forkContext.view().value(forkContext.trace().value(load.result())) == array) {
        variable = load.result();
      }
    }
    return variable == null
        ? List.of()
        : forkContext
            .analyses()
            .contents()
            .before(forkContext.trace().procedure(), forkContext.statement(), variable);
  }

  private void state(SliceFact fact, List<Cell> cells, List<Formula> into) {
    Term from = term(fact.from());
    Term to = term(fact.to());
    Term min = term(fact.min());
    Term max = term(fact.max());
    if (from == null || to == null) {
      return;
    }
    Function<Cell, Formula> outside =
        cell -> Formula.or(Formula.lt(cell.index(), from), Formula.le(to, cell.index()));
    for (Cell cell : cells) {
      into.add(
          Formula.or(
              outside.apply(cell),
              Formula.and(
                  min == null ? Formula.TRUE : Formula.le(min, cell.value()),
                  max == null ? Formula.TRUE : Formula.le(cell.value(), max))));
      for (Cell later : cells) {
        Term distance = later.index().minus(cell.index());
        Term rise = later.value().minus(cell.value());
        Formula related =
            Formula.and(
                fact.minStep().isPresent()
                    ? Formula.le(distance.times(fact.minStep().getAsLong()), rise)
                    : Formula.TRUE,
                fact.maxStep().isPresent()
                    ? Formula.le(rise, distance.times(fact.maxStep().getAsLong()))
                    : Formula.TRUE,
                fact.injective() ? Formula.ne(rise, Term.ZERO) : Formula.TRUE);
        into.add(
            Formula.or(
                outside.apply(cell),
                outside.apply(later),
                Formula.le(distance, Term.ZERO),
                related));
      }
    }
    into.removeIf(Formula::isTrue);
  }

  private @Nullable Term term(@Nullable Bound bound) {
    if (bound == null || bound.base() == null) {
      return bound == null ? null : Term.of(bound.offset());
    }
    Expr base = bound.base() instanceof Expr.Length length ? length.array() : bound.base();
    Value value =
        base instanceof Var variable
            ? forkContext.view().value(forkContext.trace().value(variable))
            : null;
    Term term =
        value instanceof Value.Scalar scalar
            ? scalar.term()
            : value instanceof Ref array ? forkContext.table().length(array) : null;
    return term == null ? null : term.plus(bound.offset());
  }
}
