package instdep.dependence.summary;

import instdep.analysis.symbolic.SymbolicValue;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Spells an access so that two that differ only in the names of inner symbols read alike. */
final class AccessSignature {
  private final Map<Symbol, Object> names = new HashMap<>();

  private AccessSignature() {}

  static List<Object> of(Access access) {
    AccessSignature signature = new AccessSignature();
    List<Object> parts = new ArrayList<>();
    ReferencePaths.subscripts(access.place())
        .forEach(subscript -> parts.add(signature.term(subscript)));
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
    if (SymbolicValue.birth(term) == 0) {
      return term;
    }
    List<Object> parts = new ArrayList<>(List.of(term.constant()));
    for (int i = 0; i < term.size(); i++) {
      parts.add(term.coefficient(i));
      term.monomial(i).factors().forEach(symbol -> parts.add(symbol(SymbolicValue.of(symbol))));
    }
    return parts;
  }

  private Object symbol(SymbolicValue quantity) {
    Object known = quantity.birth() == 0 ? quantity : names.get(quantity);
    if (known != null) {
      return known;
    }
    Integer number = names.size();
    names.put(quantity, number);
    SymbolicValue.Definition definition = quantity.definition();
    if (definition instanceof SymbolicValue.Operation operation) {
      return List.of(
          operation.operator(),
          operation.function(),
          operation.type(),
          operation.operands().stream().map(this::term).toList());
    }
    if (definition instanceof SymbolicValue.Cell cell) {
      return List.of(
          ReferencePaths.shape(cell.place()),
          cell.version(),
          ReferencePaths.subscripts(cell.place()).stream().map(this::term).toList());
    }
    if (definition instanceof SymbolicValue.Choice choice) {
      return List.of(
          formula(choice.condition()), term(choice.whenTrue()), term(choice.whenFalse()));
    }
    return List.of(
        definition instanceof SymbolicValue.Free ? definition : definition.getClass(),
        quantity.type());
  }
}
