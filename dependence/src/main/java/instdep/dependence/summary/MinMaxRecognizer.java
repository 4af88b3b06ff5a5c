package instdep.dependence.summary;

import instdep.dependence.result.Need.Reduction.Operator;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Recognizes a method that returns the greater, or the lesser, of its two numbers, however it is
 * written: it is run in the abstract for each of the three ways in which they can compare.
 */
final class MinMaxRecognizer {
  private static final int OTHER = -1;
  private static final int MAX_STEPS = 200;

  /** The values of the parameters and their copies, as 0 and 1 for the lesser and the greater. */
  private final Map<Var, Integer> ranks = new HashMap<>();

  /** The outcomes of the tests that boolean locals hold. */
  private final Map<Var, @Nullable Boolean> outcomes = new HashMap<>();

  private final int expected;
  private int steps;

  private MinMaxRecognizer(List<Var> pair, int first, int second, boolean greatest) {
    ranks.put(pair.get(0), first);
    ranks.put(pair.get(1), second);
    expected = greatest ? Math.max(first, second) : Math.min(first, second);
  }

  /** {@code MAX} or {@code MIN}; null for any other method. */
  static @Nullable Operator of(Procedure helper) {
    List<Var> numbers =
        helper.parameters().stream().filter(parameter -> !parameter.type().isReference()).toList();
    if (numbers.size() != 2
        || !numbers.stream().allMatch(number -> number.type().equals(helper.returnType()))) {
      return null;
    }
    for (boolean greatest : new boolean[] {true, false}) {
      if (Stream.of(
              new MinMaxRecognizer(numbers, 0, 1, greatest),
              new MinMaxRecognizer(numbers, 1, 0, greatest),
              new MinMaxRecognizer(numbers, 0, 0, greatest))
          .allMatch(run -> run.returnsExpected(helper.body(), 0, Map.of(), () -> false))) {
        return greatest ? Operator.MAX : Operator.MIN;
      }
    }
    return null;
  }

  /** The variables that a block binds, and the code after it. */
  private record Sequel(List<Var> results, BooleanSupplier rest) {}

  /**
   * Whether every path from a statement on, and then through {@code after}, returns the right one.
   */
  private boolean returnsExpected(
      List<Stmt> body, int at, Map<Integer, Sequel> blocks, BooleanSupplier after) {
    if (++steps > MAX_STEPS || at == body.size()) {
      return steps <= MAX_STEPS && after.getAsBoolean();
    }
    BooleanSupplier rest = () -> returnsExpected(body, at + 1, blocks, after);
    Stmt statement = body.get(at);
    if (statement instanceof Stmt.Let let) {
      bind(let.result(), let.value());
      return rest.getAsBoolean();
    } else if (statement instanceof Stmt.If branch) {
      Boolean taken = test(branch.condition());
      return (Boolean.FALSE.equals(taken)
              || returnsExpected(branch.whenTrue().body(), 0, blocks, rest))
          && (Boolean.TRUE.equals(taken)
              || returnsExpected(branch.whenFalse().body(), 0, blocks, rest));
    } else if (statement instanceof Stmt.Block block) {
      Map<Integer, Sequel> inner = new HashMap<>(blocks);
      inner.put(block.id(), new Sequel(block.results(), rest));
      return returnsExpected(block.body(), 0, inner, rest);
    } else if (statement instanceof Stmt.Exit exit) {
      Sequel sequel = Objects.requireNonNull(blocks.get(exit.block()));
      for (int i = 0; i < sequel.results().size(); i++) {
        bind(sequel.results().get(i), exit.operands().get(i));
      }
      return sequel.rest().getAsBoolean();
    }
    return statement instanceof Stmt.Return exit
        && exit.operands().stream().allMatch(value -> rank(value) == expected);
  }

  private void bind(Var variable, Expr value) {
    outcomes.put(variable, test(value));
    ranks.put(variable, variable.type().equals(value.type()) ? rank(value) : OTHER);
  }

  private int rank(Expr value) {
    if (value instanceof Expr.Select select) {
      Boolean taken = test(select.condition());
      int whenTrue = rank(select.whenTrue());
      int whenFalse = rank(select.whenFalse());
      return taken == null
          ? (whenTrue == whenFalse ? whenTrue : OTHER)
          : taken ? whenTrue : whenFalse;
    }
    return value instanceof Var variable ? ranks.getOrDefault(variable, OTHER) : OTHER;
  }

  /** The outcome of a test; null unless comparing the two numbers decides it. */
  private @Nullable Boolean test(Expr condition) {
    if (condition instanceof Var local) {
      return outcomes.get(local);
    }
    if (condition instanceof Expr.Unary not && not.op() == Expr.Unary.Op.NOT) {
      Boolean inner = test(not.operand());
      return inner == null ? null : Boolean.valueOf(!inner);
    }
    if (condition instanceof Expr.Binary both
        && (both.op() == Expr.Binary.Op.AND_THEN || both.op() == Expr.Binary.Op.OR_ELSE)) {
      Boolean decisive = both.op() == Expr.Binary.Op.OR_ELSE;
      Boolean left = test(both.left());
      Boolean right = test(both.right());
      if (decisive.equals(left) || decisive.equals(right)) {
        return decisive;
      }
      return left == null ? null : right;
    }
    if (!(condition instanceof Expr.Binary order)
        || rank(order.left()) == OTHER
        || rank(order.right()) == OTHER) {
      return null;
    }
    int difference = rank(order.left()) - rank(order.right());
    return switch (order.op()) {
      case LT -> difference < 0;
      case LE -> difference <= 0;
      case GT -> difference > 0;
      case GE -> difference >= 0;
      case EQ -> difference == 0;
      case NE -> difference != 0;
      default -> null;
    };
  }
}
