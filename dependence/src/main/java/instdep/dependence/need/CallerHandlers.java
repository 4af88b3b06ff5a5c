package instdep.dependence.need;

import instdep.analysis.symbolic.CallingContexts;
import instdep.analysis.symbolic.ProgramPoint;
import instdep.dependence.context.ProgramAnalyses;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.derived.ThrownExceptions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The {@code catch} and {@code finally} clauses around the calls that lead to a procedure. */
final class CallerHandlers {
  /** Beyond so many callers, one is taken to catch everything. */
  private static final int MAX_CALLERS = 200;

  private static final Type EVERYTHING = new Type.Named("java.lang.Throwable");

  private final ProgramAnalyses analyses;
  private final Set<Type> handled = new HashSet<>();

  CallerHandlers(ProgramAnalyses analyses, Procedure procedure) {
    this.analyses = analyses;
    List<Procedure> above = new ArrayList<>(List.of(procedure));
    Set<Procedure> seen = new HashSet<>(above);
    for (int i = 0; i < above.size(); i++) {
      List<CallingContexts.Caller> callers =
          i > MAX_CALLERS ? null : analyses.contexts().callers(above.get(i));
      if (callers == null) {
        handled.add(EVERYTHING);
        return;
      }
      for (CallingContexts.Caller caller : callers) {
        note(caller.event().point());
        if (seen.add(caller.trace().procedure())) {
          above.add(caller.trace().procedure());
        }
      }
    }
  }

  private void note(ProgramPoint call) {
    call.handled().forEach(type -> handled.add(type.equals(Type.OBJECT) ? EVERYTHING : type));
    if (call.unwinds()) {
      handled.add(EVERYTHING);
    }
  }

  boolean exist() {
    return !handled.isEmpty();
  }

  /** Whether one of them is {@linkplain ThrownExceptions#isMeant meant} for the loop's work. */
  boolean expectFailureOf(Stmt.Loop loop) {
    if (handled.isEmpty()) {
      return false;
    }
    ThrownExceptions thrown =
        new ThrownExceptions(
            analyses.heap().calls().reachedCode(loop.body()), analyses.program().hierarchy());
    return handled.stream().anyMatch(type -> thrown.isMeant(type, true));
  }
}
