package instdep.invariants.symbolic;

import instdep.invariants.logic.Symbol;
import instdep.invariants.logic.Term;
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
  public static @Nullable Quantity blame(Term term) {
    return blame(term, 0);
  }

  private static @Nullable Quantity blame(Term term, int depth) {
    for (int i = 0; i < term.size(); i++) {
      for (Symbol symbol : term.monomial(i).factors()) {
        Quantity rough = blame(Quantity.of(symbol), depth);
        if (rough != null) {
          return rough;
        }
      }
    }
    return null;
  }

  private static @Nullable Quantity blame(Quantity quantity, int depth) {
    Quantity.Definition definition = quantity.definition();
    if (depth > 8 || definition == Quantity.Free.APPROXIMATE || Relevance.readsElement(quantity)) {
      return quantity;
    }
    if (definition instanceof Quantity.Operation operation
        && (operation.operator() == Quantity.Operator.AND
            || operation.operator() == Quantity.Operator.POWER_OF_TWO
            || operation.operator() == Quantity.Operator.NARROW)) {
      return quantity;
    }
    List<Term> parts =
        definition instanceof Quantity.Choice choice
            ? List.of(choice.whenTrue(), choice.whenFalse())
            : definition instanceof Quantity.Carried carried
                ? List.of(carried.initial())
                : quantity.operands();
    for (Term part : parts) {
      Quantity rough = blame(part, depth + 1);
      if (rough != null) {
        return rough;
      }
    }
    return null;
  }
}
