package instdep.solver.fixpoint;

/** An order in which to evaluate the unknowns of one component. */
interface Schedule {
  /** Evaluates until no unknown of the component is stale. */
  void stabilize(Iteration iteration);

  /** An unknown that does not depend on itself. */
  record Single(int node) implements Schedule {
    @Override
    public void stabilize(Iteration iteration) {
      iteration.update(node);
    }
  }
}
