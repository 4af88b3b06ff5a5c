package instdep.analysis.heap;

import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.solver.fixpoint.Component;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** The calls between procedures, as far as the receivers' points-to sets allow them. */
final class CallGraph {
  /** The targets of a call. Calls with the same targets share one, which keeps the graph small. */
  static final class Targets {
    final List<Procedure> procedures;
    private final List<CallSite> calls = new ArrayList<>();

    private Targets(List<Procedure> procedures) {
      this.procedures = procedures;
    }
  }

  private final IdentityHashMap<Stmt.Call, Targets> targets = new IdentityHashMap<>();
  private final Set<Stmt.Call> foreign = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Map<Procedure, List<Targets>> memberships = new HashMap<>();
  private final List<List<Procedure>> components = new ArrayList<>();
  private final Set<Procedure> recursive = new HashSet<>();

  CallGraph(Program program, PointsToAnalysis pointsTo) {
    Map<List<Procedure>, Targets> shared = new LinkedHashMap<>();
    Map<List<Procedure.Id>, List<Procedure>> openTargets = new HashMap<>();
    Map<Object, List<Object>> edges = new LinkedHashMap<>();
    Map<Procedure, Set<Targets>> callees = new HashMap<>();
    for (Dispatch dispatch : pointsTo.dispatches()) {
      Stmt.Call call = dispatch.site.call();
      List<Procedure> procedures = List.copyOf(dispatch.selected);
      if (dispatch.anyReceiver) {
        procedures =
            Stream.concat(
                    openTargets
                        .computeIfAbsent(
                            call.targets(),
                            ids ->
                                ids.stream()
                                    .map(program::procedure)
                                    .filter(pointsTo::isOpen)
                                    .toList())
                        .stream(),
                    procedures.stream().filter(target -> !pointsTo.isOpen(target)))
                .toList();
      }
      Targets group = shared.computeIfAbsent(procedures, Targets::new);
      group.calls.add(dispatch.site);
      targets.put(call, group);
      if (dispatch.foreign) {
        foreign.add(call);
      }
      if (call.origin() != Stmt.Call.Origin.INITIALIZER) {
        callees.computeIfAbsent(dispatch.site.caller(), caller -> new LinkedHashSet<>()).add(group);
      }
    }
    program
        .procedures()
        .forEach(
            procedure ->
                edges.put(procedure, List.copyOf(callees.getOrDefault(procedure, Set.of()))));
    for (Targets group : shared.values()) {
      edges.put(group, List.copyOf(group.procedures));
      group.procedures.forEach(
          target -> memberships.computeIfAbsent(target, p -> new ArrayList<>(1)).add(group));
    }
    for (Component<Object> component :
        Component.inOrder(edges.keySet(), node -> edges.getOrDefault(node, List.of()))) {
      List<Procedure> members =
          component.members().stream()
              .filter(Procedure.class::isInstance)
              .map(Procedure.class::cast)
              .toList();
      if (!members.isEmpty()) {
        components.add(members);
      }
      if (component.cyclic()) {
        recursive.addAll(members);
      }
    }
  }

  Targets targets(Stmt.Call call) {
    return Objects.requireNonNull(targets.get(call), "the call is not in the program");
  }

  boolean callsForeign(Stmt.Call call) {
    return foreign.contains(call);
  }

  Stream<CallSite> callers(Procedure procedure) {
    return memberships.getOrDefault(procedure, List.of()).stream()
        .flatMap(group -> group.calls.stream());
  }

  List<List<Procedure>> components() {
    return Collections.unmodifiableList(components);
  }

  boolean isRecursive(Procedure procedure) {
    return recursive.contains(procedure);
  }
}
