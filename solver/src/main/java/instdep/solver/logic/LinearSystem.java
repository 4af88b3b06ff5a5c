package instdep.solver.logic;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A conjunction of rows, with equalities solved as they arrive, as in Pugh's Omega test. A row
 * whose arithmetic overflows is dropped, so a contradiction is always real and a point needs
 * checking.
 */
final class LinearSystem {
  private static final BitSet NOTHING = new BitSet();

  /** The most equalities into which a gap is split. */
  private static final int MAX_SPLINTERS = 32;

  private final Columns columns;
  private final Budget budget;
  private final Inequalities inequalities;

  /** In order: none mentions the column of an earlier one. */
  private final List<Definition> definitions;

  private record Definition(int column, Row row) {}

  /** What solving found. */
  sealed interface Answer {}

  /** There is no integer point, for these {@link Row#reasons}. */
  record Conflict(long reasons) implements Answer {}

  /** A value for each column, as near zero as the earlier ones allowed. */
  @SuppressWarnings("ArrayRecordComponent") // Points are never compared.
  record Point(long[] values) implements Answer {}

  /**
   * Two bounds left no integer between them. Each case rules that out; if complete, one must hold.
   */
  record Gap(Clause.Any cases, boolean complete) implements Answer {}

  LinearSystem(Columns columns, Budget budget) {
    this(columns, budget, new Inequalities(budget), new ArrayList<>());
  }

  private LinearSystem(
      Columns columns, Budget budget, Inequalities inequalities, List<Definition> definitions) {
    this.columns = columns;
    this.budget = budget;
    this.inequalities = inequalities;
    this.definitions = definitions;
  }

  LinearSystem copy() {
    return new LinearSystem(columns, budget, inequalities.copy(), new ArrayList<>(definitions));
  }

  /** Adds rows, and returns a contradiction if one is evident. */
  @Nullable Row add(List<Row> rows) {
    Deque<Row> queue = equalitiesFirst(rows);
    while (!queue.isEmpty() && !budget.isSpent()) {
      Row equality = reduce(queue.removeFirst());
      if (equality == null) {
        continue;
      }
      if (equality.isContradiction()) {
        return equality;
      }
      int pivot = pivot(equality, NOTHING);
      if (Math.abs(equality.coefficients[pivot]) == 1) {
        define(equality.columns[pivot], equality, queue);
      } else {
        queue.addFirst(equality);
        define(equality.columns[pivot], euclidStep(equality, pivot), queue);
      }
    }
    return null;
  }

  /** Consequences of the rows that have only the kept columns. All of them, over the rationals. */
  static List<Row> project(List<Row> rows, BitSet keep, Columns columns, Budget budget) {
    LinearSystem system = new LinearSystem(columns, budget);
    List<Row> result = new ArrayList<>();
    Deque<Row> queue = equalitiesFirst(rows);
    while (!queue.isEmpty()) {
      Row equality = system.reduce(queue.removeFirst());
      int pivot = equality == null ? -1 : pivot(equality, keep);
      if (equality != null && pivot < 0) {
        result.add(equality);
      } else if (equality != null) {
        system.define(equality.columns[pivot], equality, queue);
      }
    }
    Row contradiction = system.inequalities.eliminate(columns.size(), keep, bounds -> {});
    if (contradiction != null) {
      return List.of(contradiction);
    }
    Inequalities paired = new Inequalities(budget);
    system.inequalities.rows().stream()
        .map(paired::add)
        .filter(Objects::nonNull)
        .forEach(result::add);
    List<Row> equalities = List.copyOf(result);
    paired.rows().stream()
        .filter(
            row ->
                equalities.stream()
                    .allMatch(
                        other ->
                            row.direction(other) == 0
                                || row.constant != row.direction(other) * other.constant))
        .forEach(result::add);
    return result;
  }

  private static Deque<Row> equalitiesFirst(List<Row> rows) {
    Deque<Row> queue = new ArrayDeque<>(rows.size());
    for (Row row : rows) {
      if (row.equality) {
        queue.addFirst(row);
      } else {
        queue.addLast(row);
      }
    }
    return queue;
  }

  /**
   * Substitutes the definitions and stores an inequality. Returns an equality or contradiction that
   * is left to deal with.
   */
  private @Nullable Row reduce(Row original) {
    budget.spend(definitions.size() + 1L);
    Row row = original;
    try {
      for (int i = 0; i < definitions.size(); i++) {
        Definition definition = definitions.get(i);
        row =
            row.coefficient(definition.column) == 0
                ? row
                : row.eliminate(definition.column, definition.row);
      }
    } catch (ArithmeticException overflow) {
      return null;
    }
    return row.equality && !row.isConstant() ? row : inequalities.add(row);
  }

  private void define(int column, Row equality, Deque<Row> queue) {
    definitions.add(new Definition(column, equality));
    queue.addAll(inequalities.extract(column));
  }

  /** The position of the smallest coefficient outside the kept columns, or -1. */
  private static int pivot(Row row, BitSet keep) {
    int best = -1;
    for (int i = 0; i < row.columns.length; i++) {
      if (!keep.get(row.columns[i])
          && (best < 0 || Math.abs(row.coefficients[i]) <= Math.abs(row.coefficients[best]))) {
        best = i;
      }
    }
    return best;
  }

  /**
   * A change of variable that leaves every other coefficient of the equality smaller than the
   * pivot's.
   */
  private Row euclidStep(Row equality, int pivot) {
    int[] keys = new int[equality.columns.length + 1];
    long[] quotients = new long[keys.length];
    int last = keys.length - 1;
    for (int i = 0; i < last; i++) {
      keys[i] = equality.columns[i];
      quotients[i] = equality.coefficients[i] / equality.coefficients[pivot];
    }
    keys[last] = columns.fresh();
    quotients[last] = -1;
    return Row.of(keys, quotients, equality.constant / equality.coefficients[pivot], true, 0);
  }

  /** Eliminates all columns, then chooses their values in reverse. */
  Answer solve() {
    List<Inequalities.Bounds> stack = new ArrayList<>();
    Row contradiction = inequalities.copy().eliminate(columns.size(), NOTHING, stack::add);
    if (contradiction != null) {
      return new Conflict(contradiction.reasons);
    }
    long[] values = new long[columns.size()];
    for (int i = stack.size() - 1; i >= 0; i--) {
      Gap gap = choose(stack.get(i), values);
      if (gap != null) {
        return gap;
      }
    }
    for (int i = definitions.size() - 1; i >= 0; i--) {
      Definition definition = definitions.get(i);
      values[definition.column] =
          Math.multiplyExact(
              definition.row.value(values), -definition.row.coefficient(definition.column));
    }
    return new Point(values);
  }

  private static @Nullable Gap choose(Inequalities.Bounds bounds, long[] values) {
    int column = bounds.column();
    long least = Long.MIN_VALUE;
    long greatest = Long.MAX_VALUE;
    Row lower = null;
    Row upper = null;
    for (Row row : bounds.rows()) {
      long coefficient = row.coefficient(column);
      long room;
      try {
        room = Math.floorDiv(row.value(values), Math.abs(coefficient));
      } catch (ArithmeticException overflow) {
        continue;
      }
      if (coefficient > 0 && -room > least) {
        least = -room;
        lower = row;
      } else if (coefficient < 0 && room < greatest) {
        greatest = room;
        upper = row;
      }
    }
    values[column] = Math.max(least, Math.min(0, greatest));
    return least <= greatest || lower == null || upper == null ? null : gap(column, lower, upper);
  }

  /**
   * Either the bounds are far enough apart to hold an integer (the dark shadow), or one is nearly
   * tight.
   */
  private static @Nullable Gap gap(int column, Row lower, Row upper) {
    long a = lower.coefficient(column);
    long b = -upper.coefficient(column);
    if (a == 1 || b == 1) {
      return null; // Their exact shadow was dropped.
    }
    List<Clause> cases = new ArrayList<>();
    cases.add(lower.combine(b, upper, a, Math.multiplyExact(1 - a, b - 1)));
    Row near = a <= b ? lower : upper;
    long splinters = Math.min(a, b) - 1;
    for (int i = 0; i < Math.min(splinters, MAX_SPLINTERS); i++) {
      cases.add(near.with(Math.subtractExact(near.constant, i), true, 0));
    }
    return new Gap(
        new Clause.Any(cases, lower.reasons | upper.reasons), splinters <= MAX_SPLINTERS);
  }
}
