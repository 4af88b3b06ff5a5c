package instdep.analysis.heap;

import instdep.analysis.AnalysisBudgets;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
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
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Andersen's inclusion-based analysis, with one pointer for each field and calls resolved as their
 * receivers become known. Read-only once constructed.
 */
final class PointsToAnalysis {

  private final Program program;
  private final Propagation flow = new Propagation(this::escaped);
  private final PointerGraph graph;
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
  private boolean outsideCodeRuns;

  PointsToAnalysis(Program program, Function<Procedure, DefUse> definitions) {
    this.program = program;
    this.graph = new PointerGraph(flow, definitions);
    Set<Procedure.Id> named = new HashSet<>();
    program.procedures().forEach(procedure -> index(procedure, named));
    // Outside code can start a lambda only once it has the closure.
    openAll(
        procedure ->
            program.isRoot(procedure)
                && (procedure.kind() != Procedure.Kind.LAMBDA || !program.entries().isEmpty()));
    openCallbacks();
    reachedFromRoots = program.entries().isEmpty() ? Set.of() : Set.copyOf(reached);
    openAll(procedure -> !reached.contains(procedure) && !named.contains(procedure.id()));
    openAll(procedure -> !reached.contains(procedure));
    graph.finish();
    reachHandedOut();
  }

  PointsToSet pointsToSet(Expr value) {
    return graph.pointsToSet(value);
  }

  PointsToSet contents(Field field) {
    return graph.contents(field);
  }

  /** Whether only the sources store into the field. */
  boolean isClosed(Field field) {
    return graph.isClosed(field);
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
    return graph.allocationSites(type);
  }

  List<Dispatch> dispatches() {
    return dispatches;
  }

  boolean isOpen(Procedure procedure) {
    return open.contains(procedure);
  }

  /** False only if the user named the roots, and none of them leads to the procedure. */
  boolean isReachedFromRoots(Procedure procedure) {
    return program.entries().isEmpty() || reachedFromRoots.contains(procedure);
  }

  private void index(Procedure procedure, Set<Procedure.Id> named) {
    if (procedure.kind() == Procedure.Kind.LAMBDA) {
      lambdas.computeIfAbsent(procedure.owner(), owner -> new ArrayList<>()).add(procedure);
    }
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Store store) {
            Optional.ofNullable(Locations.field(store.location())).ifPresent(graph::noteAssigned);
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
    procedure.parameters().forEach(parameter -> graph.bind(parameter, graph.outside));
    flow.expose(graph.result(procedure));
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
    graph.constrain(procedure, statement);
    if (statement instanceof Stmt.Call call) {
      call(new Dispatch(new CallSite(procedure, call)));
    } else if (statement instanceof Stmt.Opaque opaque) {
      opaque(opaque);
    }
  }

  private void opaque(Stmt.Opaque opaque) {
    if (opaque.receivers() == Stmt.Opaque.Receivers.ANY) {
      graph.runOutside(opaque);
      outsideCodeRuns = true;
      return;
    }
    unreached.add(opaque);
    flow.forEach(
        graph.pointer(opaque.operands().get(0)),
        site -> {
          boolean arrives =
              site.equals(AllocationSite.OUTSIDE)
                  ? opaque.receivers() == Stmt.Opaque.Receivers.OF_SOURCES
                  : program.hierarchy().isDeclared(site.type);
          if (arrives && unreached.remove(opaque)) {
            graph.runOutside(opaque);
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

  private void call(Dispatch dispatch) {
    dispatches.add(dispatch);
    Stmt.Call call = dispatch.site.call();
    if (!call.virtual()) {
      call.targets().forEach(id -> link(dispatch, program.procedure(id), null));
      callForeign(dispatch);
      return;
    }
    flow.forEach(
        graph.pointer(call.arguments().get(0)),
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
      // The receivers that the sources make select their own targets, and need not escape.
      call.arguments().stream().skip(1).forEach(graph::expose);
      graph.bind(call.result(), graph.outside);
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
      flow.add(graph.pointer(target.parameters().get(0)), receiver);
    }
    if (!dispatch.selected.add(target)) {
      return;
    }
    reach(target);
    for (int i = receiver == null ? 0 : 1; i < target.parameters().size(); i++) {
      if (target.parameters().get(i).type().isReference()) {
        graph.bind(target.parameters().get(i), graph.pointer(call.arguments().get(i)));
      }
    }
    graph.bind(
        call.result(), target.returnType().isReference() ? graph.result(target) : graph.outside);
  }

  private void callForeign(Dispatch dispatch) {
    if (dispatch.site.call().foreign() != null && !dispatch.foreign) {
      dispatch.foreign = true;
      outsideCodeRuns = true;
      graph.runOutside(dispatch.site.call());
    }
  }
}
