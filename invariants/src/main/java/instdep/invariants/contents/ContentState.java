package instdep.invariants.contents;

import instdep.model.Field;
import instdep.model.Type;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known on some paths to a point of the program. Mutable; copied where paths part. */
final class ContentState {
  /** The key of a field's value. A static field has no object. */
  record Slot(@Nullable Ref object, Field field) {}

  /** The index and the value of a cell that was accessed. */
  record Access(Term index, Term value) {}

  final Zone zone;

  /** Integer and boolean values by variable or slot, and the points that stand for longer terms. */
  final Map<Object, Term> numbers;

  final Map<Object, Ref> refs;

  /** In the order of their making. Each is a variable of the zone. */
  final List<Fragment> fragments;

  final Map<Fragment, Access> accessed;

  /** For the result of arithmetic that may have overflowed, a term equal to it modulo 2^32. */
  final Map<Symbol, Term> wrapped;

  final Set<Mark> marks;

  /** The cells accessed since the last join, with or without a fragment. */
  final Set<Mark> touched;

  /** The scalars in the values stored since the last join. */
  final Set<Symbol> stored = new HashSet<>();

  /** The translation relations worth keeping. */
  final Set<Series> relations;

  final MultisetEqualities multisets;

  ContentState(int capacity) {
    zone = new Zone(capacity);
    numbers = new LinkedHashMap<>();
    refs = new LinkedHashMap<>();
    fragments = new ArrayList<>();
    accessed = new LinkedHashMap<>();
    wrapped = new HashMap<>();
    marks = new LinkedHashSet<>();
    touched = new LinkedHashSet<>();
    relations = new LinkedHashSet<>();
    multisets = new MultisetEqualities();
  }

  ContentState(ContentState other) {
    zone = new Zone(other.zone);
    numbers = new LinkedHashMap<>(other.numbers);
    refs = new LinkedHashMap<>(other.refs);
    fragments = new ArrayList<>(other.fragments);
    accessed = new LinkedHashMap<>(other.accessed);
    wrapped = new HashMap<>(other.wrapped);
    marks = new LinkedHashSet<>(other.marks);
    touched = new LinkedHashSet<>(other.touched);
    relations = new LinkedHashSet<>(other.relations);
    multisets = new MultisetEqualities(other.multisets);
    stored.addAll(other.stored);
  }

  boolean isReachable() {
    return !zone.isUnreachable();
  }

  /** A new scalar with any value of the type. */
  Scalar unknown(Type type) {
    Scalar scalar = new Scalar("?", type instanceof Type.Primitive && type != Type.Primitive.LONG);
    int index = zone.index(scalar);
    if (type == Type.Primitive.BOOLEAN) {
      zone.requireBetween(index, 0, new Interval(0, 1));
    } else if (type instanceof Type.Primitive narrow
        && narrow.isIntegral()
        && narrow.bits() < Integer.SIZE) {
      zone.requireBetween(index, 0, new Interval(narrow.min(), narrow.max()));
    }
    return scalar;
  }

  Term unknownIn(Type type, Interval values) {
    Scalar scalar = unknown(type);
    if (!values.isEmpty()) {
      zone.requireBetween(zone.index(scalar), 0, values);
    }
    return Term.of(scalar);
  }

  Interval range(Term term) {
    return Linear.range(zone, term);
  }

  /** A point equal to the term. Terms that differ by a constant get the same scalar. */
  OffsetScalar point(Term term) {
    OffsetScalar point = OffsetScalar.of(term);
    if (point != null) {
      return point;
    }
    Term linear = term.plus(-term.constant());
    Term known = numbers.get(linear);
    if (known == null) {
      Scalar scalar = new Scalar("term", false);
      Linear.define(zone, zone.index(scalar), linear, 1);
      known = Term.of(scalar);
      numbers.put(linear, known);
    }
    return point(known.plus(term.constant()));
  }

  /** A linear term equal to a polynomial, with a scalar for each product of two others. */
  Term linear(Term polynomial) {
    Term sum = Term.of(polynomial.constant());
    for (int i = 0; i < polynomial.size(); i++) {
      Term monomial = Term.of(polynomial.monomial(i));
      Term value = monomial.degree() == 1 ? monomial : numbers.get(monomial);
      if (value == null) {
        value =
            unknownIn(
                Type.Primitive.LONG,
                polynomial.monomial(i).factors().stream()
                    .map(factor -> range(Term.of(factor)))
                    .reduce(Interval::times)
                    .orElseThrow());
        numbers.put(monomial, value);
      }
      sum = sum.plusMultiple(value, polynomial.coefficient(i));
    }
    return sum;
  }

  /** Passes what is now known of longer terms on to the points that stand for them. */
  void boundNamedTerms() {
    numbers.forEach(
        (key, value) -> {
          OffsetScalar point =
              key instanceof Term term && term.degree() == 1 ? OffsetScalar.of(value) : null;
          if (point != null && isReachable()) {
            zone.requireWithin(point, range((Term) key));
          }
        });
  }

  /** The array's length, which from now on is known not to be negative. */
  OffsetScalar length(Ref array) {
    zone.requireAtMost(OffsetScalar.ZERO, array.end());
    return array.end();
  }

  Fragment add(Series series, OffsetScalar from, OffsetScalar to) {
    Fragment fragment = new Fragment(series, from, to);
    fragments.add(fragment);
    int index = zone.index(fragment);
    if (zone.atMost(to, from.plus(1))) {
      zone.set(index, index, 0);
    }
    return fragment;
  }

  void remove(Fragment fragment) {
    fragments.remove(fragment);
    accessed.remove(fragment);
    zone.remove(fragment);
  }

  List<Fragment> fragments(Series series) {
    List<Fragment> found = new ArrayList<>();
    for (Fragment fragment : fragments) {
      if (fragment.series.equals(series)) {
        found.add(fragment);
      }
    }
    return found;
  }

  @Nullable Fragment find(Series series, OffsetScalar from, OffsetScalar to) {
    for (Fragment fragment : fragments) {
      if (fragment.series.equals(series) && fragment.spans(zone, from, to)) {
        return fragment;
      }
    }
    return null;
  }

  /** Revises which fragments are empty and which are not, after the scalars were constrained. */
  void refresh() {
    for (Fragment fragment : List.copyOf(fragments)) {
      int index = zone.index(fragment);
      if (!isReachable() || zone.isSolid(index)) {
        continue;
      }
      if (fragment.isEmpty(zone)) {
        remove(fragment);
      } else if (fragment.series.isCells()
          && fragment.series.isInhabited(zone, fragment.from, fragment.to)) {
        // Paths through the members of a relation would cost as much, and tell nothing of use.
        zone.solidify(index);
      } else {
        zone.noteIfEmpty(index);
      }
    }
  }

  /** The arrays about whose contents something may be known. */
  Set<Ref> arrays() {
    Set<Ref> arrays = new LinkedHashSet<>(multisets.arrays());
    for (Fragment fragment : fragments) {
      arrays.add(fragment.series.array());
      Optional.ofNullable(fragment.series.other()).ifPresent(arrays::add);
    }
    return arrays;
  }

  /** Forgets all about the contents of an array. */
  void forget(Ref array) {
    fragments.stream()
        .filter(fragment -> fragment.series.involves(array))
        .toList()
        .forEach(this::remove);
    multisets.forget(array);
  }
}
