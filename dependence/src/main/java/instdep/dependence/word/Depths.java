package instdep.dependence.word;

import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.CallSite;
import instdep.solver.logic.Term;

/** Finds the parameters that count the depth of a recursion. */
public final class Depths {
  private Depths() {}

  /** Whether each call of the procedure by itself adds one, and all others pass zero. */
  public static boolean isDepth(WordAnalyses analyses, Procedure procedure, Var variable) {
    int index = procedure.parameters().indexOf(variable);
    if (index < 0 || !analyses.heap().isRecursive(procedure)) {
      return false;
    }
    boolean starts = false;
    for (CallSite site : analyses.heap().callers(procedure)) {
      Stmt.Call call = site.call();
      if (call.arguments().size() != procedure.parameters().size()) {
        return false;
      }
      WordScope scope =
          WordScope.start(new Applications(analyses, false), site.caller())
              .around(call, WordScope::someIteration);
      boolean own = site.caller().equals(procedure);
      Term expected = own ? scope.valueOf(variable).plus(1) : Term.ZERO;
      if (!scope.term(call.arguments().get(index), call).equals(expected)) {
        return false;
      }
      starts |= !own;
    }
    return starts;
  }
}
