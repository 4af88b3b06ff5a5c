package instdep.solver.logic;

import java.util.List;

/** A formula over numbered columns, in negation normal form. */
sealed interface Clause permits Row, Clause.All, Clause.Any {
  /** How many rows must change their truth for the clause to hold. */
  int violations(long[] values);

  /** A conjunction. */
  record All(List<Clause> parts) implements Clause {
    @Override
    public int violations(long[] values) {
      int sum = 0;
      for (Clause part : parts) {
        sum += part.violations(values);
      }
      return sum;
    }
  }

  /** A disjunction that holds for the given {@link Row#reasons}. */
  record Any(List<Clause> parts, long reasons) implements Clause {
    @Override
    public int violations(long[] values) {
      int least = Short.MAX_VALUE;
      for (int i = 0; i < parts.size() && least > 0; i++) {
        least = Math.min(least, parts.get(i).violations(values));
      }
      return least;
    }
  }
}
