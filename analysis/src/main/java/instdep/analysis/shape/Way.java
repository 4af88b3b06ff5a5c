package instdep.analysis.shape;

import instdep.analysis.symbolic.AccessPath;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.List;

/** The loads of fields and elements by which a procedure gets a value from another. */
record Way(Expr start, List<Field> steps) {
  /** The longest way to a value. It leads through no static field, and no state of a library. */
  static Way to(Expr value, DefUse local) {
    List<Field> steps = new ArrayList<>();
    Expr at = local.resolve(value);
    while (local.binder(at) instanceof Stmt.Load load
        && !(load.location() instanceof Location.Static)) {
      Field step = load.location() instanceof Location.Member m ? m.field() : AccessPath.ELEMENT;
      if (step.isHidden() && !step.equals(AccessPath.ELEMENT)) {
        break;
      }
      steps.add(0, step);
      at = local.resolve(load.location().operands().get(0));
    }
    return new Way(at, steps);
  }
}
