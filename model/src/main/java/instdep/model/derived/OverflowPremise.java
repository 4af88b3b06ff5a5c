package instdep.model.derived;

import instdep.model.Expr;
import instdep.model.Location;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The premise that {@code int} and {@code long} arithmetic does not overflow where it feeds a
 * subscript, an array's length, a loop's test or an argument of a recursive call. It is withdrawn
 * from an operation with a {@linkplain #isLarge large} constant, which may be meant to wrap around.
 *
 * <p>An analysis may assume less than this, never more. {@link IndexFlow} finds the values that
 * feed such a use.
 */
public final class OverflowPremise {
  /** A number of more bits than this, as a factor or a term, suggests wrap-around. */
  public static final int BITS = 24;

  private OverflowPremise() {}

  public static boolean isLarge(long number) {
    return number >= 1L << BITS || number <= -(1L << BITS);
  }

  /** The subscripts and array lengths that a statement itself evaluates. */
  public static List<Expr> subscripts(Stmt statement) {
    if (statement instanceof Stmt.Load load) {
      return subscripts(load.location());
    }
    if (statement instanceof Stmt.Store store) {
      return subscripts(store.location());
    }
    return statement instanceof Stmt.NewArray array ? array.lengths() : List.of();
  }

  private static List<Expr> subscripts(Location location) {
    List<Expr> operands = location.operands();
    return operands.isEmpty() ? operands : operands.subList(1, operands.size());
  }

  /** Whether the branch is a loop's test. */
  public static boolean isLoopTest(Stmt.If branch) {
    for (List<Stmt> body : branch.bodies()) {
      if (!body.isEmpty()
          && body.get(body.size() - 1) instanceof Stmt.Exit exit
          && exit.cause() == Stmt.Exit.Cause.LOOP_TEST) {
        return true;
      }
    }
    return false;
  }

  /** Whether a loop's test compares one of its variables, and not just what it finds in memory. */
  public static boolean isBound(Stmt.If test, Stmt.Loop loop) {
    List<Var> compared = feeders(test.condition());
    return isLoopTest(test)
        && loop.parameters().stream()
            .anyMatch(parameter -> compared.contains(parameter.variable()));
  }

  /**
   * The variables whose values make up an expression's: not those of which it takes the length, nor
   * those that only choose between two values.
   */
  static List<Var> feeders(Expr value) {
    List<Var> all = new ArrayList<>(2);
    forEachFeeder(value, all::add);
    return all;
  }

  static void forEachFeeder(Expr value, Consumer<Var> action) {
    if (value instanceof Var variable) {
      action.accept(variable);
    } else if (value instanceof Expr.Select select) {
      forEachFeeder(select.whenTrue(), action);
      forEachFeeder(select.whenFalse(), action);
    } else if (!(value instanceof Expr.Length)) {
      value.operands().forEach(operand -> forEachFeeder(operand, action));
    }
  }
}
