package instdep.frontend.lowering;

import instdep.frontend.effects.Effect;
import instdep.frontend.effects.Emitter;
import instdep.frontend.effects.Operand;
import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Type;
import instdep.model.Var;
import java.util.List;

/** {@code Object.clone} on an object of one source class: a new one with the same field values. */
record Cloning(Type.Named type, List<Field> fields) implements Effect {
  @Override
  public boolean isCallback() {
    return false;
  }

  @Override
  public boolean isInheritable() {
    return true;
  }

  @Override
  public Expr expand(List<Operand> operands, Type result, Emitter out) {
    Var copy = out.allocate(type);
    for (Field field : fields) {
      out.store(
          new Location.Member(copy, field),
          out.load(new Location.Member(operands.get(0).value(), field), field.type()));
    }
    return copy;
  }
}
