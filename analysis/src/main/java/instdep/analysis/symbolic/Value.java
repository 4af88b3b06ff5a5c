package instdep.analysis.symbolic;

import instdep.solver.logic.Term;

/** What a variable holds. */
public sealed interface Value permits Value.Scalar, Ref {
  /**
   * A primitive. A boolean is true when it is not zero. A floating-point value is a symbol that
   * only identifies it.
   */
  record Scalar(Term term) implements Value {}
}
