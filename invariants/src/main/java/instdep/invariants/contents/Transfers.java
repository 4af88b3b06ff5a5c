package instdep.invariants.contents;

import instdep.analysis.heap.Heap;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.IndexFlow;
import instdep.solver.logic.Term;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What each statement without control flow does to a state, which it uses up. */
final class Transfers {
  /**
   * The longest initializer whose values are followed, and how many may be other than constants.
   */
  private static final int MAX_ELEMENTS = 2048;

  private static final int MAX_COMPUTED_ELEMENTS = 32;

  private final ZoneEvaluator evaluator;
  private final ArrayTransfers memory;
  private final Effects effects;
  private final IndexFlow indexing;

  /** While this is set, contents are ignored, and the values that go into arrays are collected. */
  @Nullable Map<Ref, Interval> survey;

  Transfers(Heap heap, ZoneEvaluator evaluator, Effects effects, IndexFlow indexing) {
    this.evaluator = evaluator;
    this.effects = effects;
    this.indexing = indexing;
    memory = new ArrayTransfers(heap);
  }

  List<ContentState> apply(ContentState state, Stmt.Leaf statement) {
    if (statement instanceof Stmt.Let let) {
      return bind(state, List.of(let.result()), List.of(let.value()));
    }
    if (statement instanceof Stmt.Load load) {
      return load(state, load);
    }
    if (statement instanceof Stmt.Store store) {
      return store(state, store);
    }
    if (statement instanceof Stmt.NewArray array) {
      return allocate(state, array);
    }
    effects.forget(state, List.of(statement));
    Optional.ofNullable(statement.result()).ifPresent(result -> bindUnknown(state, result));
    return List.of(state);
  }

  /** Applies a call that only permutes the given arguments. */
  List<ContentState> permute(ContentState state, Stmt.Call call, List<Expr> arrays) {
    ArrayTransfers.permute(
        state,
        arrays.stream()
            .map(array -> evaluator.ref(state, array))
            .filter(array -> array.tracked)
            .toList(),
        () -> apply(state, call));
    return List.of(state);
  }

  /** Binds the parameters that have no value yet, and notes what their arrays hold. */
  void enter(ContentState state, Procedure procedure) {
    state.multisets.keys().removeIf(MultisetEqualities.Initial.class::isInstance);
    for (Var parameter : procedure.parameters()) {
      if (!state.numbers.containsKey(parameter) && !state.refs.containsKey(parameter)) {
        bindUnknown(state, parameter);
      }
      Ref array = state.refs.get(parameter);
      if (array != null && array.tracked) {
        state.multisets.put(
            new MultisetEqualities.Initial(array),
            state.multisets.get(
                state.zone, new MultisetEqualities.Prefix(array, state.length(array))));
      }
    }
  }

  void bindUnknown(ContentState state, Var variable) {
    if (ZoneEvaluator.isNumber(variable.type())) {
      state.numbers.put(variable, Term.of(state.unknown(variable.type())));
    } else if (variable.type().isReference()) {
      state.refs.put(variable, evaluator.newRef(variable, false));
    }
  }

  /** Binds variables, all at once. */
  List<ContentState> bind(ContentState state, List<Var> targets, List<Expr> values) {
    List<ContentState> states = List.of(state);
    for (int i = 0; i < targets.size(); i++) {
      Integer position = i;
      Var target = targets.get(i);
      states =
          states.stream()
              .flatMap(
                  each ->
                      hold(
                          each,
                          position,
                          target.type(),
                          values.get(position),
                          indexing.feeds(target))
                          .stream())
              .toList();
    }
    for (ContentState each : states) {
      for (int i = 0; i < targets.size(); i++) {
        move(each, i, targets.get(i));
      }
    }
    return states;
  }

  /** Keeps the value of an expression under a key, if it has the type and is of use. */
  List<ContentState> hold(ContentState state, Object key, Type type, Expr value, boolean trusted) {
    if (ZoneEvaluator.isNumber(type) && ZoneEvaluator.isNumber(value.type())) {
      List<ZoneEvaluator.Outcome> outcomes = evaluator.evaluate(state, value, trusted);
      outcomes.forEach(outcome -> outcome.state().numbers.put(key, outcome.value()));
      return outcomes.stream().map(ZoneEvaluator.Outcome::state).toList();
    }
    if (type.isReference() && value.type().isReference()) {
      state.refs.put(key, evaluator.ref(state, value));
    }
    return List.of(state);
  }

  /** Moves the value under a key to a variable, which is unknown if there is none of its type. */
  void move(ContentState state, Object key, Var target) {
    Term number = state.numbers.remove(key);
    Ref ref = state.refs.remove(key);
    if (number != null && ZoneEvaluator.isNumber(target.type())) {
      state.numbers.put(target, number);
    } else if (ref != null && isNameFor(ref, target.type())) {
      state.refs.put(target, ref);
    } else {
      bindUnknown(state, target);
    }
  }

  private static boolean isNameFor(Ref ref, Type type) {
    return ref.type.equals(type) || (ref.type instanceof Type.Named && type instanceof Type.Named);
  }

  private ContentState.@Nullable Slot slot(ContentState state, Location location) {
    if (location instanceof Location.Member member) {
      return new ContentState.Slot(evaluator.ref(state, member.object()), member.field());
    }
    return location instanceof Location.Static global
        ? new ContentState.Slot(null, global.field())
        : null;
  }

  private List<ContentState> load(ContentState state, Stmt.Load load) {
    Var result = load.result();
    ContentState.Slot slot = slot(state, load.location());
    if (slot != null) {
      move(state, slot, result);
      if (!slot.field().equals(Field.STATE)
          && !slot.field().equals(Field.WORLD)
          && slot.field().type().equals(result.type())) {
        Optional.ofNullable(state.numbers.get(result))
            .ifPresent(value -> state.numbers.put(slot, value));
        Optional.ofNullable(state.refs.get(result)).ifPresent(value -> state.refs.put(slot, value));
      }
      return List.of(state);
    }
    return access(
        state,
        load.location(),
        (each, array, subscripts) -> {
          OffsetScalar index =
              subscripts.size() == 1 ? ArrayTransfers.touch(each, array, subscripts.get(0)) : null;
          if (!array.tracked
              || survey != null
              || !each.isReachable()
              || !result.type().isIntegral()) {
            bindUnknown(each, result);
          } else if (index != null) {
            each.numbers.put(
                result, ArrayTransfers.load(each, array, subscripts.get(0), index, result.type()));
          } else {
            SliceDiagram cells = new SliceDiagram(each, Series.cells(array));
            each.numbers.put(
                result,
                each.unknownIn(
                    result.type(),
                    cells.range(each.point(subscripts.get(0)), each.point(subscripts.get(1)))));
          }
          return List.of(each);
        },
        () -> bindUnknown(state, result));
  }

  /** An access to an array, with the values of its subscript or of its slice's bounds. */
  private interface ArrayAccess {
    List<ContentState> apply(ContentState state, Ref array, List<Term> subscripts);
  }

  private List<ContentState> access(
      ContentState state, Location location, ArrayAccess action, Runnable notAnArray) {
    List<Expr> operands = location.operands();
    if (!(operands.get(0).type() instanceof Type.Array)) {
      notAnArray.run();
      return List.of(state);
    }
    Ref array = evaluator.ref(state, operands.get(0));
    return evaluator.evaluate(state, operands.subList(1, operands.size()), true).stream()
        .flatMap(outcome -> action.apply(outcome.state(), array, outcome.values()).stream())
        .filter(ContentState::isReachable)
        .toList();
  }

  private List<ContentState> store(ContentState state, Stmt.Store store) {
    ContentState.Slot slot = slot(state, store.location());
    if (slot != null) {
      List<ContentState> states =
          hold(
              state,
              store.label(),
              slot.field().type(),
              store.value(),
              indexing.feeds(slot.field()));
      for (ContentState each : states) {
        effects.forget(each, List.of(store));
        Term number = each.numbers.remove(store.label());
        Ref ref = each.refs.remove(store.label());
        if (number != null && !slot.field().isHidden()) {
          each.numbers.put(slot, number);
        }
        if (ref != null && isNameFor(ref, slot.field().type())) {
          each.refs.put(slot, ref);
        }
      }
      return states;
    }
    return access(
        state,
        store.location(),
        (each, array, subscripts) -> {
          OffsetScalar index =
              subscripts.size() == 1 ? ArrayTransfers.touch(each, array, subscripts.get(0)) : null;
          if (!array.tracked || !store.value().type().isIntegral()) {
            effects.forget(each, List.of(store));
            return List.of(each);
          }
          return evaluator
              .evaluate(
                  each, store.value(), indexing.feedsThrough(store.location().operands().get(0)))
              .stream()
              .flatMap(
                  outcome ->
                      write(outcome.state(), store, array, subscripts, index, outcome.value())
                          .stream())
              .toList();
        },
        () -> effects.forget(state, List.of(store)));
  }

  private List<ContentState> write(
      ContentState state,
      Stmt.Store store,
      Ref array,
      List<Term> subscripts,
      @Nullable OffsetScalar index,
      Term value) {
    if (index != null) {
      ArrayTransfers.suggestRelations(state, array, subscripts.get(0), value);
    }
    if (survey != null) {
      survey.merge(array, state.range(value), Interval::section);
      value.forEachSymbol(state.stored::add);
      state.stored.add(state.point(value).scalar());
      subscripts.forEach(bound -> state.marks.add(new Mark(array, state.point(bound))));
      return List.of(state);
    }
    if (index == null) {
      // A library's "all elements" also stands for some of them, and a temporary for several
      // values.
      boolean certain = !subscripts.get(1).equals(Term.of(Integer.MAX_VALUE));
      boolean uniform = store.value() instanceof Var variable && !variable.isTemporary();
      memory.storeSlice(
          state,
          array,
          state.point(subscripts.get(0)),
          state.point(subscripts.get(1)),
          value,
          uniform,
          certain);
      return List.of(state);
    }
    List<ContentState> cases = ArrayTransfers.separate(state, array, index);
    cases.forEach(each -> memory.store(each, array, subscripts.get(0), index, value));
    return cases;
  }

  private List<ContentState> allocate(ContentState state, Stmt.NewArray allocation) {
    Ref array = evaluator.newRef(allocation.result(), true);
    state.refs.put(allocation.result(), array);
    boolean listed = !allocation.elements().isEmpty() || allocation.lengths().isEmpty();
    List<Expr> elements = allocation.elements();
    boolean followed =
        array.tracked
            && elements.size() <= MAX_ELEMENTS
            && elements.stream().filter(element -> !(element instanceof Expr.Int)).count()
                <= MAX_COMPUTED_ELEMENTS;
    List<ZoneEvaluator.Outcome> outcomes =
        listed
            ? evaluator.evaluate(
                state, followed ? elements : List.of(), indexing.feeds(allocation.result()))
            : evaluator.evaluate(state, allocation.lengths().get(0), true);
    for (ZoneEvaluator.Outcome outcome : outcomes) {
      ArrayTransfers.allocate(
          outcome.state(),
          array,
          listed ? Term.of(allocation.elements().size()) : outcome.value(),
          listed ? outcome.values() : List.of());
      if (!followed) {
        outcome.state().forget(array);
      }
    }
    return outcomes.stream()
        .map(ZoneEvaluator.Outcome::state)
        .filter(ContentState::isReachable)
        .toList();
  }
}
