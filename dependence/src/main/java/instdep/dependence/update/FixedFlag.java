package instdep.dependence.update;

import instdep.model.Expr;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A value for a boolean local that a loop tests and does not assign. */
record FixedFlag(Var flag, boolean value) {
  /** Such locals of a loop. */
  static Set<Var> in(Stmt.Loop loop, Outline outline) {
    Set<Var> flags = new LinkedHashSet<>();
    Stmt.walk(
        loop.body(),
        statement -> {
          for (Expr operand : statement.operands()) {
            operand.forEachVar(
                variable -> {
                  if (variable.type() == Type.Primitive.BOOLEAN && !variable.isTemporary()) {
                    Stmt binder = outline.defUse.binder(variable);
                    if (binder == null || !outline.contains(loop, binder)) {
                      flags.add(variable);
                    }
                  }
                });
          }
        });
    return flags;
  }

  /** The outcome of a test on the flag alone; null for any other. */
  @Nullable Boolean decides(Expr test) {
    if (test instanceof Expr.Unary not && not.op() == Expr.Unary.Op.NOT) {
      Boolean inner = decides(not.operand());
      return inner == null ? null : !inner;
    }
    return test.equals(flag) ? value : null;
  }

  /** The statements of a loop that the value rules out, but not those nested in them. */
  List<Stmt> rulesOut(Stmt.Loop loop) {
    List<Stmt> dead = new ArrayList<>();
    Stmt.walk(
        loop.body(),
        statement -> {
          if (statement instanceof Stmt.If test) {
            Boolean outcome = decides(test.condition());
            if (outcome != null) {
              dead.addAll((outcome ? test.whenFalse() : test.whenTrue()).body());
            }
          }
        });
    return dead;
  }
}
