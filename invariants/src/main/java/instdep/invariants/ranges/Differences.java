package instdep.invariants.ranges;

import instdep.invariants.InvariantBudgets;
import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Slot;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds {@code x - y <= c} between slots that are set. Immutable, and nearly closed under
 * transitivity.
 */
final class Differences {
  static final Differences NONE = new Differences(List.of());

  /** Larger bounds come from the limits of types, and are not worth keeping. */
  private static final int MAX_BOUND_BITS = 14;

  private static final Comparator<Entry> BY_KEY = (a, b) -> Long.compare(a.key(), b.key());

  /** Sorted by key. */
  private final List<Entry> entries;

  /** Says that {@code x - y <= bound}. */
  record Entry(Slot x, Slot y, long bound) {
    private long key() {
      return (long) x.id() << Integer.SIZE | y.id();
    }

    /** The entries that say that {@code x - y} lies in an interval. */
    static Stream<Entry> between(Slot x, Slot y, Interval difference) {
      return Stream.concat(
          atMost(x, y, difference.high()), atMost(y, x, difference.low().negate()));
    }

    static Stream<Entry> atMost(Slot x, Slot y, BigInteger bound) {
      return bound.bitLength() > MAX_BOUND_BITS
          ? Stream.empty()
          : Stream.of(new Entry(x, y, bound.longValue()));
    }
  }

  private Differences(List<Entry> entries) {
    this.entries = entries;
  }

  List<Entry> entries() {
    return entries;
  }

  /** The least bound of {@code x - y} that is recorded. */
  BigInteger bound(Slot x, Slot y) {
    int at = Collections.binarySearch(entries, new Entry(x, y, 0), BY_KEY);
    return x.equals(y)
        ? BigInteger.ZERO
        : at < 0 ? Interval.ALL.high() : BigInteger.valueOf(entries.get(at).bound);
  }

  boolean bounds(Slot x, Slot y) {
    return !bound(x, y).equals(Interval.ALL.high());
  }

  Interval between(Slot x, Slot y) {
    return new Interval(bound(y, x).negate(), bound(x, y));
  }

  Differences filter(Predicate<Entry> keep) {
    for (Entry entry : entries) {
      if (!keep.test(entry)) {
        return new Differences(entries.stream().filter(keep).toList());
      }
    }
    return this;
  }

  /** Adds entries as they are, keeping the tightest for each pair. */
  Differences with(List<Entry> added) {
    if (added.isEmpty()) {
      return this;
    }
    List<Entry> all = new ArrayList<>(entries);
    all.addAll(added);
    all.sort(BY_KEY);
    List<Entry> tightest = new ArrayList<>(all.size());
    for (Entry entry : all) {
      int last = tightest.size() - 1;
      if (last >= 0 && tightest.get(last).key() == entry.key()) {
        tightest.set(last, entry.bound < tightest.get(last).bound ? entry : tightest.get(last));
      } else if (!entry.x.equals(entry.y)) {
        tightest.add(entry);
      }
    }
    return new Differences(tightest);
  }

  /** Adds an entry with its consequences. */
  Differences closedWith(Entry added) {
    if (bound(added.x, added.y).compareTo(BigInteger.valueOf(added.bound)) <= 0) {
      return this;
    }
    List<Entry> below = new ArrayList<>(List.of(added));
    List<Entry> above = new ArrayList<>(List.of(new Entry(added.y, added.y, 0)));
    for (Entry entry :
        entries.size() < InvariantBudgets.CLOSED_DIFFERENCES ? entries : List.<Entry>of()) {
      if (entry.y.equals(added.x)) {
        below.add(new Entry(entry.x, added.y, entry.bound + added.bound));
      } else if (entry.x.equals(added.y)) {
        above.add(entry);
      }
    }
    return with(
        below.stream()
            .flatMap(
                low ->
                    above.stream()
                        .flatMap(
                            high ->
                                Entry.atMost(
                                    low.x, high.y, BigInteger.valueOf(low.bound + high.bound))))
            .toList());
  }

  /**
   * The entries after each target has taken the value of its source, all at once. Other targets are
   * forgotten.
   */
  Differences moved(List<Slot> targets, Map<Slot, List<Slot>> copies) {
    Function<Slot, List<Slot>> images =
        slot ->
            Stream.concat(
                    targets.contains(slot) ? Stream.empty() : Stream.of(slot),
                    copies.getOrDefault(slot, List.of()).stream())
                .toList();
    List<Entry> added = new ArrayList<>();
    Stream.concat(
            entries.stream()
                .filter(entry -> copies.containsKey(entry.x) || copies.containsKey(entry.y)),
            copies.keySet().stream().map(slot -> new Entry(slot, slot, 0)))
        .forEach(
            entry ->
                images
                    .apply(entry.x)
                    .forEach(
                        x ->
                            images
                                .apply(entry.y)
                                .forEach(y -> added.add(new Entry(x, y, entry.bound)))));
    return filter(entry -> !targets.contains(entry.x) && !targets.contains(entry.y)).with(added);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Differences that
            && entries.size() == that.entries.size()
            && entries.equals(that.entries));
  }

  @Override
  public int hashCode() {
    return entries.hashCode();
  }
}
