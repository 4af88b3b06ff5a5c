package instdep.dependence.footprint;

import instdep.invariants.logic.Formula;
import instdep.invariants.logic.Symbol;
import instdep.invariants.logic.Term;
import instdep.invariants.symbolic.Quantity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Spells an access so that two that differ only in the names of inner symbols read alike. */
final class Signature {
  private final Map<Symbol, Object> names = new HashMap<>();

  private Signature() {}

  static List<Object> of(Access access) {
    Signature signature = new Signature();
    List<Object> parts = new ArrayList<>();
    Paths.subscripts(access.place()).forEach(subscript -> parts.add(signature.term(subscript)));
    access.condition().forEach(formula -> parts.add(signature.formula(formula)));
    return parts;
  }

  private Object formula(Formula formula) {
    if (formula instanceof Formula.Atom atom) {
      return List.of(atom.relation(), term(atom.term()));
    }
    List<Formula> parts = formula instanceof Formula.Or or ? or.parts() : formula.conjuncts();
    return List.of(formula instanceof Formula.Or, parts.stream().map(this::formula).toList());
  }

  private Object term(Term term) {
    if (Quantity.birth(term) == 0) {
      return term;
    }
    List<Object> parts = new ArrayList<>(List.of(term.constant()));
    for (int i = 0; i < term.size(); i++) {
      parts.add(term.coefficient(i));
      term.monomial(i).factors().forEach(symbol -> parts.add(symbol(Quantity.of(symbol))));
    }
    return parts;
  }

  private Object symbol(Quantity quantity) {
    Object known = quantity.birth() == 0 ? quantity : names.get(quantity);
    if (known != null) {
      return known;
    }
    Integer number = names.size();
    names.put(quantity, number);
    Quantity.Definition definition = quantity.definition();
    if (definition instanceof Quantity.Operation operation) {
      return List.of(
          operation.operator(),
          operation.function(),
          operation.type(),
          operation.operands().stream().map(this::term).toList());
    }
    if (definition instanceof Quantity.Cell cell) {
      return List.of(
          Paths.shape(cell.place()),
          cell.version(),
          Paths.subscripts(cell.place()).stream().map(this::term).toList());
    }
    if (definition instanceof Quantity.Choice choice) {
      return List.of(
          formula(choice.condition()), term(choice.whenTrue()), term(choice.whenFalse()));
    }
    return List.of(
        definition instanceof Quantity.Free ? definition : definition.getClass(), quantity.type());
  }
}
