package instdep.invariants.contents;

import instdep.invariants.logic.Term;
import org.jspecify.annotations.Nullable;

/** A scalar plus a constant: what a zone can compare, and so the form of all slice bounds. */
record Point(Scalar scalar, long offset) {
  static final Point ZERO = of(0);

  static Point of(long constant) {
    return new Point(Scalar.ZERO, constant);
  }

  static Point of(Scalar scalar) {
    return new Point(scalar, 0);
  }

  /** The point that a linear term is, if it has that form. */
  static @Nullable Point of(Term term) {
    if (term.isConstant()) {
      return of(term.constant());
    }
    return term.size() == 1 && term.coefficient(0) == 1
        ? new Point(Scalar.of(term, 0), term.constant())
        : null;
  }

  Point plus(long amount) {
    return new Point(scalar, Math.addExact(offset, amount));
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
