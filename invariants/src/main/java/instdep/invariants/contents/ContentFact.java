package instdep.invariants.contents;

import instdep.model.Var;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A statement about the contents of arrays. Its {@code toString} is Java-like text. */
public sealed interface ContentFact {
  /** The variables that it mentions, in order and perhaps repeatedly. */
  Stream<Var> variables();

  /** Whether it is true of the given values. */
  boolean holds(Valuation values);

  /** The values of variables at one moment of a run. A null array counts as an empty one. */
  interface Valuation {
    long scalar(Var variable);

    /** The length of an array of any type. */
    int length(Var array);

    long[] cells(Var array);

    /** The cells that a parameter's array had when the procedure started. */
    long[] initialCells(Var parameter);
  }

  /** A comparison between integers. */
  enum Relation {
    AT_MOST("<="),
    EQUAL("=="),
    AT_LEAST(">=");

    private final String symbol;

    Relation(String symbol) {
      this.symbol = symbol;
    }

    boolean test(long left, long right) {
      return this == EQUAL ? left == right : this == AT_MOST ? left <= right : left >= right;
    }

    /** Writes {@code left <= right - 1} as {@code left < right}, and so on. */
    String format(Object left, String prefix, Bound rest) {
      boolean strict =
          this != EQUAL
              && rest.offset() == (this == AT_MOST ? -1 : 1)
              && (rest.base() != null || !prefix.isEmpty());
      return left
          + " "
          + (strict ? symbol.substring(0, 1) : symbol)
          + " "
          + (strict ? new Bound(rest.base(), 0) : rest).addedTo(prefix);
    }
  }

  /** Those cells {@code array[from..to)} that exist. */
  record Slice(Var array, Bound from, Bound to) {
    Stream<Var> variables() {
      return Stream.concat(Stream.of(array), Stream.concat(from.variables(), to.variables()));
    }

    IntStream indices(Valuation values) {
      long length = values.length(array);
      return IntStream.range(
          (int) Math.min(Math.max(from.value(values), 0), length),
          (int) Math.max(Math.min(to.value(values), length), 0));
    }

    long[] sortedCells(Valuation values) {
      long[] cells = values.cells(array);
      return indices(values).mapToLong(k -> cells[k]).sorted().toArray();
    }

    @Override
    public String toString() {
      boolean single = from.plus(1).toString().equals(to.toString());
      return array.displayName() + "[" + from + (single ? "]" : ".." + to + ")");
    }
  }

  /** Each cell compares so with a value: {@code a[0..i) <= max}. */
  record Range(Slice cells, Relation relation, Bound value) implements ContentFact {
    @Override
    public Stream<Var> variables() {
      return Stream.concat(cells.variables(), value.variables());
    }

    @Override
    public boolean holds(Valuation values) {
      long limit = value.value(values);
      return Arrays.stream(cells.sortedCells(values)).allMatch(cell -> relation.test(cell, limit));
    }

    @Override
    public String toString() {
      return relation.format(cells, "", value);
    }
  }

  /**
   * Each cell on the left is at most each on the right, plus an offset: {@code a[0..i) <= a[i..n)}.
   */
  record Order(Slice left, Slice right, long offset) implements ContentFact {
    @Override
    public Stream<Var> variables() {
      return Stream.concat(left.variables(), right.variables());
    }

    @Override
    public boolean holds(Valuation values) {
      long[] low = left.sortedCells(values);
      long[] high = right.sortedCells(values);
      return low.length == 0 || high.length == 0 || low[low.length - 1] <= high[0] + offset;
    }

    @Override
    public String toString() {
      return Relation.AT_MOST.format(left, right.toString(), new Bound(null, offset));
    }
  }

  /**
   * For each index k of the slice, its cell compares so with {@code other[k + shift] + slope * k +
   * rest}, if that cell exists. With no other array, the first term is left out.
   */
  record Aligned(
      Slice cells, Relation relation, @Nullable Var other, long shift, long slope, Bound rest)
      implements ContentFact {
    @Override
    public Stream<Var> variables() {
      return Stream.concat(
          cells.variables(), Stream.concat(Stream.ofNullable(other), rest.variables()));
    }

    @Override
    public boolean holds(Valuation values) {
      long[] left = values.cells(cells.array());
      long[] right = other == null ? new long[left.length] : values.cells(other);
      long added = rest.value(values);
      return cells
          .indices(values)
          .filter(k -> k + shift >= 0 && k + shift < right.length)
          .allMatch(k -> relation.test(left[k], right[(int) (k + shift)] + slope * k + added));
    }

    @Override
    public String toString() {
      Set<String> taken = variables().map(Var::name).collect(Collectors.toSet());
      String k =
          Stream.iterate("k", name -> name + "'")
              .filter(name -> !taken.contains(name))
              .findFirst()
              .orElseThrow();
      String term =
          other != null
              ? other.displayName() + "[" + new Bound(null, shift).addedTo(k) + "]"
              : slope == 1 ? k : slope == -1 ? "-" + k : slope + " * " + k;
      return relation.format(cells.array().displayName() + "[" + k + "]", term, rest)
          + " for "
          + k
          + " in ["
          + cells.from()
          + ".."
          + cells.to()
          + ")";
    }
  }

  /** The cells all differ. */
  record Distinct(Slice cells) implements ContentFact {
    @Override
    public Stream<Var> variables() {
      return cells.variables();
    }

    @Override
    public boolean holds(Valuation values) {
      long[] all = cells.sortedCells(values);
      return Arrays.stream(all).distinct().count() == all.length;
    }

    @Override
    public String toString() {
      return cells + " has no repeats";
    }
  }

  /** The whole holds the same values as the parts together, each as often. */
  record SameValues(Slice whole, List<Slice> parts) implements ContentFact {
    @Override
    public Stream<Var> variables() {
      return Stream.concat(whole.variables(), parts.stream().flatMap(Slice::variables));
    }

    @Override
    public boolean holds(Valuation values) {
      return Arrays.equals(
          whole.sortedCells(values),
          parts.stream()
              .flatMapToLong(part -> Arrays.stream(part.sortedCells(values)))
              .sorted()
              .toArray());
    }

    @Override
    public String toString() {
      return whole
          + " is a permutation of "
          + parts.stream().map(Slice::toString).collect(Collectors.joining(" and "));
    }
  }

  /** A parameter's array holds the values that it had when the procedure started, each as often. */
  record Permuted(Var array) implements ContentFact {
    @Override
    public Stream<Var> variables() {
      return Stream.of(array);
    }

    @Override
    public boolean holds(Valuation values) {
      return Arrays.equals(
          Arrays.stream(values.cells(array)).sorted().toArray(),
          Arrays.stream(values.initialCells(array)).sorted().toArray());
    }

    @Override
    public String toString() {
      return array.displayName() + " is a permutation of its initial contents";
    }
  }
}
