package instdep.invariants.contents;

import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Linear equations between multisets, with signed multiplicities. Mutable.
 *
 * <p>Each multiset is a combination of unknown ones, and the equations are those that hold whatever
 * these are. A slice's multiset is the difference of two prefixes', so that composing and splitting
 * slices needs no equation.
 */
final class MultisetEqualities {
  /** Names a multiset. */
  sealed interface Key {}

  /** The cells of an array below an index. */
  record Prefix(Ref array, OffsetScalar end) implements Key {}

  /** One value, once. */
  record Single(OffsetScalar value) implements Key {}

  /** The cells that an array had when the procedure started. */
  record Initial(Ref array) implements Key {}

  /** Some multiset without repeats. */
  record Distinct(Symbol name) implements Key {}

  private final Map<Key, Term> values;

  MultisetEqualities() {
    values = new LinkedHashMap<>();
  }

  MultisetEqualities(MultisetEqualities other) {
    values = new LinkedHashMap<>(other.values);
  }

  Set<Key> keys() {
    return values.keySet();
  }

  List<Ref> arrays() {
    return values.keySet().stream()
        .filter(Prefix.class::isInstance)
        .map(key -> ((Prefix) key).array)
        .distinct()
        .toList();
  }

  void put(Key key, Term value) {
    values.put(key, value);
  }

  /** The multiset, if it is empty or something is known of it. */
  @Nullable Term find(Zone zone, Key key) {
    Term known = values.get(key);
    if (known != null
        || (key instanceof Prefix prefix && zone.atMost(prefix.end, OffsetScalar.ZERO))) {
      return known != null ? known : Term.ZERO;
    }
    for (Map.Entry<Key, Term> entry : values.entrySet()) {
      if (coincide(zone, key, entry.getKey())) {
        return entry.getValue();
      }
    }
    return null;
  }

  Term get(Zone zone, Key key) {
    Term known = find(zone, key);
    Term value = known != null ? known : unknown();
    values.put(key, value);
    return value;
  }

  private static Term unknown() {
    return Term.of(new Symbol("bag"));
  }

  private static boolean coincide(Zone zone, Key a, Key b) {
    if (a instanceof Prefix first && b instanceof Prefix second) {
      return first.array.equals(second.array)
          && Series.cells(first.array).coincide(zone, first.end, second.end);
    }
    return a instanceof Single first
        && b instanceof Single second
        && zone.same(first.value, second.value);
  }

  /** Equates the multisets whose keys the zone now shows to be the same. */
  void unify(Zone zone) {
    List<Key> keys = List.copyOf(values.keySet());
    for (int i = 0; i < keys.size(); i++) {
      Key key = keys.get(i);
      if (key instanceof Prefix prefix && zone.atMost(prefix.end, OffsetScalar.ZERO)) {
        requireEmpty(get(zone, key));
      }
      for (int j = 0; j < i; j++) {
        if (coincide(zone, key, keys.get(j))) {
          requireEmpty(get(zone, key).minus(get(zone, keys.get(j))));
          break;
        }
      }
    }
  }

  /**
   * Eliminates an unknown. Scaling all multisets alike keeps the equations, and avoids fractions.
   */
  private void requireEmpty(Term zero) {
    if (zero.isConstant()) {
      return;
    }
    Symbol newest = zero.monomial(zero.size() - 1).factors().get(0);
    Term row = zero.coefficient(newest) > 0 ? zero : zero.negate();
    long scale = row.coefficient(newest);
    values.replaceAll(
        (key, value) -> {
          long share = value.coefficient(newest);
          return share == 0 ? value.times(scale) : value.times(scale).plusMultiple(row, -share);
        });
  }

  /** Records the value of a cell that exists. */
  void read(Zone zone, Ref array, OffsetScalar index, OffsetScalar value) {
    requireEmpty(
        get(zone, new Prefix(array, index))
            .plus(get(zone, new Single(value)))
            .minus(get(zone, new Prefix(array, index.plus(1)))));
  }

  /** Replaces the value of a cell that exists. */
  void write(Zone zone, Ref array, OffsetScalar index, OffsetScalar value) {
    unify(zone);
    Term change =
        get(zone, new Single(value))
            .plus(get(zone, new Prefix(array, index)))
            .minus(get(zone, new Prefix(array, index.plus(1))));
    for (Key key : List.copyOf(values.keySet())) {
      if (key instanceof Prefix prefix
          && prefix.array.equals(array)
          && !zone.atMost(prefix.end, index)) {
        if (zone.below(index, prefix.end)) {
          values.merge(key, change, Term::plus);
        } else {
          values.remove(key);
        }
      }
    }
  }

  /** Records that the cells of a slice, whose bounds are in order, all differ. */
  void markDistinct(Zone zone, Ref array, OffsetScalar from, OffsetScalar to) {
    if (!isDistinct(zone, array, from, to)) {
      values.put(
          new Distinct(new Symbol("distinct")),
          get(zone, new Prefix(array, to)).minus(get(zone, new Prefix(array, from))));
    }
  }

  private boolean isDistinct(Zone zone, Ref array, OffsetScalar from, OffsetScalar to) {
    return distinctSlices(zone, array).stream().anyMatch(slice -> slice.contains(zone, from, to));
  }

  /** The slices of an array that equal a multiset without repeats. */
  List<Fragment> distinctSlices(Zone zone, Ref array) {
    List<Fragment> slices = new ArrayList<>();
    Map<Term, OffsetScalar> ends = new LinkedHashMap<>(Map.of(Term.ZERO, OffsetScalar.ZERO));
    values.forEach(
        (key, value) -> {
          if (key instanceof Prefix prefix && prefix.array.equals(array)) {
            ends.merge(
                value, prefix.end, (a, b) -> zone.atMost(a, b) && !value.isConstant() ? b : a);
          }
        });
    values.forEach(
        (key, value) -> {
          if (key instanceof Distinct) {
            ends.forEach(
                (start, from) ->
                    Optional.ofNullable(ends.get(start.plus(value)))
                        .ifPresent(to -> slices.add(new Fragment(Series.cells(array), from, to))));
          }
        });
    return slices;
  }

  /** Whether an array holds the values that it had when the procedure started. */
  boolean isPermuted(Zone zone, Ref array) {
    unify(zone);
    Term whole = find(zone, new Prefix(array, array.end()));
    return whole != null && whole.equals(values.get(new Initial(array)));
  }

  void forget(Ref array) {
    values.keySet().removeIf(key -> key instanceof Prefix prefix && prefix.array.equals(array));
  }

  /** The vectors that span the possible values of the keys; a null key may have any. */
  List<long[]> generators(Zone zone, List<@Nullable Key> keys) {
    Map<Symbol, long[]> vectors = new LinkedHashMap<>();
    for (int i = 0; i < keys.size(); i++) {
      Key key = keys.get(i);
      Term value = key == null ? unknown() : get(zone, key);
      for (int j = 0; j < value.size(); j++) {
        vectors
                .computeIfAbsent(
                    value.monomial(j).factors().get(0), symbol -> new long[keys.size()])[i] =
            value.coefficient(j);
      }
    }
    return List.copyOf(vectors.values());
  }

  /** Gives the keys any values in the subspace. */
  void assign(List<Key> keys, KarrDomain space) {
    keys.forEach(key -> values.put(key, Term.ZERO));
    for (long[] vector : space.basis()) {
      Term unknown = unknown();
      for (int i = 0; i < vector.length; i++) {
        if (vector[i] != 0) {
          values.merge(keys.get(i), unknown.times(vector[i]), Term::plus);
        }
      }
    }
  }
}
