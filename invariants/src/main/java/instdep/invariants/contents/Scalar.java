package instdep.invariants.contents;

import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;

/** An integer variable of the zone. */
final class Scalar extends Symbol {
  static final Scalar ZERO = new Scalar("0", true);

  /** Whether it is known to lie in the range of {@code int}, which the zone does not record. */
  final boolean fitsInt;

  Scalar(String name, boolean fitsInt) {
    super(name);
    this.fitsInt = fitsInt;
  }

  /** The scalar of a linear term's monomial. */
  static Scalar of(Term term, int monomial) {
    return (Scalar) term.monomial(monomial).factors().get(0);
  }
}
