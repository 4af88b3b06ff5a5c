package instdep.analysis.symbolic;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Type;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Prover;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Picks the facts that bear on a pair of accesses, and adds the axioms of the symbols that it
 * mentions.
 */
public final class ConeOfInfluence {

  private ConeOfInfluence() {}

  /** The formulas, and the axioms of all their symbols. */
  public static List<Formula> withAxioms(List<Formula> formulas) {
    List<Formula> all = new ArrayList<>(formulas);
    Set<Symbol> seen = new HashSet<>();
    Consumer<Symbol> addAxiom =
        symbol -> {
          if (seen.add(symbol) && !SymbolicValue.of(symbol).axiom().isTrue()) {
            all.addAll(SymbolicValue.of(symbol).axiom().conjuncts());
          }
        };
    for (int i = 0; i < all.size() && all.size() < formulas.size() + AnalysisBudgets.AXIOMS; i++) {
      all.get(i).forEachSymbol(addAxiom);
    }
    boolean narrows = false;
    for (Symbol symbol : seen) {
      narrows |= narrowsToInt(symbol);
    }
    if (narrows) {
      seen.stream()
          .sorted()
          .map(SymbolicValue::of)
          .filter(
              quantity ->
                  quantity.type() == Type.Primitive.INT
                      && quantity.birth() == 0
                      && quantity.operands().isEmpty())
          .forEach(input -> all.add(Formula.le(Term.of(input), Term.of(Integer.MAX_VALUE))));
    }
    return all;
  }

  private static boolean narrowsToInt(Symbol symbol) {
    return SymbolicValue.of(symbol).definition() instanceof SymbolicValue.Operation operation
        && operation.operator() == SymbolicValue.Operator.NARROW
        && operation.type() == Type.Primitive.INT;
  }

  /** Whether the facts and the axioms imply the goal. */
  public static boolean implies(List<Formula> facts, Formula goal) {
    if (goal.isTrue() || facts.contains(goal)) {
      return true;
    }
    List<Formula> all = new ArrayList<>(facts);
    all.add(goal.not());
    return refutes(all);
  }

  /** Whether the formulas contradict each other or the axioms. */
  public static boolean refutes(List<Formula> formulas) {
    return Prover.refutes(withAxioms(formulas));
  }

  /**
   * The facts about the procedure's inputs alone, and those that share one of its inner values with
   * the terms, directly or through other facts.
   */
  public static List<Formula> slice(List<Formula> facts, Collection<Term> terms) {
    Set<Symbol> relevant = new HashSet<>();
    terms.forEach(term -> term.forEachSymbol(symbol -> innerValues(symbol, relevant, true)));
    List<@Nullable List<Symbol>> pending = new ArrayList<>();
    Set<Symbol> found = new HashSet<>();
    Consumer<Symbol> collect = symbol -> innerValues(symbol, found, false);
    for (Formula fact : facts) {
      fact.forEachSymbol(collect);
      pending.add(found.isEmpty() ? null : new ArrayList<>(found));
      found.clear();
    }
    for (boolean grew = true; grew; ) {
      grew = false;
      for (int i = facts.size() - 1; i >= 0; i--) {
        List<Symbol> inner = pending.get(i);
        if (inner != null && !Collections.disjoint(relevant, inner)) {
          // An element that bounds a loop brings in its own subscript; one that is only compared
          // does not.
          boolean bounds =
              facts.get(i) instanceof Formula.Atom atom
                  && atom.mentions(
                      symbol ->
                          SymbolicValue.of(symbol).definition() == SymbolicValue.Free.COUNTER);
          for (Symbol symbol : inner) {
            innerValues(symbol, relevant, bounds);
          }
          pending.set(i, null);
          grew = true;
        }
      }
    }
    List<Formula> kept = new ArrayList<>();
    for (int i = 0; i < facts.size(); i++) {
      if (pending.get(i) == null) {
        kept.add(facts.get(i));
      }
    }
    return kept;
  }

  private static void innerValues(Symbol symbol, Set<Symbol> found, boolean throughSubscripts) {
    SymbolicValue quantity = SymbolicValue.of(symbol);
    if (quantity.birth() == 0 || (!found.add(symbol) && !throughSubscripts)) {
      return;
    }
    Term closedForm = quantity.closedForm();
    List<Term> parts =
        closedForm != null
            ? List.of(closedForm)
            : throughSubscripts
                    && quantity.definition() instanceof SymbolicValue.Cell cell
                    && cell.place() instanceof AccessPath.Element element
                ? List.of(element.index())
                : quantity.axiom().isTrue() ? List.of() : quantity.operands();
    for (int i = 0; i < parts.size(); i++) {
      parts
          .get(i)
          .forEachSymbol(
              inner -> {
                if (!found.contains(inner)) {
                  innerValues(inner, found, throughSubscripts);
                }
              });
    }
  }

  /** Whether the symbol is the value of an array element, or an opaque function of something. */
  static boolean readsElement(Symbol symbol) {
    SymbolicValue.Definition definition = SymbolicValue.of(symbol).definition();
    return (definition instanceof SymbolicValue.Cell cell
            && cell.place() instanceof AccessPath.Element)
        || (definition instanceof SymbolicValue.Operation operation
            && (operation.operator() == SymbolicValue.Operator.OPAQUE
                || operation.operator() == SymbolicValue.Operator.COMPARE));
  }
}
