package instdep.analysis.symbolic;

import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.Map;

/** Gives some symbols other values, also inside the operations that are computed from them. */
public final class Substitution extends Translator {
  private final Map<Symbol, Term> values;

  public Substitution(SymbolTable table, Map<Symbol, Term> values) {
    super(table);
    this.values = values;
  }

  @Override
  protected Term image(SymbolicValue quantity) {
    Term value = values.get(quantity);
    if (value == null && !quantity.operands().isEmpty()) {
      value = recompute(quantity);
    }
    return value == null ? Term.of(quantity) : value;
  }

  @Override
  protected Ref image(Ref reference) {
    return reference;
  }
}
