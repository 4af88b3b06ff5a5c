package instdep.invariants.pointers;

import instdep.invariants.flow.Interval;
import instdep.invariants.flow.Operand;
import instdep.invariants.flow.Slot;
import instdep.model.Field;
import instdep.solver.fixpoint.Lattice;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the references at one node.
 *
 * @param paths the nullness of each path that is known, provided that the path exists
 * @param collections for each reference that may be an object, its collection: {@code OUTSIDE}, or
 *     the least id among the members
 */
record PointerState(
    boolean isUnreachable, Map<Chain, Interval> paths, Map<Slot, Integer> collections) {
  static final PointerState START = new PointerState(false, Map.of(), Map.of());
  private static final PointerState UNREACHABLE = new PointerState(true, Map.of(), Map.of());
  private static final Interval EITHER = Interval.of(0, 1);
  private static final int OUTSIDE = -1;

  /** The most fields in a path. */
  private static final int LEVELS = 2;

  /** It is finite, so it needs no widening. */
  static final Lattice<PointerState> LATTICE =
      new Lattice<>() {
        @Override
        public PointerState bottom() {
          return UNREACHABLE;
        }

        @Override
        public boolean lessOrEqual(PointerState a, PointerState b) {
          return a.isUnreachable || (!b.isUnreachable && b.join(a).equals(b));
        }

        @Override
        public PointerState join(PointerState a, PointerState b) {
          return a.isUnreachable ? b : b.isUnreachable ? a : a.join(b);
        }
      };

  /** A reference followed by fields. */
  record Chain(Slot root, List<Field> fields) {
    static Chain of(Slot root) {
      return new Chain(root, List.of());
    }
  }

  Interval nullness(Operand reference) {
    return reference instanceof Slot slot
        ? nullness(Chain.of(slot))
        : reference.mayBeUnset() ? Interval.ZERO : reference.range();
  }

  private Interval nullness(Chain chain) {
    boolean exists = chain.fields.isEmpty() || !nullness(chain.root).equals(Interval.ZERO);
    return exists ? paths.getOrDefault(chain, EITHER) : Interval.EMPTY;
  }

  boolean areSeparate(Slot a, Slot b) {
    return collections.containsKey(a)
        && collections.containsKey(b)
        && !collections.get(a).equals(collections.get(b));
  }

  private PointerState join(PointerState other) {
    if (equals(other)) {
      return this;
    }
    Draft pending = new Draft(this);
    Stream.concat(paths.keySet().stream(), other.paths.keySet().stream())
        .forEach(chain -> pending.know(chain, nullness(chain).section(other.nullness(chain))));
    Map<Integer, Slot> firsts = new HashMap<>();
    other.collections.forEach(
        (slot, collection) -> {
          pending.collections.putIfAbsent(slot, pending.freshLabel());
          Slot first = firsts.putIfAbsent(collection, slot);
          pending.merge(
              slot,
              collection == OUTSIDE
                  ? Integer.valueOf(OUTSIDE)
                  : pending.collections.get(first == null ? slot : first));
        });
    return pending.finish();
  }

  /** Forgets the references that are dead. */
  PointerState restrict(BitSet live) {
    if (collections.keySet().stream().allMatch(slot -> live.get(slot.id()))
        && paths.keySet().stream().allMatch(chain -> live.get(chain.root.id()))) {
      return this;
    }
    Draft pending = new Draft(this);
    pending.remove(slot -> !live.get(slot.id()));
    return pending.finish();
  }

  PointerState allocate(Slot target, List<Field> fields) {
    Draft pending = new Draft(this);
    pending.collections.put(target, pending.freshLabel());
    pending.know(Chain.of(target), Interval.ONE);
    fields.forEach(field -> pending.know(new Chain(target, List.of(field)), Interval.ZERO));
    return pending.finish();
  }

  /** Binds a reference of unknown origin. */
  PointerState foreign(Slot target, boolean isObject) {
    Draft pending = new Draft(this);
    pending.collections.put(target, OUTSIDE);
    pending.know(Chain.of(target), isObject ? Interval.ONE : EITHER);
    return pending.finish();
  }

  PointerState move(List<Slot> targets, List<Operand> sources) {
    if (targets.stream().noneMatch(slot -> slot.kind() == Slot.Kind.REFERENCE)) {
      return this;
    }
    Draft pending = new Draft(this);
    pending.remove(targets::contains);
    for (int i = 0; i < targets.size(); i++) {
      if (targets.get(i).kind() == Slot.Kind.REFERENCE) {
        pending.know(Chain.of(targets.get(i)), nullness(sources.get(i)));
        copy(sources.get(i), List.of(), targets.get(i), List.of(), pending);
        pending.place(targets.get(i), collections.get(sources.get(i)));
      }
    }
    return pending.finish();
  }

  /** Gives {@code target.added.rest} the nullness that {@code source.removed.rest} has here. */
  private void copy(
      Operand source, List<Field> removed, Slot target, List<Field> added, Draft pending) {
    paths.forEach(
        (chain, nullness) -> {
          int size = chain.fields.size();
          if (chain.root.equals(source)
              && size >= removed.size()
              && chain.fields.subList(0, removed.size()).equals(removed)
              && size - removed.size() + added.size() <= LEVELS) {
            pending.know(
                new Chain(
                    target,
                    Stream.concat(added.stream(), chain.fields.stream().skip(removed.size()))
                        .toList()),
                nullness);
          }
        });
  }

  PointerState fetch(Slot target, Operand base, @Nullable Field field) {
    Draft pending = new Draft(this);
    if (field != null) {
      copy(base, List.of(field), target, List.of(), pending);
    }
    pending.place(target, collections.getOrDefault(base, OUTSIDE));
    return pending.finish();
  }

  PointerState attach(Operand base, @Nullable Field field, Operand value) {
    Integer collection = collections.get(base);
    if (collection == null || !(base instanceof Slot object)) {
      return this;
    }
    Draft pending = new Draft(this);
    // Any path of the collection that passes through the field may now lead elsewhere.
    paths.forEach(
        (chain, nullness) -> {
          int at = field == null ? -1 : chain.fields.indexOf(field);
          if (at >= 0 && collection.equals(collections.get(chain.root))) {
            pending.know(
                chain, at == chain.fields.size() - 1 ? nullness.section(nullness(value)) : EITHER);
          }
        });
    if (field != null) {
      pending.finish().copy(value, List.of(), object, List.of(field), pending);
      pending.know(new Chain(object, List.of(field)), nullness(value));
    }
    pending.merge(object, collections.get(value));
    return pending.finish();
  }

  PointerState escape(Collection<? extends Operand> references) {
    Draft pending = new Draft(this);
    references.forEach(reference -> pending.merge(reference, OUTSIDE));
    pending
        .paths
        .keySet()
        .removeIf(
            chain ->
                !chain.fields.isEmpty()
                    && pending.collections.getOrDefault(chain.root, OUTSIDE) == OUTSIDE);
    return pending.finish();
  }

  PointerState escapeAll() {
    return escape(collections.keySet());
  }

  PointerState nonNull(Operand reference) {
    return refine(reference, Interval.ONE);
  }

  /** Two references that reach no common object are equal only if both are null. */
  PointerState same(Operand a, Operand b) {
    boolean separate =
        a instanceof Slot first && b instanceof Slot second && areSeparate(first, second);
    Interval both = nullness(a).meet(nullness(b)).meet(separate ? Interval.ZERO : EITHER);
    return refine(a, both).refine(b, both);
  }

  private PointerState refine(Operand reference, Interval allowed) {
    Interval left = nullness(reference).meet(allowed);
    if (isUnreachable || left.isEmpty()) {
      return UNREACHABLE;
    }
    if (!(reference instanceof Slot slot) || left.equals(nullness(reference))) {
      return this;
    }
    Draft pending = new Draft(this);
    pending.know(Chain.of(slot), left);
    pending.place(slot, collections.get(slot));
    return pending.finish();
  }

  /** A state being modified. */
  private static final class Draft {
    final Map<Chain, Interval> paths;
    final Map<Slot, Integer> collections;
    private int lastLabel = OUTSIDE;

    Draft(PointerState state) {
      paths = new HashMap<>(state.paths);
      collections = new HashMap<>(state.collections);
    }

    int freshLabel() {
      return --lastLabel;
    }

    void know(Chain chain, Interval nullness) {
      if (nullness.isSingle()) {
        paths.put(chain, nullness);
      } else {
        paths.remove(chain);
      }
    }

    /** Puts a reference into a collection, or into none if it is null. */
    void place(Slot slot, @Nullable Integer collection) {
      if (Interval.ZERO.equals(paths.get(Chain.of(slot)))) {
        remove(slot::equals);
        know(Chain.of(slot), Interval.ZERO);
      } else {
        collections.put(slot, collection == null ? OUTSIDE : collection);
      }
    }

    void remove(Predicate<Slot> dead) {
      paths.keySet().removeIf(chain -> dead.test(chain.root));
      collections.keySet().removeIf(dead);
    }

    /** Unites a reference's collection with another, if there are both. */
    void merge(Operand member, @Nullable Integer other) {
      Integer own = collections.get(member);
      if (own != null && other != null && !own.equals(other)) {
        int united = own == OUTSIDE ? OUTSIDE : other;
        collections.replaceAll(
            (slot, label) -> label.equals(own) || label.equals(other) ? united : label);
      }
    }

    PointerState finish() {
      Map<Integer, Integer> least = new HashMap<>(Map.of(OUTSIDE, OUTSIDE));
      collections.forEach((slot, label) -> least.merge(label, slot.id(), Math::min));
      Map<Slot, Integer> canonical = new HashMap<>(collections);
      canonical.replaceAll((slot, label) -> least.getOrDefault(label, OUTSIDE));
      return new PointerState(false, new HashMap<>(paths), canonical);
    }
  }
}
