package instdep.analysis.symbolic;

import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells the terms whose every value, as the facts allow it, can really occur. */
public final class Determinacy {
  private Determinacy() {}

  /** Whether the term depends only on inputs, counters and operations with an exact meaning. */
  public static boolean isExact(Term term) {
    return blame(term) == null;
  }

  /** A quantity in the term that is known only roughly, if there is one. */
  public static @Nullable SymbolicValue blame(Term term) {
    return blame(term, 0);
  }

  private static @Nullable SymbolicValue blame(Term term, int depth) {
    for (int i = 0; i < term.size(); i++) {
      for (Symbol symbol : term.monomial(i).factors()) {
        SymbolicValue rough = blame(SymbolicValue.of(symbol), depth);
        if (rough != null) {
          return rough;
        }
      }
    }
    return null;
  }

  private static @Nullable SymbolicValue blame(SymbolicValue quantity, int depth) {
    SymbolicValue.Definition definition = quantity.definition();
    if (depth > 8
        || definition == SymbolicValue.Free.APPROXIMATE
        || ConeOfInfluence.readsElement(quantity)) {
      return quantity;
    }
    if (definition instanceof SymbolicValue.Operation operation
        && (operation.operator() == SymbolicValue.Operator.AND
            || operation.operator() == SymbolicValue.Operator.POWER_OF_TWO
            || operation.operator() == SymbolicValue.Operator.NARROW)) {
      return quantity;
    }
    List<Term> parts =
        definition instanceof SymbolicValue.Choice choice
            ? List.of(choice.whenTrue(), choice.whenFalse())
            : definition instanceof SymbolicValue.Carried carried
                ? List.of(carried.initial())
                : quantity.operands();
    for (Term part : parts) {
      SymbolicValue rough = blame(part, depth + 1);
      if (rough != null) {
        return rough;
      }
    }
    return null;
  }
}
