package instdep.dependence.update;

import instdep.dependence.result.Need.Reduction.Operator;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The operators that would each explain what some code does to an accumulator: all of them if it
 * does nothing, and none if it is no update.
 *
 * @param modulus what the result is reduced by; 0 for nothing, and {@link #OPEN} if either will do
 */
record Candidates(Set<Operator> operators, long modulus) {
  private static final long OPEN = -1;
  static final Candidates ALL = new Candidates(EnumSet.allOf(Operator.class), OPEN);
  static final Candidates NONE = new Candidates(Set.of(), OPEN);

  static Candidates of(Operator operator) {
    return new Candidates(Set.of(operator), 0);
  }

  /** Those that explain both. */
  Candidates and(Candidates other) {
    if (modulus != other.modulus && modulus != OPEN && other.modulus != OPEN) {
      return NONE;
    }
    Set<Operator> both = EnumSet.allOf(Operator.class);
    both.retainAll(operators);
    both.retainAll(other.operators);
    return new Candidates(both, Math.max(modulus, other.modulus));
  }

  boolean isEmpty() {
    return operators.isEmpty();
  }

  /** The plainest operator; null if there is none, or nothing is updated. */
  @Nullable Operator best() {
    return modulus == OPEN ? null : operators.stream().sorted().findFirst().orElse(null);
  }
}
