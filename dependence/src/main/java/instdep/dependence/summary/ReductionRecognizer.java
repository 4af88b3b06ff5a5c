package instdep.dependence.summary;

import instdep.analysis.symbolic.SymbolicValue;
import instdep.analysis.symbolic.Trace;
import instdep.analysis.symbolic.Value;
import instdep.dependence.result.Need.Reduction.Operator;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Follows the running value of an accumulator through the variables that carry it, to see whether
 * it is only ever combined with other values by one associative and commutative operation.
 */
public final class ReductionRecognizer {
  private final Trace trace;
  private final Predicate<Stmt.Store> writesBack;
  private final Set<Var> carriers = new HashSet<>();
  private final Map<Var, Expr> definitions = new HashMap<>();
  private final Map<Integer, List<Exit>> exits = new HashMap<>();
  private final List<Stmt.Store> stores = new ArrayList<>();
  private final List<Span> spans = new ArrayList<>();
  private @Nullable Operator operator;
  private boolean inHelper;
  private boolean failed;

  /** An exit, and the value that has just been found to beat the accumulator there, if any. */
  private record Exit(Stmt.Exit statement, @Nullable Expr winner, boolean compared) {}

  private ReductionRecognizer(Trace trace, Var seed, Predicate<Stmt.Store> writesBack) {
    this.trace = trace;
    this.writesBack = writesBack;
    carriers.add(seed);
  }

  /** Follows a variable of a loop through one iteration. */
  public static ReductionRecognizer ofLocal(
      Trace trace, Stmt.Loop loop, Stmt.Loop.Parameter parameter) {
    ReductionRecognizer chain =
        new ReductionRecognizer(trace, parameter.variable(), store -> false);
    chain.walk(loop.body(), null, false);
    for (Stmt.Loop.Parameter other : loop.parameters()) {
      chain.failIf(
          other.variable().equals(parameter.variable())
              ? !chain.carries(other.next()) || !chain.combines(other.next())
              : chain.carries(other.next()));
    }
    return chain;
  }

  /** Follows a loaded value to the stores that write it back. */
  static ReductionRecognizer ofField(
      Trace trace, Stmt.Load load, Predicate<Stmt.Store> writesBack) {
    ReductionRecognizer chain = new ReductionRecognizer(trace, load.result(), writesBack);
    chain.walk(trace.procedure().body(), null, false);
    return chain;
  }

  /** The operation; null if the running value is used in any other way. */
  public @Nullable Operator operator() {
    return failed ? null : operator;
  }

  List<Stmt.Store> stores() {
    return stores;
  }

  /** The statements that take part. */
  public List<Span> spans() {
    return spans;
  }

  /**
   * Walks statements; {@code compared} says that a comparison with the accumulator governs them.
   */
  private void walk(List<Stmt> statements, @Nullable Expr winner, boolean governed) {
    boolean compared = governed;
    for (Stmt statement : statements) {
      if (statement instanceof Stmt.Let let) {
        definitions.put(let.result(), let.value());
        if (carries(let.value())) {
          failIf(compared && !(let.value() instanceof Var));
          failIf(!combines(let.value()));
          carriers.add(let.result());
          spans.add(let.span());
        }
      } else if (statement instanceof Stmt.Call call
          && !compared
          && call.result() != null
          && call.arguments().stream().anyMatch(this::carries)) {
        failIf(!combinesInHelper(call));
        carriers.add(call.result());
        spans.add(call.span());
      } else if (statement instanceof Stmt.Exit exit) {
        exits
            .computeIfAbsent(exit.block(), id -> new ArrayList<>())
            .add(new Exit(exit, winner, compared));
        failIf(compared && exit.cause() == Stmt.Exit.Cause.LOOP_TEST);
      } else if (statement instanceof Stmt.If branch && carries(branch.condition())) {
        compare(branch);
        failIf(compared);
        compared |=
            branch.bodies().stream()
                .anyMatch(
                    body -> !body.isEmpty() && !(body.get(body.size() - 1) instanceof Stmt.Leaf));
      } else if (statement instanceof Stmt.Store store && (carries(store.value()) || compared)) {
        failIf(compared && carries(store.value()));
        failIf(
            !writesBack.test(store)
                || !(carries(store.value())
                    ? combines(store.value())
                    : winner != null && same(store.value(), winner)));
        stores.add(store);
      } else {
        failIf(compared && !(statement instanceof Stmt.Load) && !isPureCall(statement));
        nested(statement);
      }
    }
  }

  /**
   * Whether the call is to a helper like {@code max(a, b)}, or to one that only computes one
   * expression.
   */
  private boolean combinesInHelper(Stmt.Call call) {
    List<Procedure> targets = trace.table().heap().targets(call);
    List<Integer> passed =
        IntStream.range(0, call.arguments().size())
            .filter(i -> carries(call.arguments().get(i)))
            .boxed()
            .toList();
    if (targets.size() != 1 || call.foreign() != null || passed.size() != 1) {
      return false;
    }
    Var parameter = targets.get(0).parameters().get(passed.get(0));
    Expr argument = call.arguments().get(passed.get(0));
    ReductionRecognizer inside = new ReductionRecognizer(trace, parameter, store -> false);
    inside.inHelper = true;
    List<Stmt> body = targets.get(0).body();
    Expr result = body.size() == 1 && body.get(0) instanceof Stmt.Return exit ? exit.value() : null;
    Operator step =
        result != null && inside.carries(result) && inside.combines(result)
            ? inside.operator()
            : MinMaxRecognizer.of(targets.get(0));
    if (step == null
        || !parameter.type().equals(argument.type())
        || !targets.get(0).returnType().equals(argument.type())) {
      return false;
    }
    use(step);
    return combines(argument);
  }

  private boolean isPureCall(Stmt statement) {
    return statement instanceof Stmt.Call call
        && call.result() != null
        && trace.value(call.result()) instanceof Value.Scalar value
        && trace.events().stream()
            .anyMatch(
                event ->
                    event.statement() == call && SymbolicValue.birth(value.term()) < event.time())
        && trace.table().heap().targets(call).stream().allMatch(ReductionRecognizer::onlyReads);
  }

  private static boolean onlyReads(Procedure procedure) {
    return procedure.body().stream()
        .allMatch(
            statement ->
                statement instanceof Stmt.Load
                    || statement instanceof Stmt.Let
                    || statement instanceof Stmt.Return);
  }

  private void nested(Stmt statement) {
    if (statement instanceof Stmt.Loop loop) {
      List<Stmt.Loop.Parameter> carrying =
          loop.parameters().stream().filter(parameter -> carries(parameter.initial())).toList();
      carrying.forEach(parameter -> carriers.add(parameter.variable()));
      walk(loop.body(), null, false);
      for (Stmt.Loop.Parameter parameter : loop.parameters()) {
        failIf(
            carrying.contains(parameter)
                ? !carries(parameter.next())
                    || !combines(parameter.initial())
                    || !combines(parameter.next())
                : carries(parameter.next()));
      }
      return;
    }
    failIf(
        !(statement instanceof Stmt.Try) && statement.operands().stream().anyMatch(this::carries));
    statement.bodies().forEach(body -> walk(body, null, false));
    if (statement instanceof Stmt.Block block) {
      merge(block, exits.getOrDefault(block.id(), List.of()));
    }
    failIf(statement instanceof Stmt.Try && statement.operands().stream().anyMatch(this::carries));
  }

  /** Follows {@code if (e > best)}, in any of its spellings. */
  private void compare(Stmt.If branch) {
    for (boolean taken : new boolean[] {true, false}) {
      Expr winner = winner(branch.condition(), taken);
      List<Stmt> body = (taken ? branch.whenTrue() : branch.whenFalse()).body();
      boolean replaces =
          winner != null
              && body.stream()
                  .anyMatch(
                      statement ->
                          statement instanceof Stmt.Store
                              || (statement instanceof Stmt.Let let
                                  && !let.result().isTemporary()
                                  && !carries(let.value())));
      failIf(winner == null);
      if (replaces) {
        use(direction(branch.condition(), taken));
        spans.add(branch.span());
      }
      walk(body, replaces ? winner : null, true);
    }
  }

  /** The value that a test compares with the accumulator. */
  private @Nullable Expr winner(Expr test, boolean taken) {
    if (test instanceof Expr.Unary not && not.op() == Expr.Unary.Op.NOT) {
      return winner(not.operand(), !taken);
    }
    if (test instanceof Expr.Binary both
        && both.op() == Expr.Binary.Op.AND_THEN
        && carries(both.left()) != carries(both.right())) {
      return winner(carries(both.left()) ? both.left() : both.right(), taken);
    }
    if (test instanceof Expr.Binary order
        && Set.of(Expr.Binary.Op.LT, Expr.Binary.Op.LE, Expr.Binary.Op.GT, Expr.Binary.Op.GE)
            .contains(order.op())
        && carries(order.left()) != carries(order.right())) {
      return (carries(order.left()) ? order.left() : order.right()) instanceof Var
          ? (carries(order.left()) ? order.right() : order.left())
          : null;
    }
    return null;
  }

  /** What replacing the accumulator computes, when the test has the given outcome. */
  private Operator direction(Expr test, boolean taken) {
    if (test instanceof Expr.Unary not) {
      return direction(not.operand(), !taken);
    }
    Expr.Binary order = (Expr.Binary) test;
    if (order.op() == Expr.Binary.Op.AND_THEN) {
      // Another condition may filter the candidates, but a failed conjunction says nothing.
      failIf(!taken);
      return direction(carries(order.left()) ? order.left() : order.right(), taken);
    }
    boolean leftIsLess =
        (order.op() == Expr.Binary.Op.LT || order.op() == Expr.Binary.Op.LE) == taken;
    return leftIsLess == carries(order.left()) ? Operator.MAX : Operator.MIN;
  }

  private void merge(Stmt.Block block, List<Exit> arms) {
    for (int i = 0; i < block.results().size(); i++) {
      int index = i;
      boolean carrying =
          arms.stream().anyMatch(arm -> carries(arm.statement().operands().get(index)));
      for (Exit arm : arms) {
        Expr value = arm.statement().operands().get(index);
        if (carries(value)) {
          failIf(!combines(value) || (arm.compared() && !(value instanceof Var)));
        } else if (carrying) {
          failIf(!(arm.winner() != null && same(value, arm.winner())) && !absorbs(value));
        } else {
          // Any other variable that the comparison sets, such as the position of the best, uses it.
          failIf(
              arm.compared()
                  && arms.stream()
                      .anyMatch(
                          other ->
                              other.compared()
                                  && !same(value, other.statement().operands().get(index))));
        }
      }
      if (carrying) {
        carriers.add(block.results().get(i));
      }
    }
  }

  /** Setting a flag is an or with true, and clearing it an and with false. */
  private boolean absorbs(Expr value) {
    if (unfold(value) instanceof Expr.Bool flag) {
      use(flag.value() ? Operator.OR : Operator.AND);
      return true;
    }
    return false;
  }

  private boolean carries(Expr expression) {
    return expression instanceof Var variable
        ? carriers.contains(variable)
        : expression.operands().stream().anyMatch(this::carries);
  }

  /** Whether an expression that carries the accumulator is it, combined with other values. */
  private boolean combines(Expr expression) {
    if (expression instanceof Expr.Select select) {
      return selects(select);
    }
    if (!(expression instanceof Expr.Binary binary)
        || carries(binary.left()) == carries(binary.right())) {
      return expression instanceof Var;
    }
    Expr inner = carries(binary.left()) ? binary.left() : binary.right();
    Operator step =
        switch (binary.op()) {
          case ADD -> Operator.SUM;
          case SUB -> inner == binary.left() ? Operator.SUM : null;
          case MUL -> Operator.PRODUCT;
          case MIN -> Operator.MIN;
          case MAX -> Operator.MAX;
          case AND, AND_THEN -> Operator.AND;
          case OR, OR_ELSE -> Operator.OR;
          case XOR -> Operator.XOR;
          default -> null;
        };
    if (step == null || !inner.type().equals(binary.type()) || binary.type().isReference()) {
      return false;
    }
    use(step);
    return combines(inner);
  }

  private boolean selects(Expr.Select select) {
    boolean keepsWhenTrue = carries(select.whenTrue());
    Expr kept = keepsWhenTrue ? select.whenTrue() : select.whenFalse();
    Expr other = keepsWhenTrue ? select.whenFalse() : select.whenTrue();
    if (!carries(select.condition())) {
      return combines(kept) && (carries(other) ? combines(other) : absorbs(other));
    }
    Expr winner = winner(select.condition(), !keepsWhenTrue);
    if (winner == null || !(kept instanceof Var) || !carries(kept) || !same(other, winner)) {
      return false;
    }
    use(direction(select.condition(), !keepsWhenTrue));
    return true;
  }

  private void failIf(boolean condition) {
    failed |= condition;
  }

  private void use(Operator step) {
    failIf(operator != null && operator != step);
    operator = step;
  }

  private Expr unfold(Expr expression) {
    return expression instanceof Var variable && definitions.containsKey(variable)
        ? unfold(definitions.get(variable))
        : expression;
  }

  /** Whether two expressions certainly have the same value. */
  private boolean same(Expr first, Expr second) {
    Expr a = unfold(first);
    Expr b = unfold(second);
    if (a instanceof Var x && b instanceof Var y) {
      return inHelper ? x.equals(y) : trace.value(x).equals(trace.value(y));
    }
    return operation(a).equals(operation(b))
        && !(a instanceof Expr.Unknown)
        && a.type().equals(b.type())
        && a.operands().size() == b.operands().size()
        && IntStream.range(0, a.operands().size())
            .allMatch(i -> same(a.operands().get(i), b.operands().get(i)));
  }

  /** What an expression does with its operands. */
  private static Object operation(Expr expression) {
    if (expression instanceof Expr.Binary binary) {
      return binary.op();
    }
    if (expression instanceof Expr.Unary unary) {
      return unary.op();
    }
    if (expression instanceof Expr.Apply apply) {
      return apply.function();
    }
    return expression instanceof Expr.Cast || expression instanceof Expr.Length
        ? expression.getClass()
        : expression;
  }
}
