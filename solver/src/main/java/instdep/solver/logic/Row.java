package instdep.solver.logic;

import java.util.Arrays;

/**
 * A linear form that is zero, or at least zero. Its coefficients have no common divisor, and its
 * constant is rounded accordingly. Operations throw {@link ArithmeticException} on overflow.
 */
final class Row implements Clause {
  /** In ascending order. */
  final int[] columns;

  final long[] coefficients;
  final long constant;
  final boolean equality;

  /** The case splits that the row depends on, one bit for each level. */
  final long reasons;

  /** Equal for rows whose coefficients are equal or opposite. */
  final int shape;

  private final long columnBits;

  private Row(int[] columns, long[] coefficients, long constant, boolean equality, long reasons) {
    this.columns = columns;
    this.coefficients = coefficients;
    this.constant = constant;
    this.equality = equality;
    this.reasons = reasons;
    long bits = 0;
    int hash = 0;
    for (int i = 0; i < columns.length; i++) {
      bits |= 1L << (columns[i] & 63);
      hash =
          (hash * 131 + columns[i] + 1) * 131
              + Long.hashCode(coefficients[0] < 0 ? -coefficients[i] : coefficients[i]);
    }
    columnBits = bits;
    shape = hash;
  }

  /** Normalizes a row, taking over the arrays. No coefficient is zero. */
  static Row of(int[] columns, long[] coefficients, long constant, boolean equality, long reasons) {
    long divisor = 0;
    for (long coefficient : coefficients) {
      divisor = gcd(Math.absExact(coefficient), divisor);
    }
    if (divisor <= 1) {
      return new Row(columns, coefficients, constant, equality, reasons);
    }
    if (equality && constant % divisor != 0) {
      return contradiction(reasons);
    }
    for (int i = 0; i < coefficients.length; i++) {
      coefficients[i] /= divisor;
    }
    return new Row(columns, coefficients, Math.floorDiv(constant, divisor), equality, reasons);
  }

  static Row contradiction(long reasons) {
    return new Row(new int[0], new long[0], -1, false, reasons);
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : a == 1 || b == 1 ? 1 : gcd(b, a % b);
  }

  boolean isConstant() {
    return columns.length == 0;
  }

  boolean isContradiction() {
    return isConstant() && (equality ? constant != 0 : constant < 0);
  }

  long coefficient(int column) {
    if ((columnBits & 1L << (column & 63)) != 0) {
      for (int i = 0; i < columns.length; i++) {
        if (columns[i] == column) {
          return coefficients[i];
        }
      }
    }
    return 0;
  }

  /** The same coefficients in another row. */
  Row with(long newConstant, boolean newEquality, long newReasons) {
    return new Row(columns, coefficients, newConstant, newEquality, newReasons);
  }

  /** 1 if the rows have the same coefficients, -1 if opposite ones, else 0. */
  int direction(Row other) {
    if (shape != other.shape || !Arrays.equals(columns, other.columns)) {
      return 0;
    }
    int sign = coefficients[0] == other.coefficients[0] ? 1 : -1;
    for (int i = 0; i < columns.length; i++) {
      if (coefficients[i] != sign * other.coefficients[i]) {
        return 0;
      }
    }
    return sign;
  }

  /**
   * Cancels a column against an equality, or against an inequality that bounds it from the other
   * side.
   */
  Row eliminate(int column, Row other) {
    long mine = coefficient(column);
    long theirs = other.coefficient(column);
    long divisor = gcd(Math.abs(mine), Math.abs(theirs));
    return combine(Math.abs(theirs) / divisor, other, -Long.signum(theirs) * (mine / divisor), 0);
  }

  /** The row {@code factor * this + otherFactor * other + offset}. */
  Row combine(long factor, Row other, long otherFactor, long offset) {
    int[] keys = new int[combinedWidth(factor, other, otherFactor)];
    long[] sums = new long[keys.length];
    int count = 0;
    int i = 0;
    int j = 0;
    while (i < columns.length || j < other.columns.length) {
      int order =
          i == columns.length ? 1 : j == other.columns.length ? -1 : columns[i] - other.columns[j];
      int key = order <= 0 ? columns[i] : other.columns[j];
      long left = order <= 0 ? Math.multiplyExact(coefficients[i++], factor) : 0;
      long right = order >= 0 ? Math.multiplyExact(other.coefficients[j++], otherFactor) : 0;
      long coefficient = Math.addExact(left, right);
      if (coefficient != 0) {
        keys[count] = key;
        sums[count++] = coefficient;
      }
    }
    long sum =
        Math.addExact(
            Math.multiplyExact(constant, factor), Math.multiplyExact(other.constant, otherFactor));
    return of(
        count == keys.length ? keys : Arrays.copyOf(keys, count),
        count == keys.length ? sums : Arrays.copyOf(sums, count),
        Math.addExact(sum, offset),
        equality && other.equality,
        reasons | other.reasons);
  }

  /** How many columns do not cancel, so that the arrays of most rows are made only once. */
  private int combinedWidth(long factor, Row other, long otherFactor) {
    int width = columns.length + other.columns.length;
    for (int i = 0; i < columns.length; i++) {
      long theirs = other.coefficient(columns[i]);
      if (theirs != 0) {
        width -= coefficients[i] * factor + theirs * otherFactor == 0 ? 2 : 1;
      }
    }
    return width;
  }

  long value(long[] values) {
    long sum = constant;
    for (int i = 0; i < columns.length; i++) {
      sum = Math.addExact(sum, Math.multiplyExact(coefficients[i], values[columns[i]]));
    }
    return sum;
  }

  /**
   * A row whose value overflows, or that has a column newer than the values, counts as violated.
   */
  @Override
  public int violations(long[] values) {
    if (!isConstant() && columns[columns.length - 1] >= values.length) {
      return 1;
    }
    try {
      long value = value(values);
      return value == 0 || (value > 0 && !equality) ? 0 : 1;
    } catch (ArithmeticException overflow) {
      return 1;
    }
  }
}
