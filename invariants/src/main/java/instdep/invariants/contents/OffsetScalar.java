package instdep.invariants.contents;

import instdep.solver.logic.Term;
import org.jspecify.annotations.Nullable;

/** A scalar plus a constant: what a zone can compare, and so the form of all slice bounds. */
record OffsetScalar(Scalar scalar, long offset) {
  static final OffsetScalar ZERO = of(0);

  static OffsetScalar of(long constant) {
    return new OffsetScalar(Scalar.ZERO, constant);
  }

  static OffsetScalar of(Scalar scalar) {
    return new OffsetScalar(scalar, 0);
  }

  /** The point that a linear term is, if it has that form. */
  static @Nullable OffsetScalar of(Term term) {
    if (term.isConstant()) {
      return of(term.constant());
    }
    return term.size() == 1 && term.coefficient(0) == 1
        ? new OffsetScalar(Scalar.of(term, 0), term.constant())
        : null;
  }

  OffsetScalar plus(long amount) {
    return new OffsetScalar(scalar, Math.addExact(offset, amount));
  }

  boolean isConstant() {
    return scalar.equals(Scalar.ZERO);
  }

  Term term() {
    return isConstant() ? Term.of(offset) : Term.of(scalar).plus(offset);
  }

  @Override
  public String toString() {
    return term().toString();
  }
}
