package instdep.dependence.counting;

import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import instdep.solver.logic.Term;
import instdep.transducers.Linear;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One side of a pair of accesses: a call that reaches an access at some depth.
 *
 * @param arguments the values of the call's integer arguments, the receiver first; null where
 *     unknown
 * @param access the load or store
 * @param subscriptInAccess an expression of that statement
 * @param subscript what stands for its value there
 */
public record CallAccess(
    Stmt.Call call,
    List<@Nullable Term> arguments,
    Stmt.Leaf access,
    Expr subscriptInAccess,
    Term subscript) {
  /** The value of a sum of a target's parameters; null if one of them is unknown. */
  @Nullable Term valueOf(Procedure target, Linear parameters) {
    Term sum = Term.of(parameters.constant());
    for (Map.Entry<Var, Long> term : parameters.terms().entrySet()) {
      int index = target.parameters().indexOf(term.getKey());
      Term argument =
          index >= 0 && arguments.size() == target.parameters().size()
              ? arguments.get(index)
              : null;
      if (argument == null) {
        return null;
      }
      sum = sum.plusMultiple(argument, term.getValue());
    }
    return sum;
  }
}
