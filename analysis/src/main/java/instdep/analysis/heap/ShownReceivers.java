package instdep.analysis.heap;

import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.derived.CallGraph;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Tells the targets of a call that the sources themselves choose from those that only a client of a
 * library can, by the class of the object that it passes. Nothing is proved from this.
 */
final class ShownReceivers {
  private final Program program;
  private final IdentityHashMap<Stmt.Call, Set<Procedure>> open = new IdentityHashMap<>();

  /** The classes that a run of {@code main}, or of a named root, may make objects of. */
  private final Set<Type> made = new HashSet<>();

  private final Map<Type, Boolean> isMade = new ConcurrentHashMap<>();

  ShownReceivers(Program program, PointsToAnalysis pointsTo, CallGraph calls) {
    this.program = program;
    for (Dispatch dispatch : pointsTo.dispatches()) {
      if (dispatch.hasOutsideReceiver) {
        open.put(dispatch.site.call(), dispatch.shown);
      }
    }
    List<Procedure> starts =
        program.procedures().stream()
            .filter(
                each ->
                    each.name().endsWith(".main")
                        || program.entries().stream().anyMatch(each::isNamed))
            .toList();
    for (Procedure started : calls.reachedFrom(starts, call -> true)) {
      Stmt.walk(
          started.body(),
          statement -> {
            if (statement instanceof Stmt.New object) {
              made.add(object.result().type());
            }
          });
    }
  }

  boolean isUpToClient(Stmt.Call call, Procedure target) {
    Set<Procedure> shown = open.get(call);
    return shown != null && !shown.contains(target) && !isMadeByMain(target.owner());
  }

  boolean isMadeByMain(Type wanted) {
    return isMade.computeIfAbsent(
        wanted,
        owner -> made.stream().anyMatch(type -> program.hierarchy().maybeSubtype(type, owner)));
  }
}
