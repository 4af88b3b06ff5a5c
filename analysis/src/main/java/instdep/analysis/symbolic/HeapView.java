package instdep.analysis.symbolic;

import instdep.solver.logic.Term;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * A procedure's values with induction variables in closed form, and with memory read as if some
 * changes had not happened.
 *
 * <p>Leaving out the changes of the work that runs beside is sound for proving independence. Up to
 * the first conflict they make no difference, so that conflict is among those found without them.
 */
public final class HeapView extends Translator {
  private final LoadResolver loader;

  public HeapView(SymbolTable table, Predicate<MemoryVersion> ignored) {
    super(table);
    loader = new LoadResolver(table, ignored, this);
  }

  /** A view that ignores nothing. */
  public HeapView(SymbolTable table) {
    this(table, change -> false);
  }

  public SymbolTable table() {
    return table;
  }

  public LoadResolver loader() {
    return loader;
  }

  @Override
  protected Term image(SymbolicValue quantity) {
    Term closedForm = quantity.closedForm();
    if (closedForm != null) {
      return term(closedForm);
    }
    if (quantity.birth() == 0) {
      return Term.of(quantity);
    }
    if (quantity.definition() instanceof SymbolicValue.Cell cell) {
      return asTerm(loader.load(place(cell.place()), cell.version()), quantity);
    }
    return Objects.requireNonNullElse(recompute(quantity), Term.of(quantity));
  }

  @Override
  protected Ref image(Ref reference) {
    Ref closedForm = reference.closedForm();
    if (closedForm != null) {
      return ref(closedForm);
    }
    if (reference.shape() instanceof Ref.Held held) {
      return asRef(loader.load(place(held.place()), held.version()), reference);
    }
    if (reference.shape() instanceof Ref.Reach reach) {
      Ref base = ref(reach.base());
      MemoryVersion version = loader.version(base, reach.letters(), reach.version());
      if (base != reach.base() || version != reach.version()) {
        return rewalk(reference, reach, version, reference.birth());
      }
    }
    return reference;
  }
}
