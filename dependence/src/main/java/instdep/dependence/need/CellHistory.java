package instdep.dependence.need;

import instdep.analysis.symbolic.AccessPath;
import instdep.analysis.symbolic.ConeOfInfluence;
import instdep.analysis.symbolic.HeapView;
import instdep.analysis.symbolic.ProgramPoint;
import instdep.analysis.symbolic.Ref;
import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.TermArithmetic;
import instdep.analysis.symbolic.Value;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The few stores to some storage on one path that are not yet known to be undone, and the points
 * that the path has passed between them.
 *
 * <p>Symbolic evaluation forgets a cell at a call that may write it. A history leaves out the calls
 * that undo their writes, so it ties the cell's symbol at each point to its earlier ones.
 */
record CellHistory(List<Step> steps) {
  static final CellHistory EMPTY = new CellHistory(List.of());

  private static final int MAX_CASES = 256;

  sealed interface Step {}

  /** The cell gets the value; a reference counts as its address. */
  record Store(AccessPath cell, Term value) implements Step {}

  /** The path passes the point. */
  record Visit(ProgramPoint point) implements Step {}

  CellHistory then(Step step) {
    return new CellHistory(Stream.concat(steps.stream(), Stream.of(step)).toList());
  }

  /** The stores that were added to an earlier history. */
  List<Store> storesSince(CellHistory earlier) {
    return steps.stream()
        .skip(earlier.steps.size())
        .filter(Store.class::isInstance)
        .map(Store.class::cast)
        .toList();
  }

  static Term number(Value value, HeapView view) {
    return value instanceof Value.Scalar scalar ? scalar.term() : view.table().address((Ref) value);
  }

  /**
   * The cells that may not hold what they did after the earlier history, given more facts. Each way
   * in which the cells can coincide is a case of its own, which spares the prover a theory of
   * arrays.
   */
  Set<AccessPath> changedSince(CellHistory earlier, HeapView view, List<Formula> given) {
    Set<AccessPath> suspects = new LinkedHashSet<>();
    storesSince(earlier).forEach(store -> suspects.add(store.cell()));
    if (suspects.isEmpty()) {
      return suspects;
    }
    List<AccessPath> cells = storesSince(EMPTY).stream().map(Store::cell).distinct().toList();
    List<List<Integer>> cases = cases(cells, view);
    if (cases.size() > MAX_CASES) {
      return suspects;
    }
    Set<AccessPath> changed = new LinkedHashSet<>();
    storesSince(earlier).stream()
        .filter(CellHistory::widensSum)
        .forEach(store -> changed.add(store.cell()));
    for (List<Integer> classes : cases) {
      List<Formula> facts = new ArrayList<>(given);
      List<Term> contents = new ArrayList<>();
      for (int i = 0; i < cells.size(); i++) {
        contents.add(view.table().exact("*", Integer.MAX_VALUE));
        if (cells.get(i) instanceof AccessPath.Element a
            && cells.get(classes.get(i)) instanceof AccessPath.Element b) {
          facts.add(Formula.eq(a.index(), b.index()));
        }
      }
      List<Term> before = List.copyOf(contents);
      List<Formula> guards = List.of();
      for (int at = 0; at < steps.size(); at++) {
        before = at == earlier.steps.size() ? List.copyOf(contents) : before;
        if (steps.get(at) instanceof Store store) {
          contents.set(classes.get(cells.indexOf(store.cell())), wrapped(store.value(), view));
        } else if (steps.get(at) instanceof Visit visit) {
          guards = visit.point().facts().guards();
          for (int i = 0; i < cells.size(); i++) {
            Ref base = cells.get(i).base();
            if (base == null || base.since() <= visit.point().time()) {
              Value seen = view.loader().load(cells.get(i), visit.point().memory());
              facts.add(
                  Formula.eq(wrapped(number(seen, view), view), contents.get(classes.get(i))));
            }
          }
        }
      }
      List<Term> seeds = new ArrayList<>(contents);
      facts.forEach(fact -> fact.forEachAtom(atom -> seeds.add(atom.term())));
      facts.addAll(view.formulas(guards));
      List<Formula> relevant = ConeOfInfluence.slice(facts.stream().distinct().toList(), seeds);
      for (AccessPath cell : suspects) {
        int own = classes.get(cells.indexOf(cell));
        if (!changed.contains(cell)
            && !isSame(before.get(own), contents.get(own), cell, relevant)) {
          changed.add(cell);
        }
      }
    }
    return changed;
  }

  /**
   * The cells hold data, which may overflow. Sums and products that are equal stay so when they
   * wrap around, but nothing is known of a quotient or a minimum of them: {@code x * 2 / 2} is not
   * x.
   */
  private static Term wrapped(Term value, HeapView view) {
    return value.substitute(
        symbol -> {
          SymbolicValue quantity = SymbolicValue.of(symbol);
          return dividesSum(quantity)
              ? new TermArithmetic(view.table())
                  .apply(SymbolicValue.Operator.OPAQUE, quantity.type(), Term.of(symbol))
              : null;
        });
  }

  private static boolean dividesSum(SymbolicValue quantity) {
    boolean needsExactOperands =
        quantity.definition() instanceof SymbolicValue.Operation operation
            && operation.operator() != SymbolicValue.Operator.NARROW;
    return !(quantity.definition() instanceof SymbolicValue.Operation opaque
            && opaque.operator() == SymbolicValue.Operator.OPAQUE)
        && quantity.operands().stream()
            .anyMatch(
                operand ->
                    (needsExactOperands && !operand.isConstant() && operand.asSymbol() == null)
                        || operand.mentions(inner -> dividesSum(SymbolicValue.of(inner))));
  }

  /** Whether a {@code long} gets what may be a sum of {@code int}s added, which wraps earlier. */
  private static boolean widensSum(Store store) {
    Predicate<Symbol> isLong = symbol -> SymbolicValue.of(symbol).type() == Type.Primitive.LONG;
    Term narrow = store.value().substitute(symbol -> isLong.test(symbol) ? Term.ZERO : null);
    return store.value().mentions(isLong)
        && !narrow.isConstant()
        && narrow.asSymbol() == null
        && narrow.negate().asSymbol() == null;
  }

  private static boolean isSame(Term before, Term after, AccessPath cell, List<Formula> facts) {
    Formula same =
        cell.type() == Type.Primitive.BOOLEAN
            ? Formula.or(
                Formula.eq(before, after),
                Formula.and(Formula.ne(before, Term.ZERO), Formula.ne(after, Term.ZERO)))
            : Formula.eq(before, after);
    return ConeOfInfluence.implies(facts, same);
  }

  /** For each way in which the cells may coincide, the first cell that each one is. */
  private static List<List<Integer>> cases(List<AccessPath> cells, HeapView view) {
    List<List<Integer>> cases = List.of(List.of());
    for (int i = 0; i < cells.size() && cases.size() <= MAX_CASES; i++) {
      List<List<Integer>> longer = new ArrayList<>();
      for (List<Integer> known : cases) {
        for (int j = 0; j <= i; j++) {
          if (j == i || (known.get(j) == j && mayCoincide(cells.get(i), cells.get(j), view))) {
            longer.add(Stream.concat(known.stream(), Stream.of(j)).toList());
          }
        }
      }
      cases = longer;
    }
    return cases;
  }

  private static boolean mayCoincide(AccessPath a, AccessPath b, HeapView view) {
    return view.table().aliasing().mayOverlap(a, b)
        && !(a instanceof AccessPath.Element x
            && b instanceof AccessPath.Element y
            && Formula.eq(x.index(), y.index()).isFalse());
  }
}
