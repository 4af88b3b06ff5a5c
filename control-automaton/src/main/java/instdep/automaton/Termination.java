package instdep.automaton;

import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.derived.CallGraph;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The termination test: the least set of procedures that have some way to finish, if a conditional
 * may take either branch and a call finishes when a target can. Throwing counts as finishing.
 */
final class Termination {
  private final Set<Procedure.Id> finishing = new HashSet<>();

  /** In the procedure at hand: the blocks that some path leaves by an exit. */
  private final Set<Integer> exited = new HashSet<>();

  /** In the procedure at hand: whether some path returns or throws. */
  private boolean leaves;

  private final Program program;

  private Termination(Program program) {
    this.program = program;
  }

  static List<Procedure> endless(Program program, CallGraph calls) {
    Termination test = new Termination(program);
    Set<Procedure> pending = new LinkedHashSet<>(program.procedures());
    while (!pending.isEmpty()) {
      Procedure procedure = pending.iterator().next();
      pending.remove(procedure);
      if (!test.finishing.contains(procedure.id()) && test.canFinish(procedure)) {
        test.finishing.add(procedure.id());
        pending.addAll(calls.callers(procedure));
      }
    }
    return program.procedures().stream().filter(p -> !test.finishing.contains(p.id())).toList();
  }

  private boolean canFinish(Procedure procedure) {
    exited.clear();
    leaves = false;
    return completes(procedure.body()) || leaves;
  }

  /** Whether the method called has no code of its own, so that its targets may not be all. */
  private boolean isAbstract(Stmt.Call call) {
    return call.targets().stream()
        .map(program::procedure)
        .noneMatch(
            target ->
                target.isStatic()
                    || call.arguments().isEmpty()
                    || program
                        .hierarchy()
                        .maybeSubtype(call.arguments().get(0).type(), target.owner()));
  }

  /** Whether some path reaches the end of the list. */
  private boolean completes(List<Stmt> statements) {
    for (Stmt statement : statements) {
      if (!completes(statement)) {
        return false;
      }
    }
    return true;
  }

  private boolean completes(Stmt statement) {
    if (statement instanceof Stmt.Call call) {
      return call.origin() != Stmt.Call.Origin.WRITTEN
          || call.foreign() != null
          || isAbstract(call)
          || call.targets().stream().anyMatch(finishing::contains);
    }
    if (statement instanceof Stmt.Exit exit) {
      exited.add(exit.block());
    }
    leaves |= statement instanceof Stmt.Return || statement instanceof Stmt.Throw;
    if (statement instanceof Stmt.Try attempt) {
      boolean any = completes(attempt.body());
      for (Stmt.Try.Handler handler : attempt.handlers()) {
        any |= !handler.rethrows() && completes(handler.branch().body());
      }
      return any;
    }
    boolean any = statement instanceof Stmt.Leaf;
    for (List<Stmt> body : statement.bodies()) {
      any |= completes(body);
    }
    return statement instanceof Stmt.Block block
        ? any || exited.contains(block.id())
        : any && !(statement instanceof Stmt.Loop);
  }
}
