package instdep.analysis.heap;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import instdep.model.derived.CallSite;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Andersen's inclusion-based analysis, with one pointer for each field and calls resolved as their
 * receivers become known. Read-only once constructed.
 */
final class PointsToAnalysis {

  private final Program program;
  private final Function<Procedure, DefUse> definitions;
  private final Propagation flow = new Propagation(this::escaped);
  private final Pointer outside = new Pointer();
  private final IdentityHashMap<Var, Pointer> variables = new IdentityHashMap<>();
  private final Map<Field, Pointer> fields = new HashMap<>();
  private final Map<Procedure, Pointer> results = new HashMap<>();
  private final IdentityHashMap<Var, PointsToSet> pointsToSet = new IdentityHashMap<>();
  private final Set<Field> assigned = new HashSet<>();
  private final List<Dispatch> dispatches = new ArrayList<>();
  private final Set<Procedure> reached = new HashSet<>();
  private final Set<Procedure> open = new HashSet<>();
  private final Set<Procedure> reachedFromRoots;
  private final Set<List<Procedure.Id>> openedLists = new HashSet<>();
  private final Map<Type, List<Procedure>> lambdas = new HashMap<>();

  /** For a lambda that has not escaped, the calls on outside receivers that would then reach it. */
  private final Map<Procedure, List<Dispatch>> awaitingEscape = new HashMap<>();

  /** The inherited library code that no object of a class of the sources has reached so far. */
  private final Set<Stmt.Opaque> unreached = Collections.newSetFromMap(new IdentityHashMap<>());

  private final Set<Type> escapedTypes = new LinkedHashSet<>();
  private final Map<Type, Integer> allocations = new HashMap<>();
  private boolean outsideCodeRuns;
  private int siteCount;

  PointsToAnalysis(Program program, Function<Procedure, DefUse> definitions) {
    this.program = program;
    this.definitions = definitions;
    flow.add(outside, AllocationSite.OUTSIDE);
    Set<Procedure.Id> named = new HashSet<>();
    program.procedures().forEach(procedure -> index(procedure, named));
    // Outside code can start a lambda only once it has the closure.
    openAll(
        procedure ->
            program.isRoot(procedure)
                && (procedure.kind() != Procedure.Kind.LAMBDA || !program.entries().isEmpty()));
    openCallbacks();
    reachedFromRoots = Set.copyOf(program.entries().isEmpty() ? program.procedures() : reached);
    openAll(procedure -> !reached.contains(procedure) && !named.contains(procedure.id()));
    openAll(procedure -> !reached.contains(procedure));
    flow.finish();
    variables.forEach((variable, pointer) -> pointsToSet.put(variable, pointer.pointsToSet()));
    variables.clear();
    reachHandedOut();
  }

  PointsToSet pointsToSet(Expr value) {
    PointsToSet all = PointsToSet.NONE;
    if (value.type().isReference()) {
      for (Expr alternative : DefUse.alternatives(value)) {
        all =
            all.union(
                alternative instanceof Var variable
                    ? pointsToSet.getOrDefault(variable, PointsToSet.NONE)
                    : PointsToSet.OUTSIDE);
      }
    }
    return all;
  }

  PointsToSet contents(Field field) {
    if (!field.type().isReference()) {
      return PointsToSet.NONE;
    }
    if (field.equals(Field.SOURCE)) {
      return PointsToSet.ALL;
    }
    Pointer pointer = fields.get(field);
    return pointer == null ? PointsToSet.OUTSIDE : pointer.pointsToSet();
  }

  /** Whether only the sources store into the field. */
  boolean isClosed(Field field) {
    // A field that the sources never assign is a library's, or is set by native code.
    return (field.isPrivate() || field.isFinal())
        && assigned.contains(field)
        && !field.equals(Field.SOURCE);
  }

  /** Whether some receiver leads to the code, or it needs none. */
  boolean mayRun(Stmt.Opaque opaque) {
    return !unreached.contains(opaque);
  }

  /** The classes of the objects that the sources make and outside code may get hold of. */
  Set<Type> escapedTypes() {
    return escapedTypes;
  }

  int allocationSites(Type type) {
    return allocations.getOrDefault(type, 0);
  }

  List<Dispatch> dispatches() {
    return dispatches;
  }

  boolean isOpen(Procedure procedure) {
    return open.contains(procedure);
  }

  /** False only if the user named the roots, and none of them leads to the procedure. */
  boolean isReachedFromRoots(Procedure procedure) {
    return reachedFromRoots.contains(procedure);
  }

  private void index(Procedure procedure, Set<Procedure.Id> named) {
    if (procedure.kind() == Procedure.Kind.LAMBDA) {
      lambdas.computeIfAbsent(procedure.owner(), owner -> new ArrayList<>()).add(procedure);
    }
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Store store) {
            Optional.ofNullable(Locations.field(store.location())).ifPresent(assigned::add);
          } else if (statement instanceof Stmt.Call call
              && call.targets().size() <= AnalysisBudgets.LINKED_TARGETS) {
            named.addAll(call.targets());
          }
        });
  }

  private void openAll(Predicate<Procedure> test) {
    program.procedures().stream().filter(test).toList().forEach(this::open);
    flow.run();
  }

  /** With named roots, outside code that they call may call back on the objects that it gets. */
  private void openCallbacks() {
    Set<Type> done = new HashSet<>();
    while (outsideCodeRuns && !program.entries().isEmpty() && done.size() < escapedTypes.size()) {
      List<Type> types =
          escapedTypes.stream().filter(done::add).filter(program.hierarchy()::isDeclared).toList();
      openAll(
          p ->
              p.kind() == Procedure.Kind.METHOD
                  && !p.isStatic()
                  && !p.isPrivate()
                  && types.stream()
                      .anyMatch(type -> program.hierarchy().maybeSubtype(type, p.owner())));
    }
  }

  private void escaped(AllocationSite site) {
    if (escapedTypes.add(site.type)) {
      lambdas.getOrDefault(site.type, List.of()).forEach(this::open);
    }
  }

  private void open(Procedure procedure) {
    if (!open.add(procedure)) {
      return;
    }
    reach(procedure);
    procedure.parameters().forEach(parameter -> bind(parameter, outside));
    flow.expose(result(procedure));
    awaitingEscape
        .getOrDefault(procedure, List.of())
        .forEach(call -> link(call, procedure, AllocationSite.OUTSIDE));
  }

  private void reach(Procedure procedure) {
    if (reached.add(procedure)) {
      flow.later(() -> Stmt.walk(procedure.body(), statement -> constrain(procedure, statement)));
    }
  }

  private void constrain(Procedure procedure, Stmt statement) {
    statement.operands().forEach(this::exposeUnknownOperands);
    if (statement instanceof Stmt.Let let) {
      copy(procedure, let.result());
    } else if (statement instanceof Stmt.Block block) {
      block.results().forEach(result -> copy(procedure, result));
    } else if (statement instanceof Stmt.Loop loop) {
      loop.parameters().forEach(parameter -> copy(procedure, parameter.variable()));
    } else if (statement instanceof Stmt.Try attempt) {
      attempt.merges().forEach(merge -> copy(procedure, merge.variable()));
      attempt.handlers().forEach(handler -> bind(handler.exception(), outside));
    } else if (statement instanceof Stmt.Load load && load.result().type().isReference()) {
      forEachSlot(
          load.location(), slot -> bind(load.result(), slot), () -> bind(load.result(), outside));
    } else if (statement instanceof Stmt.Store store && store.value().type().isReference()) {
      Pointer value = pointer(store.value());
      forEachSlot(store.location(), slot -> flow.connect(value, slot), () -> flow.expose(value));
    } else if (statement instanceof Stmt.New allocation) {
      allocations.merge(allocation.result().type(), 1, Integer::sum);
      flow.add(
          pointer(allocation.result()),
          new AllocationSite(
              siteCount++, allocation.result().type(), OptionalLong.empty(), allocation.span()));
    } else if (statement instanceof Stmt.NewArray allocation) {
      allocate(procedure, allocation);
    } else if (statement instanceof Stmt.Call call) {
      call(new Dispatch(new CallSite(procedure, call)));
    } else if (statement instanceof Stmt.Opaque opaque) {
      opaque(opaque);
    } else if (statement instanceof Stmt.Return exit && procedure.returnType().isReference()) {
      exit.operands().forEach(value -> flow.connect(pointer(value), result(procedure)));
    } else if (statement instanceof Stmt.Throw thrown) {
      expose(thrown.exception());
    }
  }

  private void opaque(Stmt.Opaque opaque) {
    if (opaque.receivers() == Stmt.Opaque.Receivers.ANY) {
      runOutside(opaque);
      outsideCodeRuns = true;
      return;
    }
    unreached.add(opaque);
    flow.forEach(
        pointer(opaque.operands().get(0)),
        site -> {
          boolean arrives =
              site.equals(AllocationSite.OUTSIDE)
                  ? opaque.receivers() == Stmt.Opaque.Receivers.OF_SOURCES
                  : program.hierarchy().isDeclared(site.type);
          if (arrives && unreached.remove(opaque)) {
            runOutside(opaque);
            outsideCodeRuns = true;
          }
        });
  }

  /**
   * An object that the sources give to outside code may come back as an outside one, unless many
   * do.
   */
  private void reachHandedOut() {
    List<Type> declared = escapedTypes.stream().filter(program.hierarchy()::isDeclared).toList();
    Map<Type, Long> counts = new HashMap<>();
    unreached.removeIf(
        opaque -> {
          Expr receiver = opaque.operands().get(0);
          long count =
              counts.computeIfAbsent(
                  receiver.type(),
                  wanted ->
                      declared.stream()
                          .filter(type -> program.hierarchy().maybeSubtype(type, wanted))
                          .count());
          return pointsToSet(receiver).isOutside()
              && count > 0
              && count <= AnalysisBudgets.LINKED_TARGETS;
        });
  }

  private void exposeUnknownOperands(Expr value) {
    if (value instanceof Expr.Unknown
        && value.type().isReference()
        && !value.type().equals(Type.STRING)) {
      value.operands().forEach(this::expose);
    }
    value.operands().forEach(this::exposeUnknownOperands);
  }

  private void copy(Procedure procedure, Var variable) {
    if (variable.type().isReference()) {
      definitions
          .apply(procedure)
          .copies(variable)
          .forEach(copy -> bind(variable, pointer(copy.value())));
    }
  }

  /**
   * Visits the slots that a location may be; {@code otherwise} runs if an outside object has it.
   */
  private void forEachSlot(Location location, Consumer<Pointer> action, Runnable otherwise) {
    Field field = Locations.field(location);
    if (field != null && !field.equals(Field.SOURCE)) {
      action.accept(slot(field));
      return;
    }
    flow.forEach(
        pointer(location.operands().get(0)),
        site -> {
          if (site.equals(AllocationSite.OUTSIDE)) {
            otherwise.run();
          } else {
            action.accept(field == null ? site.elements : site.source);
          }
        });
  }

  private Pointer slot(Field field) {
    Pointer slot = fields.get(field);
    if (slot == null) {
      slot = new Pointer();
      fields.put(field, slot);
      if (!isClosed(field)) {
        flow.add(slot, AllocationSite.OUTSIDE);
      }
      if (!field.isPrivate()) {
        flow.expose(slot);
      }
    }
    return slot;
  }

  private void allocate(Procedure procedure, Stmt.NewArray allocation) {
    Pointer holder = pointer(allocation.result());
    Type type = allocation.result().type();
    List<Expr> lengths =
        allocation.lengths().isEmpty()
            ? List.of(Expr.Int.of(allocation.elements().size()))
            : allocation.lengths();
    for (Expr length : lengths) {
      OptionalLong constant =
          definitions.apply(procedure).resolve(length) instanceof Expr.Int value
              ? OptionalLong.of(value.value())
              : OptionalLong.empty();
      AllocationSite site = new AllocationSite(siteCount++, type, constant, allocation.span());
      flow.add(holder, site);
      holder = site.elements;
      type = type instanceof Type.Array array ? array.element() : type;
    }
    if (type.isReference()) {
      for (Expr element : allocation.elements()) {
        flow.connect(pointer(element), holder);
      }
    }
  }

  private void call(Dispatch dispatch) {
    dispatches.add(dispatch);
    Stmt.Call call = dispatch.site.call();
    if (!call.virtual()) {
      call.targets().forEach(id -> link(dispatch, program.procedure(id), null));
      callForeign(dispatch);
      return;
    }
    flow.forEach(
        pointer(call.arguments().get(0)),
        receiver -> {
          if (receiver.equals(AllocationSite.OUTSIDE)) {
            dispatchOutside(dispatch);
          } else {
            dispatch(dispatch, receiver);
          }
        });
  }

  private void dispatch(Dispatch dispatch, AllocationSite receiver) {
    List<Procedure> targets =
        dispatch.site.call().targets().stream().map(program::procedure).toList();
    List<Procedure> selected =
        targets.stream().filter(target -> target.owner().equals(receiver.type)).toList();
    if (selected.isEmpty()) {
      dispatch.inherits = true;
      if (!dispatch.site.call().overrides()) {
        callForeign(dispatch);
      }
      selected =
          targets.stream()
              .filter(
                  target ->
                      target.kind() != Procedure.Kind.LAMBDA
                          && program.hierarchy().maybeSubtype(receiver.type, target.owner()))
              .toList();
    }
    dispatch.shown.addAll(selected);
    selected.forEach(target -> link(dispatch, target, receiver));
  }

  private void dispatchOutside(Dispatch dispatch) {
    Stmt.Call call = dispatch.site.call();
    dispatch.inherits = true;
    dispatch.hasOutsideReceiver = true;
    callForeign(dispatch);
    if (call.targets().size() > AnalysisBudgets.LINKED_TARGETS || dispatch.isQuery()) {
      dispatch.anyReceiver = true;
      runOutside(call);
      if (openedLists.add(call.targets())) {
        call.targets().stream()
            .map(program::procedure)
            .filter(target -> target.kind() != Procedure.Kind.LAMBDA)
            .forEach(this::open);
      }
      return;
    }
    for (Procedure.Id id : call.targets()) {
      Procedure target = program.procedure(id);
      if (target.kind() == Procedure.Kind.LAMBDA && !open.contains(target)) {
        awaitingEscape.computeIfAbsent(target, lambda -> new ArrayList<>()).add(dispatch);
      } else {
        link(dispatch, target, AllocationSite.OUTSIDE);
      }
    }
  }

  /**
   * Passes arguments and result; a virtual call passes only the receiver that selects the target.
   */
  private void link(Dispatch dispatch, Procedure target, @Nullable AllocationSite receiver) {
    Stmt.Call call = dispatch.site.call();
    if (receiver != null) {
      flow.add(pointer(target.parameters().get(0)), receiver);
    }
    if (!dispatch.selected.add(target)) {
      return;
    }
    reach(target);
    for (int i = receiver == null ? 0 : 1; i < target.parameters().size(); i++) {
      if (target.parameters().get(i).type().isReference()) {
        bind(target.parameters().get(i), pointer(call.arguments().get(i)));
      }
    }
    bind(call.result(), target.returnType().isReference() ? result(target) : outside);
  }

  private void callForeign(Dispatch dispatch) {
    if (dispatch.site.call().foreign() != null && !dispatch.foreign) {
      dispatch.foreign = true;
      outsideCodeRuns = true;
      runOutside(dispatch.site.call());
    }
  }

  private void runOutside(Stmt.Leaf statement) {
    statement.operands().forEach(this::expose);
    bind(statement.result(), outside);
  }

  private void expose(Expr value) {
    if (value.type().isReference()) {
      flow.expose(pointer(value));
    }
  }

  private void bind(@Nullable Var variable, Pointer value) {
    if (variable != null && variable.type().isReference()) {
      flow.connect(value, pointer(variable));
    }
  }

  private Pointer result(Procedure procedure) {
    return results.computeIfAbsent(procedure, p -> new Pointer());
  }

  private Pointer pointer(Expr value) {
    if (value instanceof Var variable && variable.type().isReference()) {
      return variables.computeIfAbsent(variable, v -> new Pointer());
    }
    List<Expr> alternatives = DefUse.alternatives(value);
    if (alternatives.size() == 1) {
      Expr only = alternatives.get(0);
      return only instanceof Var && only.type().isReference() ? pointer(only) : outside;
    }
    Pointer merged = new Pointer();
    alternatives.forEach(alternative -> flow.connect(pointer(alternative), merged));
    return merged;
  }
}
