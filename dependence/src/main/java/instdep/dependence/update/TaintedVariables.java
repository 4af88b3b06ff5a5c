package instdep.dependence.update;

import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The variables that a {@link RunningValue} has been seen to reach, and what each holds of it. */
final class TaintedVariables {
  /** Its updated versions, with the operators that lead to each. */
  final Map<Var, Candidates> carried = new HashMap<>();

  /** The versions of its companions, each with the loop's variable. */
  final Map<Var, Var> following = new HashMap<>();

  /** Other values that are computed from it, with their definitions. */
  final Map<Var, Expr> derived = new HashMap<>();

  private final DefUse defUse;

  TaintedVariables(DefUse defUse) {
    this.defUse = defUse;
  }

  boolean taints(Expr value) {
    return value instanceof Var variable
        ? carried.containsKey(variable)
            || following.containsKey(variable)
            || derived.containsKey(variable)
        : value.operands().stream().anyMatch(this::taints);
  }

  /**
   * The operators that lead from the first value to the variable's; none if it does not carry it.
   */
  Candidates carried(Var variable) {
    return carried.getOrDefault(variable, Candidates.NONE);
  }

  @Nullable Var companion(Var variable) {
    return following.get(variable);
  }

  /** The definition of a variable that is computed from the running value, but is no update. */
  @Nullable Expr derivation(Var variable) {
    return derived.get(variable);
  }

  /** The variable that one is a plain copy of. */
  Var original(Var variable) {
    return defUse.binder(variable) instanceof Stmt.Let let
            && Widths.withoutWidening(let.value()) instanceof Var copied
            && carried.containsKey(copied)
        ? original(copied)
        : variable;
  }

  /** The one version of the running value that a test rests on. */
  Var root(Expr test) {
    Set<Var> roots = new LinkedHashSet<>();
    Set<Var> seen = new HashSet<>();
    List<Expr> open = new ArrayList<>(List.of(test));
    while (!open.isEmpty()) {
      open.remove(open.size() - 1)
          .forEachVar(
              variable -> {
                if (carried.containsKey(variable)) {
                  roots.add(original(variable));
                } else if (derived.containsKey(variable) && seen.add(variable)) {
                  open.add(derived.get(variable));
                }
              });
    }
    SampleRun.require(roots.size() == 1);
    return roots.iterator().next();
  }
}
