package instdep.analysis.symbolic;

import instdep.analysis.AnalysisBudgets;
import instdep.analysis.heap.Heap;
import instdep.analysis.heap.ModSet;
import instdep.model.Expr;
import instdep.model.Label;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Formula;
import instdep.solver.logic.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Evaluates the statements that have no others inside: loads, stores, allocations and calls. */
final class StatementEvaluator {

  private final SymbolTable table;
  private final LoadResolver loader;
  private final ExpressionEvaluator expressions;
  private final SymbolicState state;
  private final Function<Procedure, ProcedureSummary> outcomes;
  private final Predicate<String> trusted;

  StatementEvaluator(
      SymbolTable table,
      ExpressionEvaluator expressions,
      SymbolicState state,
      Function<Procedure, ProcedureSummary> outcomes,
      Predicate<String> trusted) {
    this.table = table;
    this.loader = new LoadResolver(table);
    this.expressions = expressions;
    this.state = state;
    this.outcomes = outcomes;
    this.trusted = trusted;
  }

  void run(Stmt.Leaf leaf) {
    if (!table.heap().mayRun(leaf)) {
      state.facts = state.facts.and(Formula.FALSE);
    }
    if (leaf instanceof Stmt.Let let) {
      state.bind(let.result(), expressions.assigned(let.result(), let.value()));
    } else if (leaf instanceof Stmt.Load load) {
      AccessPath place = touch(load, load.location(), null).place();
      Value value =
          load.location() instanceof Location.Slice && !place.type().isReference()
              ? null
              : loader.load(place, state.memory);
      state.bind(
          load.result(),
          value != null && (value instanceof Ref) == load.result().type().isReference()
              ? value
              : expressions.unknown(load.result()));
    } else if (leaf instanceof Stmt.Store store) {
      Event.Touch touch = touch(store, store.location(), store.value());
      if (store.location() instanceof Location.Slice slice
          && touch.place() instanceof AccessPath.Element element) {
        state.change(
            new MemoryVersion.Filled(
                new AccessPath.Element(
                    element.base(), expressions.term(slice.from()), element.container()),
                expressions.term(slice.to())),
            store);
      } else {
        state.change(new MemoryVersion.Stored(touch.place(), touch.stored()), store);
      }
    } else if (leaf instanceof Stmt.New allocation) {
      allocate(allocation.result(), List.of());
    } else if (leaf instanceof Stmt.NewArray allocation) {
      newArray(allocation);
    } else if (leaf instanceof Stmt.Call call) {
      call(call);
    } else {
      state.record(leaf, new Event.Other());
      if (leaf instanceof Stmt.Opaque) {
        state.change(
            new MemoryVersion.Clobbered(table.heap().writes(List.<Stmt>of(leaf)), null), leaf);
      }
      Var result = leaf.result();
      if (result != null) {
        state.bind(result, expressions.unknown(result));
      }
    }
  }

  private Event.Touch touch(Stmt.Leaf statement, Location location, @Nullable Expr stored) {
    AccessPath place;
    Formula bounds = Formula.TRUE;
    if (location instanceof Location.Member member) {
      place = new AccessPath.Member(expressions.ref(member.object()), member.field());
    } else if (location instanceof Location.Element element) {
      place =
          new AccessPath.Element(
              expressions.ref(element.container()),
              expressions.term(element.index()),
              element.container().type());
    } else if (location instanceof Location.Slice slice) {
      Term index = table.exact("*", expressions.tick());
      Term to = expressions.term(slice.to());
      bounds =
          Formula.and(
              Formula.le(expressions.term(slice.from()), index),
              to.equals(Term.of(Integer.MAX_VALUE)) ? Formula.TRUE : Formula.lt(index, to));
      place =
          new AccessPath.Element(
              expressions.ref(slice.container()), index, slice.container().type());
    } else {
      place = new AccessPath.Static(((Location.Static) location).field());
    }
    Event.Touch touch =
        new Event.Touch(
            place, stored == null ? null : expressions.value(stored, place.type()), bounds);
    state.record(statement, touch);
    if (place instanceof AccessPath.Element element
        && !place.mayBeViewed()
        && place.birth() == 0
        && !element.index().isConstant()) {
      state.facts =
          state.facts.andIncidentally(
              Formula.and(
                  Formula.le(Term.ZERO, element.index()),
                  Formula.lt(element.index(), table.length(element.base()))));
    }
    return touch;
  }

  private Ref allocate(Var variable, List<Term> lengths) {
    Ref fresh =
        table.reference(
            new Ref.Fresh(Ref.Fresh.Count.ONE, lengths),
            withoutBody(variable.displayName()),
            variable.type(),
            table.heap().pointsToSet(variable),
            expressions.tick());
    state.bind(variable, fresh);
    return fresh;
  }

  /** An allocation's text up to its initializer or class body. */
  private static String withoutBody(String text) {
    int brace = text.indexOf('{');
    return brace <= 0 ? text : text.substring(0, brace).strip();
  }

  private void newArray(Stmt.NewArray allocation) {
    List<Expr> elements = allocation.elements();
    List<Term> lengths =
        allocation.lengths().isEmpty()
            ? List.of(Term.of(elements.size()))
            : allocation.lengths().stream().map(expressions::term).toList();
    state.facts = state.facts.andIncidentally(Formula.le(Term.ZERO, lengths.get(0)));
    Ref array = allocate(allocation.result(), lengths);
    for (int i = 0; i < elements.size(); i++) {
      AccessPath place = new AccessPath.Element(array, Term.of(i), array.type());
      if (place.type().isReference() || elements.size() <= AnalysisBudgets.KNOWN_ELEMENTS) {
        Value value = expressions.value(elements.get(i), place.type());
        if (value instanceof Ref reference && !reference.pointsToSet().isEmpty()) {
          state.record(allocation, new Event.Touch(place, value, Formula.TRUE));
        }
        boolean known = elements.size() <= AnalysisBudgets.KNOWN_ELEMENTS;
        if (known || i == 0) {
          state.change(
              known
                  ? new MemoryVersion.Stored(place, value)
                  : new MemoryVersion.Filled((AccessPath.Element) place, lengths.get(0)),
              allocation);
        }
      }
    }
  }

  private void call(Stmt.Call call) {
    Heap heap = table.heap();
    List<Procedure> targets = heap.targets(call);
    String foreign = heap.callsForeign(call) ? call.foreign() : null;
    List<Value> arguments = new ArrayList<>();
    for (Expr argument : call.arguments()) {
      int index = arguments.size();
      boolean feedsIndex =
          targets.stream().anyMatch(target -> outcomes.apply(target).indexParameters().test(index));
      arguments.add(
          argument.type().isIntegral() && !feedsIndex
              ? new Value.Scalar(expressions.exact(argument))
              : expressions.value(argument));
    }
    Event event = state.record(call, new Event.Invoke(call, targets, foreign, arguments));
    MemoryVersion before = state.memory;

    boolean constructs =
        targets.size() == 1
            && (targets.get(0).kind() == Procedure.Kind.CONSTRUCTOR
                || targets.get(0).kind() == Procedure.Kind.INSTANCE_INITIALIZER);
    // The callee's objects are born with this change, so loads from them stop at it.
    int time = event.time();
    if (targets.size() != 1 || foreign != null || !outcomes.apply(targets.get(0)).storesOnly()) {
      state.memory =
          state.memory.then(
              time,
              new MemoryVersion.Clobbered(
                  conservative(heap.writes(call), call),
                  constructs && arguments.get(0) instanceof Ref self ? self : null),
              call);
    }
    CallResult result =
        new CallResult(table, expressions, call, targets.size() == 1 && foreign == null, time);
    for (Procedure target : targets) {
      result.add(outcomes.apply(target), new Instantiation(table, loader, arguments, before, time));
    }
    state.facts = state.facts.and(result.ensures());
    result.stores().forEach(store -> state.change(store, call));
    Var variable = call.result();
    if (variable != null) {
      state.bind(
          variable,
          foreign != null || targets.isEmpty()
              ? expressions.unknown(variable)
              : result.value(variable));
    }
  }

  /** The writes, or everything if a callback that is not trusted may run. */
  ModSet conservative(ModSet writes, Stmt at) {
    return writes.callbacks().stream().allMatch(trusted)
        ? writes
        : table
            .heap()
            .writes(
                List.<Stmt>of(
                    new Stmt.Opaque(
                        new Label("callback", at.span()),
                        null,
                        List.of(),
                        "a callback",
                        at.span())));
  }
}
