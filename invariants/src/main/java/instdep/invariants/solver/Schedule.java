package instdep.invariants.solver;

/** An order in which to evaluate the unknowns of one component. */
interface Schedule {
  /** Evaluates until no unknown of the component is stale. */
  void stabilize(Iteration iteration);
}
