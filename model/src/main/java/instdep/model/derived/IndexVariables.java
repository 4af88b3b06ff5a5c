package instdep.model.derived;

import instdep.model.Expr;
import instdep.model.Field;
import instdep.model.Location;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The variables of a procedure that its {@link IndexFlow} holds, and the sums of them. The
 * arithmetic of the others may overflow, so tests on them are opaque.
 */
public final class IndexVariables {
  /** The largest factor that keeps a multiple of an index covered. */
  public static final int SMALL = 8;

  private final BitSet members = new BitSet();

  /**
   * Finds them.
   *
   * @param feeds tells which arguments of a call are such in the callee
   * @param sums tells the calls whose result is a sum of small multiples of their arguments
   */
  public IndexVariables(
      Procedure procedure,
      DefUse defUse,
      BiPredicate<Stmt.Call, Integer> feeds,
      Predicate<Stmt.Call> sums) {
    Set<Field> fields = new HashSet<>();
    for (Object value : new IndexFlow(procedure, defUse, feeds).values()) {
      Var variable = (Var) value;
      members.set(variable.id());
      Field field = loadedField(defUse.binder(variable));
      if (field != null) {
        fields.add(field);
      }
    }
    // What sums alone compute from them, such as a length that is only compared, is safe too.
    for (Stmt statement : defUse.readers()) {
      if (statement instanceof Stmt.Load load && fields.contains(loadedField(load))) {
        members.set(load.result().id());
      } else if (statement instanceof Stmt.Let let && covers(let.value())) {
        members.set(let.result().id());
      } else if (statement instanceof Stmt.Call call
          && call.result() != null
          && call.arguments().stream()
              .filter(argument -> argument.type().isIntegral())
              .allMatch(this::covers)
          && sums.test(call)) {
        members.set(call.result().id());
      }
    }
  }

  private static @Nullable Field loadedField(@Nullable Stmt statement) {
    Location location = statement instanceof Stmt.Load load ? load.location() : null;
    if (location instanceof Location.Member member) {
      return member.field();
    }
    return location instanceof Location.Static global ? global.field() : null;
  }

  public boolean contains(Var variable) {
    return members.get(variable.id());
  }

  /** Whether the expression is made of index variables and lengths, and multiplies no two. */
  public boolean covers(Expr expression) {
    if (expression instanceof Var variable) {
      return contains(variable);
    }
    if (expression instanceof Expr.Binary binary
        && (binary.op() == Expr.Binary.Op.MUL || binary.op() == Expr.Binary.Op.SHL)
        && !isSmall(binary.right())
        && !(binary.op() == Expr.Binary.Op.MUL && isSmall(binary.left()))) {
      return false;
    }
    return expression instanceof Expr.Length
        || expression.operands().stream().allMatch(this::covers);
  }

  private static boolean isSmall(Expr factor) {
    return factor instanceof Expr.Int constant && Math.abs(constant.value()) <= SMALL;
  }
}
