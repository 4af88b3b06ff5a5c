package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.analysis.heap.PointsToSet;
import instdep.invariants.InvariantBudgets;
import instdep.model.Type;
import instdep.model.Var;
import instdep.solver.logic.Symbol;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The scalars and objects that states share at a join. What has the same value in all states keeps
 * its name; any other variable gets a new one, which each state maps to its own value.
 */
final class Frame {

  /** How far a bound may be from a scalar that outlives it, for that to take over its mark. */
  private static final int MAX_SLACK = 3;

  private static final int MAX_COUNTERS = 3;

  /** The zero first. */
  final List<Scalar> scalars;

  final List<Ref> objects;
  final Map<Object, Term> numbers = new LinkedHashMap<>();
  final Map<Object, Ref> refs = new LinkedHashMap<>();
  private final Map<Scalar, Object> mergedNumbers = new LinkedHashMap<>();
  private final Map<Ref, Object> mergedRefs = new LinkedHashMap<>();
  private int counters;

  /**
   * Creates the frame of some states.
   *
   * @param live which variables to keep
   * @param varying which variables and slots get a new name even if the states agree on them
   * @param pinned frames whose names must survive, because their loops are under way
   */
  Frame(
      Heap heap,
      List<ContentState> states,
      Predicate<Var> live,
      Predicate<Object> varying,
      List<Frame> pinned) {
    Set<Scalar> keptScalars = new LinkedHashSet<>(List.of(Scalar.ZERO));
    Set<Ref> keptObjects = new LinkedHashSet<>();
    pinned.forEach(
        frame -> {
          keptScalars.addAll(frame.scalars);
          keptObjects.addAll(frame.objects);
        });
    Predicate<Object> wanted =
        key -> {
          if (key instanceof ContentState.Slot slot) {
            return slot.object() == null || keptObjects.contains(slot.object());
          }
          if (key instanceof Term term) {
            return !term.mentions(symbol -> !keptScalars.contains(symbol));
          }
          return key instanceof Var variable && live.test(variable);
        };
    for (Object key : variablesFirst(states.get(0).refs.keySet())) {
      List<Ref> values =
          states.stream().map(state -> state.refs.get(key)).filter(Objects::nonNull).toList();
      if (values.size() == states.size() && wanted.test(key)) {
        Ref ref =
            varying.test(key) || new HashSet<>(values).size() > 1
                ? merge(key, values.get(0), heap)
                : values.get(0);
        refs.put(key, ref);
        keptObjects.add(ref);
        if (ref.type instanceof Type.Array) {
          keptScalars.add(ref.length);
        }
      }
    }
    List<Object> keys = variablesFirst(states.get(0).numbers.keySet());
    long excess =
        keys.stream().filter(key -> key instanceof Var && wanted.test(key)).count()
            - InvariantBudgets.SCALARS;
    for (Object key : keys) {
      List<Term> values =
          states.stream().map(state -> state.numbers.get(key)).filter(Objects::nonNull).toList();
      if (values.size() == states.size() && wanted.test(key) && excess-- <= 0) {
        Term value =
            varying.test(key) || new HashSet<>(values).size() > 1 ? merge(key) : values.get(0);
        numbers.put(key, value);
        value.forEachSymbol(symbol -> keptScalars.add((Scalar) symbol));
      }
    }
    scalars = new ArrayList<>(keptScalars);
    objects = List.copyOf(keptObjects);
  }

  private static List<Object> variablesFirst(Set<Object> keys) {
    return keys.stream().sorted(Comparator.comparing(key -> !(key instanceof Var))).toList();
  }

  private Term merge(Object key) {
    Type type =
        key instanceof Var variable
            ? variable.type()
            : key instanceof ContentState.Slot slot ? slot.field().type() : Type.Primitive.LONG;
    Scalar scalar = new Scalar(key.toString(), type != Type.Primitive.LONG);
    mergedNumbers.put(scalar, key);
    return Term.of(scalar);
  }

  private Ref merge(Object key, Ref first, Heap heap) {
    PointsToSet pointsToSet =
        key instanceof ContentState.Slot slot
            ? heap.contents(slot.field())
            : heap.pointsToSet((Var) key);
    Ref ref = new Ref(first.type, pointsToSet, first.tracked, false);
    mergedRefs.put(ref, key);
    return ref;
  }

  /**
   * Gives a scalar to each subscript or stored value, such as {@code n - 1 - i}, that changes with
   * the frame's variables and is no point. Tells whether there was one.
   */
  boolean addDerivedCounters(List<ContentState> states) {
    int before = scalars.size();
    for (ContentState state : states) {
      state.numbers.forEach(
          (key, value) -> {
            if (key instanceof Term term
                && !numbers.containsKey(term)
                && term.mentions(mergedNumbers::containsKey)
                && !term.mentions(symbol -> !scalars.contains(symbol))
                && counters < MAX_COUNTERS
                && (value.mentions(state.stored::contains)
                    || state.marks.stream()
                        .anyMatch(
                            mark ->
                                !mark.point().isConstant()
                                    && state
                                        .range(value.minus(mark.point().term()))
                                        .isConstant()))) {
              counters++;
              Term counter = merge(term);
              numbers.put(term, counter);
              scalars.add(Scalar.of(counter, 0));
            }
          });
    }
    return scalars.size() > before;
  }

  boolean isMerged(OffsetScalar point) {
    return mergedNumbers.containsKey(point.scalar());
  }

  /** The frame's names, as one state sees them. */
  final class View {
    final Map<Ref, Ref> arrays = new LinkedHashMap<>();
    private final ContentState state;
    private final Map<Symbol, Term> terms = new HashMap<>();
    private final Map<Scalar, OffsetScalar> points = new HashMap<>();

    View(ContentState state) {
      this.state = state;
      for (Ref ref : objects) {
        Ref own = mergedRefs.containsKey(ref) ? state.refs.get(mergedRefs.get(ref)) : ref;
        if (own != null) {
          arrays.put(ref, own);
        }
        points.put(
            ref.length,
            own != null && own.type instanceof Type.Array
                ? state.length(own)
                : OffsetScalar.of(new Scalar("?", true)));
      }
      mergedNumbers.forEach(
          (scalar, key) -> {
            Term value =
                key instanceof Term term
                    ? state.linear(term.substitute(terms::get))
                    : state.numbers.get(key);
            Term known = value != null ? value : Term.of(state.unknown(Type.Primitive.LONG));
            terms.put(scalar, known);
            points.put(scalar, state.point(known));
          });
    }

    OffsetScalar own(OffsetScalar shared) {
      OffsetScalar point = points.get(shared.scalar());
      return point == null ? shared : point.plus(shared.offset());
    }

    /**
     * The state's marks under the frame's names.
     *
     * @param throughMerged whether to spell them by new names too
     */
    Set<Mark> marks(boolean throughMerged) {
      Set<Mark> marks = new LinkedHashSet<>();
      for (Mark mark : state.marks) {
        List<Ref> names =
            objects.stream()
                .filter(ref -> ref.equals(mark.array()) || mark.array().equals(arrays.get(ref)))
                .toList();
        for (OffsetScalar point :
            names.isEmpty() ? List.<OffsetScalar>of() : spellings(mark.point(), throughMerged)) {
          names.forEach(name -> marks.add(new Mark(name, point)));
        }
      }
      return marks;
    }

    private List<OffsetScalar> spellings(OffsetScalar point, boolean throughMerged) {
      List<OffsetScalar> found = new ArrayList<>();
      if (scalars.contains(point.scalar())) {
        found.add(point);
      }
      for (Scalar scalar : throughMerged ? mergedNumbers.keySet() : Set.<Scalar>of()) {
        OffsetScalar value = own(OffsetScalar.of(scalar));
        long distance = point.offset() - value.offset();
        if (value.scalar().equals(point.scalar())
            && (!point.isConstant() || Math.abs(distance) <= 1)) {
          found.add(new OffsetScalar(scalar, distance));
        }
      }
      boolean carried =
          mergedNumbers.keySet().stream()
              .anyMatch(scalar -> own(OffsetScalar.of(scalar)).scalar().equals(point.scalar()));
      for (int slack = 0; slack <= MAX_SLACK && found.isEmpty() && !carried; slack++) {
        for (Scalar scalar : scalars) {
          OffsetScalar value = own(OffsetScalar.of(scalar));
          Interval distance =
              Interval.of(state.zone.difference(point, value), state.zone.difference(value, point));
          if (found.isEmpty()
              && (throughMerged || !mergedNumbers.containsKey(scalar))
              && distance.isBounded()
              && distance.max() - distance.min() == slack) {
            found.addAll(
                List.of(
                    new OffsetScalar(scalar, distance.min()),
                    new OffsetScalar(scalar, distance.max())));
          }
        }
      }
      return found;
    }

    /** The state's relations under the frame's names. */
    Set<Series> relations() {
      Map<Ref, Ref> names = new HashMap<>();
      objects.forEach(ref -> names.put(ref, ref));
      Map<Ref, Ref> merged = new HashMap<>(names);
      arrays.forEach(
          (name, own) -> {
            if (!name.equals(own)) {
              merged.put(own, name);
            }
          });
      return state.relations.stream()
          .flatMap(relation -> Stream.of(relation.rename(names), relation.rename(merged)))
          .filter(Objects::nonNull)
          .collect(Collectors.toCollection(LinkedHashSet::new));
    }
  }
}
