package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.invariants.InvariantBudgets;
import instdep.model.Type;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The transfer functions for allocations of, loads from and stores into tracked arrays. */
final class ArrayTransfers {

  /** The greatest distance between two cells that are worth relating. */
  private static final int MAX_SHIFT = 2;

  /** The longest initializer whose cells each get a fragment. */
  private static final int MAX_LISTED = 6;

  /** How many of the cells accessed last a store tells itself apart from. */
  private static final int MAX_COMPARED = 3;

  private final Heap heap;

  ArrayTransfers(Heap heap) {
    this.heap = heap;
  }

  /** Notes an access that completed, and so was within bounds. Returns its index. */
  static OffsetScalar touch(ContentState state, Ref array, Term subscript) {
    OffsetScalar index = state.point(subscript);
    state.zone.requireAtMost(OffsetScalar.ZERO, index);
    state.zone.requireAtMost(index.plus(1), array.end());
    state.refresh();
    if (array.tracked) {
      state.marks.add(new Mark(array, index));
      state.marks.add(new Mark(array, index.plus(1)));
      for (Mark earlier : index.isConstant() ? List.<Mark>of() : state.touched) {
        Interval shift = state.range(earlier.point().term().minus(index.term()));
        if (earlier.point().scalar().equals(index.scalar())
            && Math.abs(shift.min()) <= MAX_SHIFT
            && (shift.min() != 0 || !earlier.array().equals(array))) {
          relate(state, Series.between(array, earlier.array(), shift.min()));
        }
      }
      state.touched.add(new Mark(array, index));
    }
    return index;
  }

  /** Asks for the relations that a store suggests: to the next cell, and to the index. */
  static void suggestRelations(ContentState state, Ref array, Term subscript, Term value) {
    relate(state, Series.descents(array));
    relate(state, Series.sloped(array, 1));
    for (int i = 0; i < subscript.size(); i++) {
      long rise = value.coefficient(Scalar.of(subscript, i));
      if (rise != 0 && rise % subscript.coefficient(i) == 0) {
        relate(state, Series.sloped(array, rise / subscript.coefficient(i)));
      }
    }
  }

  private static void relate(ContentState state, Series relation) {
    if (state.relations.size() < InvariantBudgets.RELATIONS
        || relation.equals(Series.descents(relation.array()))) {
      state.relations.add(relation);
    }
  }

  static void allocate(ContentState state, Ref array, Term length, List<Term> elements) {
    Zone zone = state.zone;
    Linear.define(zone, zone.index(array.length), length, 1);
    state.length(array);
    if (array.tracked && elements.isEmpty()) {
      fill(state, Series.cells(array), OffsetScalar.ZERO, array.end(), new Interval(0, 0));
    } else if (array.tracked) {
      initialize(state, array, elements);
    }
    state.refresh();
  }

  private static void initialize(ContentState state, Ref array, List<Term> elements) {
    Interval values = Interval.EMPTY;
    Interval descents = Interval.EMPTY;
    for (int k = 0; k < elements.size(); k++) {
      values = values.section(state.range(elements.get(k)));
      descents =
          k == 0
              ? descents
              : descents.section(state.range(elements.get(k - 1).minus(elements.get(k))));
      if (elements.size() <= MAX_LISTED) {
        Linear.define(
            state.zone,
            state.zone.index(
                state.add(Series.cells(array), OffsetScalar.of(k), OffsetScalar.of(k + 1L))),
            elements.get(k),
            1);
        state.marks.add(new Mark(array, OffsetScalar.of(k)));
      }
    }
    fill(state, Series.cells(array), OffsetScalar.ZERO, array.end(), values);
    fill(state, Series.descents(array), OffsetScalar.ZERO, array.end(), descents);
    relate(state, Series.descents(array));
    if (elements.stream().allMatch(Term::isConstant)
        && new HashSet<>(elements).size() == elements.size()) {
      state.multisets.markDistinct(state.zone, array, OffsetScalar.ZERO, array.end());
    }
  }

  private static Fragment fill(
      ContentState state, Series series, OffsetScalar from, OffsetScalar to, Interval values) {
    Fragment fragment = state.add(series, from, to);
    state.zone.requireBetween(state.zone.index(fragment), 0, values);
    return fragment;
  }

  /**
   * Runs {@code forget} for code that only permutes some arrays, and keeps what held of all their
   * cells.
   */
  static void permute(ContentState state, List<Ref> arrays, Runnable forget) {
    Zone zone = state.zone;
    List<Runnable> restorations = new ArrayList<>();
    state.multisets.unify(zone);
    for (Ref array : arrays) {
      List<OffsetScalar> scalars = zone.scalars();
      List<Interval> values =
          new SliceDiagram(state, Series.cells(array))
              .ranges(OffsetScalar.ZERO, array.end(), scalars);
      MultisetEqualities.Key whole = new MultisetEqualities.Prefix(array, array.end());
      Term bag = state.multisets.get(zone, whole);
      restorations.add(
          () -> {
            int all = zone.index(state.add(Series.cells(array), OffsetScalar.ZERO, array.end()));
            for (int i = 0; i < scalars.size(); i++) {
              zone.requireBetween(all, zone.index(scalars.get(i).scalar()), values.get(i));
            }
            state.multisets.put(whole, bag);
            suggestRelations(state, array, Term.ZERO, Term.ZERO);
          });
    }
    forget.run();
    restorations.forEach(Runnable::run);
    state.refresh();
  }

  static Term load(ContentState state, Ref array, Term subscript, OffsetScalar index, Type type) {
    Fragment cell = Relations.isolate(state, array, index);
    ContentState.Access known = state.accessed.get(cell);
    if (known != null) {
      return known.value();
    }
    Zone zone = state.zone;
    Scalar value = state.unknown(type);
    zone.requireBetween(zone.index(value), zone.index(cell), new Interval(0, 0));
    state.accessed.put(cell, new ContentState.Access(subscript, Term.of(value)));
    state.multisets.read(zone, array, index, OffsetScalar.of(value));
    return Term.of(value);
  }

  /**
   * Splits a state by whether an index is below, at or above those accessed just before. A swap
   * then needs no guard that its cells differ.
   */
  static List<ContentState> separate(ContentState state, Ref array, OffsetScalar index) {
    List<OffsetScalar> others =
        state.accessed.keySet().stream()
            .filter(cell -> cell.series.array().equals(array))
            .map(cell -> cell.from)
            .toList();
    List<ContentState> cases = List.of(state);
    for (OffsetScalar other :
        others.subList(Math.max(0, others.size() - MAX_COMPARED), others.size())) {
      cases = cases.stream().flatMap(each -> separate(each, array, index, other).stream()).toList();
    }
    return cases;
  }

  private static List<ContentState> separate(
      ContentState state, Ref array, OffsetScalar index, OffsetScalar other) {
    if (state.zone.same(index, other)
        || state.zone.below(index, other)
        || state.zone.below(other, index)) {
      return List.of(state);
    }
    List<ContentState> cases = new ArrayList<>();
    for (int sign = -1; sign <= 1; sign++) {
      ContentState each = new ContentState(state);
      if (sign <= 0) {
        each.zone.requireAtMost(index, other.plus(sign));
      }
      if (sign >= 0) {
        each.zone.requireAtMost(other.plus(sign), index);
      }
      each.refresh();
      for (Fragment cell : List.copyOf(each.accessed.keySet())) {
        if (each.isReachable() && cell.series.array().equals(array)) {
          new SliceDiagram(each, cell.series).build(cell.from, cell.to, true);
          each.fragments(cell.series).stream()
              .filter(twin -> twin.spans(each.zone, cell.from, cell.to))
              .forEach(
                  twin ->
                      each.zone.requireBetween(
                          each.zone.index(cell), each.zone.index(twin), new Interval(0, 0)));
          Relations.isolate(each, array, cell.from);
        }
      }
      if (each.isReachable()) {
        cases.add(each);
      }
    }
    return cases;
  }

  void store(ContentState state, Ref array, Term subscript, OffsetScalar index, Term value) {
    Zone zone = state.zone;
    isolatePartners(state, array, index);
    OffsetScalar stored = state.point(value);
    List<Fragment> old = List.copyOf(state.fragments);
    List<Ref> aliases =
        state.arrays().stream().filter(other -> other.mayAlias(array, heap)).toList();
    Fragment cell = state.add(Series.cells(array), index, index.plus(1));
    Linear.define(zone, zone.index(cell), stored.term(), 1);
    state.accessed.put(cell, new ContentState.Access(subscript, value));
    for (Fragment fragment : old) {
      if (fragment.series.isCells() && aliases.contains(fragment.series.array())) {
        replace(state, fragment, index, cell, fragment.series.array().equals(array));
      }
    }
    for (Series relation :
        old.stream()
            .map(fragment -> fragment.series)
            .filter(series -> !series.isCells())
            .distinct()
            .toList()) {
      if (aliases.contains(relation.array())) {
        revise(state, relation, index);
      }
      if (relation.other() != null && aliases.contains(relation.other())) {
        revise(state, relation, index.plus(-relation.shift()));
      }
    }
    aliases.stream().filter(other -> !other.equals(array)).forEach(state.multisets::forget);
    state.multisets.write(zone, array, index, stored);
    state.refresh();
  }

  /**
   * Gives fragments to the cells that a relation pairs with this one, while its old value links
   * them.
   */
  private static void isolatePartners(ContentState state, Ref array, OffsetScalar index) {
    Relations.isolate(state, array, index);
    for (Series relation : state.relations) {
      Ref other = relation.other();
      if (other != null && relation.array().equals(array)) {
        isolateIfAny(state, other, index.plus(relation.shift()));
      }
      if (array.equals(other)) {
        isolateIfAny(state, relation.array(), index.plus(-relation.shift()));
      }
    }
  }

  private static void isolateIfAny(ContentState state, Ref array, OffsetScalar index) {
    if (!Series.cells(array).isEmpty(state.zone, index, index.plus(1))) {
      Relations.isolate(state, array, index);
    }
  }

  /** Recomputes one member of a relation from the cells as they now are. */
  private static void revise(ContentState state, Series relation, OffsetScalar index) {
    List<Fragment> old = state.fragments(relation);
    Fragment member = Relations.derive(state, relation, index);
    old.forEach(fragment -> replace(state, fragment, index, member, true));
  }

  /**
   * Takes one index out of a fragment. Where the fragment only may contain it, or the write only
   * may have happened, the fragment stays and takes the new member's values too.
   */
  private static void replace(
      ContentState state,
      Fragment fragment,
      OffsetScalar index,
      @Nullable Fragment member,
      boolean certain) {
    Zone zone = state.zone;
    if (fragment.isDisjoint(zone, index, index.plus(1))) {
      return;
    }
    if (certain) {
      keepSides(state, fragment, index, index.plus(1));
    }
    if (member == null || (certain && fragment.contains(zone, index, index.plus(1)))) {
      state.remove(fragment);
    } else {
      zone.absorb(zone.index(fragment), zone.index(member));
      state.accessed.remove(fragment);
    }
  }

  /** Adds the parts of a fragment that are known to lie before and after a range. */
  private static void keepSides(
      ContentState state, Fragment fragment, OffsetScalar from, OffsetScalar to) {
    for (OffsetScalar[] side : new OffsetScalar[][] {{fragment.from, from}, {to, fragment.to}}) {
      if (!fragment.series.isEmpty(state.zone, side[0], side[1])
          && fragment.contains(state.zone, side[0], side[1])) {
        int part = state.zone.index(state.add(fragment.series, side[0], side[1]));
        state.zone.inherit(part, state.zone.index(fragment), 0);
      }
    }
  }

  /**
   * Stores into a whole slice.
   *
   * @param value stands for each of the new values
   * @param uniform whether the cells all get that one value
   * @param certain whether every cell is written
   */
  void storeSlice(
      ContentState state,
      Ref array,
      OffsetScalar from,
      OffsetScalar to,
      Term value,
      boolean uniform,
      boolean certain) {
    Zone zone = state.zone;
    Series cells = Series.cells(array);
    Interval values =
        state
            .range(value)
            .section(certain ? Interval.EMPTY : new SliceDiagram(state, cells).range(from, to));
    state.arrays().stream()
        .filter(other -> !other.equals(array) && other.mayAlias(array, heap))
        .forEach(state::forget);
    state.multisets.forget(array);
    for (Fragment fragment : List.copyOf(state.fragments)) {
      if (fragment.series.involves(array)
          && !(fragment.series.isCells() && fragment.isDisjoint(zone, from, to))) {
        if (fragment.series.isCells()) {
          keepSides(state, fragment, from, to);
        }
        state.remove(fragment);
      }
    }
    Fragment written = fill(state, cells, from, to, values);
    if (uniform && certain) {
      Linear.define(zone, zone.index(written), value, 1);
    }
    state.marks.add(new Mark(array, from));
    state.marks.add(new Mark(array, to));
    state.refresh();
  }
}
