package instdep.analysis.heap;

import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.derived.CallGraph;
import instdep.solver.fixpoint.Component;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The strongly connected components of a call graph's ordinary calls, callees first. */
final class CallCycles {
  private final List<List<Procedure>> components = new ArrayList<>();
  private final Set<Procedure> recursive = new HashSet<>();

  CallCycles(Program program, CallGraph calls) {
    Map<Object, List<Object>> edges = new LinkedHashMap<>();
    for (Procedure procedure : program.procedures()) {
      edges.put(
          procedure,
          calls
              .callsIn(procedure)
              .filter(CallGraph::isOrdinary)
              .<Object>map(calls::group)
              .distinct()
              .toList());
    }
    calls.groups().forEach(group -> edges.put(group, List.copyOf(group.procedures())));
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

  List<List<Procedure>> components() {
    return Collections.unmodifiableList(components);
  }

  boolean isRecursive(Procedure procedure) {
    return recursive.contains(procedure);
  }
}
