package instdep.automaton;

import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Who calls whom, and what the roots reach. */
final class CallGraph {
  private final Map<Procedure.Id, List<Procedure>> callers = new HashMap<>();
  private final Set<Procedure.Id> reached = new HashSet<>();

  CallGraph(Program program) {
    Map<Procedure.Id, Set<Procedure.Id>> callees = new HashMap<>();
    Deque<Procedure.Id> pending = new ArrayDeque<>();
    for (Procedure procedure : program.procedures()) {
      Set<Procedure.Id> targets = new HashSet<>();
      Stmt.walk(
          procedure.body(),
          statement -> {
            if (statement instanceof Stmt.Call call) {
              targets.addAll(call.targets());
            }
          });
      callees.put(procedure.id(), targets);
      for (Procedure.Id target : targets) {
        callers.computeIfAbsent(target, key -> new ArrayList<>()).add(procedure);
      }
      if (program.isRoot(procedure)) {
        reached.add(procedure.id());
        pending.add(procedure.id());
      }
    }
    while (!pending.isEmpty()) {
      for (Procedure.Id target : callees.getOrDefault(pending.remove(), Set.of())) {
        if (reached.add(target)) {
          pending.add(target);
        }
      }
    }
  }

  /** The procedures that call it, in the order of the program. */
  List<Procedure> callers(Procedure procedure) {
    return callers.getOrDefault(procedure.id(), List.of());
  }

  boolean isReached(Procedure procedure) {
    return reached.contains(procedure.id());
  }
}
