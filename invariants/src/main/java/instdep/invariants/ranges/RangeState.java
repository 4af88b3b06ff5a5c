package instdep.invariants.ranges;

import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Operand;
import instdep.invariants.flow.Slot;
import instdep.invariants.ranges.Differences.Entry;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The values of the slots at one node. A slot that is not listed may hold anything. Immutable. */
final class RangeState {
  static final RangeState TOP = new RangeState(new Slot[0], new SlotValue[0], Differences.NONE);

  /** No run gets here. One slot with no possible value makes the whole state this. */
  static final RangeState BOTTOM = new RangeState(new Slot[0], new SlotValue[0], Differences.NONE);

  private static final Comparator<Slot> BY_ID = Comparator.comparingInt(Slot::id);

  /** Sorted by id. */
  private final Slot[] slots;

  private final SlotValue[] values;
  private final Differences differences;

  private RangeState(Slot[] slots, SlotValue[] values, Differences differences) {
    this.slots = slots;
    this.values = values;
    this.differences = differences;
  }

  @SuppressWarnings("ReferenceEquality") // There is one bottom.
  boolean isBottom() {
    return this == BOTTOM;
  }

  List<Slot> slots() {
    return Arrays.asList(slots);
  }

  Differences differences() {
    return differences;
  }

  /** The value of a slot or constant. */
  SlotValue get(Operand atom) {
    int at = atom instanceof Slot slot ? Arrays.binarySearch(slots, slot, BY_ID) : -1;
    return at >= 0 ? values[at] : SlotValue.top(atom);
  }

  Interval range(Operand atom) {
    return get(atom).range();
  }

  /** Gives a slot a value, within its type. The differences stay. */
  RangeState with(Slot slot, SlotValue value) {
    SlotValue fitted = value.meet(SlotValue.top(slot));
    if (isBottom() || fitted.isBottom()) {
      return BOTTOM;
    }
    if (fitted.equals(get(slot))) {
      return this;
    }
    int found = Arrays.binarySearch(slots, slot, BY_ID);
    int at = found < 0 ? -found - 1 : found;
    Slot[] keys = found < 0 ? inserted(slots, at, slot) : slots;
    SlotValue[] updated = found < 0 ? inserted(values, at, fitted) : values.clone();
    updated[at] = fitted;
    return new RangeState(keys, updated, differences);
  }

  private static <T> T[] inserted(T[] array, int at, T element) {
    T[] longer = Arrays.copyOf(array, array.length + 1);
    System.arraycopy(array, at, longer, at + 1, array.length - at);
    longer[at] = element;
    return longer;
  }

  RangeState with(Differences others) {
    return isBottom() || others.equals(differences) ? this : new RangeState(slots, values, others);
  }

  /** Keeps only the values of a slot or constant that are also in the given one. */
  RangeState constrain(Operand atom, SlotValue value) {
    SlotValue both = get(atom).meet(value);
    return both.isBottom() ? BOTTOM : atom instanceof Slot slot ? with(slot, both) : this;
  }

  /** Forgets all slots but some. */
  RangeState only(Predicate<Slot> keep) {
    RangeState kept =
        with(differences.filter(entry -> keep.test(entry.x()) && keep.test(entry.y())));
    for (Slot slot : slots) {
      if (!keep.test(slot)) {
        return kept.mapValues((other, value) -> keep.test(other) ? value : null);
      }
    }
    return kept;
  }

  /** Replaces each listed value with a larger one; with null, by anything. */
  RangeState mapValues(BiFunction<Slot, SlotValue, @Nullable SlotValue> function) {
    Slot[] keys = new Slot[slots.length];
    SlotValue[] mapped = new SlotValue[slots.length];
    int count = 0;
    boolean changed = false;
    for (int i = 0; i < slots.length; i++) {
      SlotValue value = function.apply(slots[i], values[i]);
      changed |= !values[i].equals(value);
      if (value != null) {
        keys[count] = slots[i];
        mapped[count++] = value;
      }
    }
    return changed
        ? new RangeState(Arrays.copyOf(keys, count), Arrays.copyOf(mapped, count), differences)
        : this;
  }

  /** The least bound of {@code x - y} that the differences or the ranges give. */
  BigInteger bound(Slot x, Slot y) {
    SlotValue first = get(x);
    SlotValue second = get(y);
    return first.mayBeUnset() || second.mayBeUnset()
        ? Interval.ALL.high()
        : differences.bound(x, y).min(first.range().high().subtract(second.range().low()));
  }

  private boolean implies(Entry entry) {
    return bound(entry.x(), entry.y()).compareTo(BigInteger.valueOf(entry.bound())) <= 0;
  }

  boolean lessOrEqual(RangeState other) {
    if (isBottom() || other.isBottom()) {
      return isBottom();
    }
    for (int i = 0; i < other.slots.length; i++) {
      if (!other.values[i].contains(get(other.slots[i]))) {
        return false;
      }
    }
    return differences.equals(other.differences)
        || other.differences.entries().stream().allMatch(this::implies);
  }

  RangeState join(RangeState other) {
    if (isBottom() || other.isBottom()) {
      return isBottom() ? other : this;
    }
    RangeState joined = mapValues((slot, value) -> value.join(other.get(slot)));
    if (differences.equals(other.differences)) {
      return joined;
    }
    return joined.with(
        Differences.NONE.with(
            Stream.concat(differences.entries().stream(), other.differences.entries().stream())
                .distinct()
                .flatMap(
                    entry ->
                        Entry.atMost(
                            entry.x(),
                            entry.y(),
                            bound(entry.x(), entry.y()).max(other.bound(entry.x(), entry.y()))))
                .toList()));
  }

  RangeState meet(RangeState other) {
    RangeState both = other.isBottom() ? BOTTOM : this;
    for (int i = 0; i < other.slots.length; i++) {
      both = both.constrain(other.slots[i], other.values[i]);
    }
    return differences.equals(other.differences)
        ? both
        : both.with(differences.with(other.differences.entries()));
  }

  /** Lets the differences tighten the ranges. */
  RangeState reduce() {
    RangeState reduced = this;
    for (Entry entry : differences.entries()) {
      BigInteger bound = BigInteger.valueOf(entry.bound());
      Interval x = range(entry.x());
      Interval y = range(entry.y());
      BigInteger high = y.high().add(bound);
      BigInteger low = x.low().subtract(bound);
      reduced =
          high.compareTo(x.high()) < 0
              ? reduced.constrain(entry.x(), SlotValue.set(Interval.atMost(high)))
              : reduced;
      reduced =
          low.compareTo(y.low()) > 0
              ? reduced.constrain(entry.y(), SlotValue.set(Interval.atLeast(low)))
              : reduced;
    }
    return reduced;
  }
}
