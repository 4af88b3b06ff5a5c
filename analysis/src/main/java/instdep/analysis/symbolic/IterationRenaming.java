package instdep.analysis.symbolic;

import instdep.solver.logic.Term;

/**
 * A second, independent copy of all that is born from some time on: another iteration of the loop
 * that starts then. References that are not loaded along unchanged links become unknown.
 */
public final class IterationRenaming extends Translator {
  private static final int LATER = 1 << 28;

  private final int start;

  public IterationRenaming(SymbolTable table, int start) {
    super(table);
    this.start = start;
  }

  @Override
  protected Term image(SymbolicValue quantity) {
    if (quantity.birth() < start) {
      return Term.of(quantity);
    }
    if (quantity.definition() instanceof SymbolicValue.Cell cell
        && isSettled(cell.place(), cell.version())) {
      return asTerm(table.contents(place(cell.place()), cell.version()), quantity);
    }
    Term recomputed = recompute(quantity);
    return recomputed != null ? recomputed : another(quantity, quantity.birth());
  }

  @Override
  protected Ref image(Ref reference) {
    if (reference.birth() < start) {
      return reference;
    }
    if (reference.shape() instanceof Ref.Held held && isSettled(held.place(), held.version())) {
      return asRef(table.contents(place(held.place()), held.version()), reference);
    }
    if (reference.shape() instanceof Ref.Reach reach && reference.since() < start) {
      return rewalk(reference, reach, reach.version(), reference.birth());
    }
    return another(reference, reference.isFresh() ? reference.birth() + LATER : 2 * LATER);
  }

  private boolean isSettled(AccessPath place, MemoryVersion version) {
    Ref base = place.base();
    return version.time() < start && (base == null || base.since() < start);
  }
}
