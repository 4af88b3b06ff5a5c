package instdep.solver.fixpoint;

import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;

/** Common lattices. Sets and tables iterate in the order in which their members arrived. */
public final class Lattices {
  private Lattices() {}

  /** False below true. */
  public static Lattice.WithMeet<Boolean> booleans() {
    return new Lattice.WithMeet<>() {
      @Override
      public Boolean bottom() {
        return false;
      }

      @Override
      public boolean lessOrEqual(Boolean a, Boolean b) {
        return !a || b;
      }

      @Override
      public Boolean join(Boolean a, Boolean b) {
        return a || b;
      }

      @Override
      public Boolean meet(Boolean a, Boolean b) {
        return a && b;
      }

      @Override
      public boolean isTop(Boolean value) {
        return value;
      }
    };
  }

  /** Subsets of a finite universe, by inclusion. */
  public static <E> Lattice<Set<E>> sets() {
    return new Lattice<>() {
      @Override
      public Set<E> bottom() {
        return Set.of();
      }

      @Override
      public boolean lessOrEqual(Set<E> a, Set<E> b) {
        return a.size() <= b.size() && b.containsAll(a);
      }

      @Override
      public Set<E> join(Set<E> a, Set<E> b) {
        if (a.isEmpty() || lessOrEqual(b, a)) {
          return a.isEmpty() ? b : a;
        }
        Set<E> union = new LinkedHashSet<>(a);
        union.addAll(b);
        return Collections.unmodifiableSet(union);
      }
    };
  }

  /** Sets of small numbers, by inclusion. The sets are never modified. */
  public static Lattice<BitSet> bits() {
    return new Lattice<>() {
      @Override
      public BitSet bottom() {
        return new BitSet(0);
      }

      @Override
      public boolean lessOrEqual(BitSet a, BitSet b) {
        return join(a, b).equals(b);
      }

      @Override
      public BitSet join(BitSet a, BitSet b) {
        BitSet union = (BitSet) a.clone();
        union.or(b);
        return union;
      }
    };
  }

  /** Functions as tables, ordered pointwise. A missing key stands for bottom. */
  public static <K, V> Lattice<Map<K, V>> tables(Lattice<V> values) {
    return new Lattice<>() {
      @Override
      public Map<K, V> bottom() {
        return Map.of();
      }

      @Override
      public boolean lessOrEqual(Map<K, V> a, Map<K, V> b) {
        return a.entrySet().stream()
            .allMatch(
                e -> values.lessOrEqual(e.getValue(), b.getOrDefault(e.getKey(), values.bottom())));
      }

      @Override
      public Map<K, V> join(Map<K, V> a, Map<K, V> b) {
        return pointwise(a, b, values::join);
      }

      @Override
      public Map<K, V> widen(Map<K, V> previous, Map<K, V> next) {
        return pointwise(previous, next, values::widen);
      }

      @Override
      public Map<K, V> narrow(Map<K, V> previous, Map<K, V> next) {
        return pointwise(previous, next, values::narrow);
      }

      private Map<K, V> pointwise(Map<K, V> a, Map<K, V> b, BinaryOperator<V> operator) {
        Map<K, V> result = new LinkedHashMap<>(a);
        b.forEach((key, value) -> result.merge(key, value, operator));
        return Collections.unmodifiableMap(result);
      }
    };
  }
}
