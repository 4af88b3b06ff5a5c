package instdep.solver.logic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A set of inequalities with only the tightest of each direction, and Fourier-Motzkin elimination
 * on it.
 */
final class Inequalities {
  private static final int STEPS_PER_ROW = 16;

  private final Budget budget;
  private Row[] rows;
  private int size;

  /** The rows that bounded a column when it was eliminated. */
  record Bounds(int column, List<Row> rows) {}

  Inequalities(Budget budget) {
    this(budget, new Row[16], 0);
  }

  private Inequalities(Budget budget, Row[] rows, int size) {
    this.budget = budget;
    this.rows = rows;
    this.size = size;
  }

  Inequalities copy() {
    return new Inequalities(budget, resized(size + 8), size);
  }

  /** Arrays.copyOf would make the array by reflection. */
  private Row[] resized(int length) {
    Row[] copy = new Row[length];
    System.arraycopy(rows, 0, copy, 0, size);
    return copy;
  }

  List<Row> rows() {
    return Arrays.asList(rows).subList(0, size);
  }

  /**
   * Adds a row, and returns the contradiction or equality that it makes with its opposite, if any.
   */
  @Nullable Row add(Row row) {
    if (row.isConstant()) {
      return row.isContradiction() ? row : null;
    }
    budget.spend(STEPS_PER_ROW + size / 4);
    int at = size;
    Row opposite = null;
    for (int i = 0; i < size; i++) {
      if (rows[i].shape != row.shape) {
        continue;
      }
      int direction = row.direction(rows[i]);
      if (direction > 0 && rows[i].constant <= row.constant) {
        return null;
      }
      at = direction > 0 ? i : at;
      opposite = direction < 0 ? rows[i] : opposite;
    }
    if (at == rows.length) {
      rows = resized(2 * at);
    }
    rows[at] = row;
    size = Math.max(size, at + 1);
    if (opposite == null) {
      return null;
    }
    // Compares the sum of the constants with zero, without overflow: ~c is -c - 1.
    long reasons = row.reasons | opposite.reasons;
    if (row.constant <= ~opposite.constant) {
      return Row.contradiction(reasons);
    }
    return row.constant - 1 == ~opposite.constant ? row.with(row.constant, true, reasons) : null;
  }

  /** Removes and returns the rows that have the column. */
  List<Row> extract(int column) {
    budget.spend(size);
    List<Row> extracted = new ArrayList<>();
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (rows[i].coefficient(column) == 0) {
        rows[kept++] = rows[i];
      } else {
        extracted.add(rows[i]);
      }
    }
    size = kept;
    return extracted;
  }

  /**
   * Eliminates every column that is not kept, cheapest first, and reports each one's bounds.
   * Returns a contradiction if one arises. Once the budget is spent, rows are dropped instead of
   * combined.
   */
  @Nullable Row eliminate(int width, BitSet keep, Consumer<Bounds> report) {
    Census census = new Census(width);
    for (int i = 0; i < size; i++) {
      census.count(rows[i], 1);
    }
    for (int column = census.cheapest(keep); column >= 0; column = census.cheapest(keep)) {
      List<Row> bounds = extract(column);
      report.accept(new Bounds(column, bounds));
      bounds.forEach(row -> census.count(row, -1));
      for (Row lower : bounds) {
        int partners = lower.coefficient(column) > 0 ? bounds.size() : 0;
        for (int i = 0; i < partners && !budget.isSpent(); i++) {
          Row contradiction =
              bounds.get(i).coefficient(column) < 0
                  ? addShadow(column, lower, bounds.get(i), census)
                  : null;
          if (contradiction != null) {
            return contradiction;
          }
        }
      }
    }
    return null;
  }

  private @Nullable Row addShadow(int column, Row lower, Row upper, Census census) {
    try {
      Row shadow = lower.eliminate(column, upper);
      int before = size;
      Row consequence = add(shadow);
      census.count(shadow, size - before);
      return consequence != null && consequence.isContradiction() ? consequence : null;
    } catch (ArithmeticException overflow) {
      return null; // Losing a consequence is sound.
    }
  }

  /**
   * For each column, its lower and upper bounds, and how many of those have a coefficient other
   * than 1.
   */
  private static final class Census {
    private static final int INEXACT_PENALTY = 8;

    private final int[] bounds;
    private final int[] scaled;

    Census(int width) {
      bounds = new int[2 * width];
      scaled = new int[2 * width];
    }

    void count(Row row, int change) {
      for (int i = 0; i < row.columns.length; i++) {
        int slot = 2 * row.columns[i] + (row.coefficients[i] > 0 ? 0 : 1);
        bounds[slot] += change;
        scaled[slot] += Math.abs(row.coefficients[i]) == 1 ? 0 : change;
      }
    }

    /** The column whose elimination adds the fewest rows and is exact over the integers, or -1. */
    int cheapest(BitSet keep) {
      int best = -1;
      long least = Long.MAX_VALUE;
      for (int column = bounds.length / 2 - 1; column >= 0; column--) {
        long lower = bounds[2 * column];
        long upper = bounds[2 * column + 1];
        if (lower + upper > 0 && !keep.get(column)) {
          if (lower == 0 || upper == 0) {
            return column;
          }
          long cost =
              lower * upper
                  - lower
                  - upper
                  + (scaled[2 * column] > 0 && scaled[2 * column + 1] > 0 ? INEXACT_PENALTY : 0);
          if (cost < least) {
            best = column;
            least = cost;
          }
        }
      }
      return best;
    }
  }
}
