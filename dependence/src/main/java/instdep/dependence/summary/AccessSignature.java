package instdep.dependence.summary;

import instdep.analysis.symbolic.SymbolicValue;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Spells an access so that two that differ only in the names of inner symbols read alike. The
 * spelling is flat, with each list after its length.
 */
final class AccessSignature {
  private final Map<Symbol, Integer> names = new HashMap<>();
  private final List<Object> parts = new ArrayList<>(32);

  private AccessSignature() {}

  static List<Object> of(Access access) {
    AccessSignature signature = new AccessSignature();
    signature.terms(ReferencePaths.subscripts(access.place()));
    signature.formulas(access.condition());
    return signature.parts;
  }

  private void formulas(List<Formula> formulas) {
    parts.add(formulas.size());
    formulas.forEach(this::formula);
  }

  private void formula(Formula formula) {
    if (formula instanceof Formula.Atom atom) {
      parts.add(atom.relation());
      term(atom.term());
    } else {
      parts.add(formula instanceof Formula.Or);
      formulas(formula instanceof Formula.Or or ? or.parts() : formula.conjuncts());
    }
  }

  private void terms(List<Term> terms) {
    parts.add(terms.size());
    terms.forEach(this::term);
  }

  private void term(Term term) {
    if (SymbolicValue.birth(term) == 0) {
      parts.add(term);
      return;
    }
    parts.add(term.size());
    parts.add(term.constant());
    for (int i = 0; i < term.size(); i++) {
      Term.Monomial monomial = term.monomial(i);
      parts.add(term.coefficient(i));
      parts.add(monomial.degree());
      for (int k = 0; k < monomial.degree(); k++) {
        symbol(SymbolicValue.of(monomial.factor(k)));
      }
    }
  }

  private void symbol(SymbolicValue quantity) {
    Object known = quantity.birth() == 0 ? quantity : names.putIfAbsent(quantity, names.size());
    SymbolicValue.Definition definition = quantity.definition();
    if (known != null) {
      parts.add(known);
    } else if (definition instanceof SymbolicValue.Operation operation) {
      parts.add(operation.operator());
      parts.add(operation.function());
      parts.add(operation.type());
      terms(operation.operands());
    } else if (definition instanceof SymbolicValue.Cell cell) {
      parts.add(ReferencePaths.shape(cell.place()));
      parts.add(cell.version());
      terms(ReferencePaths.subscripts(cell.place()));
    } else if (definition instanceof SymbolicValue.Choice choice) {
      formula(choice.condition());
      term(choice.whenTrue());
      term(choice.whenFalse());
    } else {
      parts.add(definition instanceof SymbolicValue.Free ? definition : definition.getClass());
      parts.add(quantity.type());
    }
  }
}
