package instdep.solver.fixpoint;

import java.util.List;

/**
 * What solving found.
 *
 * @param values when {@code SOLVED}, the least solution; after widening, values at or above it
 * @param violated the equations that the values break
 * @param exhausted whether the budget stopped the run, which leaves values that mean nothing
 * @param evaluations how many right sides were evaluated
 */
public record Solution(
    Outcome outcome,
    Values values,
    List<Constraint<?>> violated,
    boolean exhausted,
    long evaluations) {
  /** Whether the system has a solution. */
  public enum Outcome {
    SOLVED,
    NO_SOLUTION,
    /** The budget ran out, or an equation fails although larger values might satisfy it. */
    UNKNOWN
  }

  public boolean isSolved() {
    return outcome == Outcome.SOLVED;
  }

  public <V> V get(Unknown<V> unknown) {
    return values.get(unknown);
  }
}
