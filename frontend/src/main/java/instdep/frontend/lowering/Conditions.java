package instdep.frontend.lowering;

import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Tree;
import instdep.model.Expr;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;

/** Lowers conditions to jumps, so that each test guards just what it guards in the source. */
record Conditions(Lowering lowering, Code code) {
  /** Whether some operand of {@code &&} or {@code ||} needs statements that may not run. */
  static boolean splits(Tree condition) {
    if (condition instanceof Tree.Logical logical) {
      return !isPure(logical.right()) || splits(logical.left());
    }
    return condition instanceof Tree.Not not
        ? splits(not.operand())
        : condition instanceof Tree.Sequence sequence && splits(sequence.value());
  }

  private static boolean isPure(Tree tree) {
    if (tree instanceof Tree.Pure pure) {
      return pure.operands().stream().allMatch(Conditions::isPure);
    } else if (tree instanceof Tree.Logical logical) {
      return isPure(logical.right()) && isPure(logical.left());
    } else if (tree instanceof Tree.Conditional choice) {
      return isPure(choice.condition()) && isPure(choice.whenTrue()) && isPure(choice.whenFalse());
    }
    return tree instanceof Tree.Not not
        ? isPure(not.operand())
        : tree instanceof Tree.Use || tree instanceof Tree.Constant || tree instanceof Tree.Null;
  }

  void branch(Tree condition, Side whenTrue, Side whenFalse, Span span) {
    if (!splits(condition)) {
      branch(lowering.values.of(condition), whenTrue, whenFalse, span);
    } else if (condition instanceof Tree.Not not) {
      branch(not.operand(), whenFalse, whenTrue, span);
    } else if (condition instanceof Tree.Sequence sequence) {
      lowering.values.within(sequence, () -> branch(sequence.value(), whenTrue, whenFalse, span));
    } else if (condition instanceof Tree.Logical logical) {
      shortCircuit(
          logical,
          logical.isAnd() ? whenTrue : whenFalse,
          logical.isAnd() ? whenFalse : whenTrue,
          span);
    }
  }

  /** Runs {@code both} if neither operand decides the condition alone, else {@code either}. */
  private void shortCircuit(Tree.Logical condition, Side both, Side either, Span span) {
    boolean sense = condition.isAnd();
    Tree left = condition.left();
    Tree right = condition.right();
    Side none = Side.none(span);
    if (sense && right instanceof Tree.Bind) {
      branch(
          left,
          both.wrap(
              () -> {
                lowering.values.of(right);
                both.run();
              }),
          either,
          span);
    } else if (either.work() == null) {
      when(
          left,
          sense,
          Side.of(sense ? "and" : "or", right.span(), () -> when(right, sense, both, none, span)),
          none,
          span);
    } else if (either.isJump()) {
      when(left, sense, none, either, span);
      when(right, sense, both, either, span);
    } else {
      Join.around(
          code,
          span,
          end -> {
            Join.around(
                code,
                span,
                decided -> {
                  when(left, sense, none, Side.exit(decided, Stmt.Exit.Cause.MERGE, span), span);
                  Side leave = Side.exit(end, Stmt.Exit.Cause.MERGE, span);
                  when(
                      right,
                      sense,
                      both.work() == null
                          ? leave
                          : both.wrap(
                              () -> {
                                both.run();
                                leave.run();
                              }),
                      none,
                      span);
                });
            new Join(code, either.span())
                .close(
                    either.written() == null
                        ? null
                        : code.labels.of(either.written(), "", either.span()),
                    either::run);
          });
    }
  }

  /** Runs {@code match} if the condition has the given value, else {@code other}. */
  void when(Tree condition, boolean value, Side match, Side other, Span span) {
    branch(condition, value ? match : other, value ? other : match, span);
  }

  void branch(Expr condition, Side whenTrue, Side whenFalse, Span span) {
    merge(
        condition,
        whenTrue,
        code.aside(whenTrue::run),
        whenFalse,
        code.aside(whenFalse::run),
        span);
  }

  private void merge(
      Expr condition, Side whenTrue, Code.Arm first, Side whenFalse, Code.Arm second, Span span) {
    Join join = new Join(code, span);
    join.follow(first);
    join.follow(second);
    join.close(
        null,
        List.of(
            new Stmt.If(
                condition,
                whenTrue.branch(first, code.labels),
                whenFalse.branch(second, code.labels),
                span)));
  }

  /**
   * The value of one of two sides; {@code simple} combines them where neither needs a statement.
   */
  Expr select(
      Tree condition,
      Tree whenTrue,
      Tree whenFalse,
      Tree whole,
      Function<List<Expr>, Expr> simple) {
    Local result = Local.temporary(whole.type());
    Side first =
        Side.of("then", whenTrue.span(), () -> code.set(result, lowering.values.of(whenTrue)));
    Side second =
        Side.of("else", whenFalse.span(), () -> code.set(result, lowering.values.of(whenFalse)));
    boolean isVoid = whole.type() == Primitive.VOID;
    code.set(result, new Expr.Unset(whole.type().erasure()));
    if (splits(condition)) {
      branch(condition, first, second, whole.span());
      return code.take(result);
    }
    Expr test = lowering.values.of(condition);
    Code.Arm a = code.aside(first::run);
    Code.Arm b = code.aside(second::run);
    if (!isVoid
        && a.body().isEmpty()
        && b.body().isEmpty()
        && a.values() != null
        && b.values() != null) {
      code.take(result);
      return simple.apply(
          List.of(
              test,
              Objects.requireNonNull(a.values().get(result)),
              Objects.requireNonNull(b.values().get(result))));
    }
    merge(test, first, a, second, b, whole.span());
    return code.take(result);
  }

  /** Runs one of several alternatives, and returns its value. */
  Expr any(List<Supplier<Expr>> alternatives, Type type, Span span) {
    return any(new Expr.Unknown(List.of(), Type.Primitive.BOOLEAN), alternatives, type, span);
  }

  /** The same, with the given test for the first alternative. */
  Expr any(Expr first, List<Supplier<Expr>> alternatives, Type type, Span span) {
    if (alternatives.size() == 1) {
      return alternatives.get(0).get();
    }
    Local result = Local.temporary(type);
    code.set(result, new Expr.Unset(type));
    branch(
        first,
        Side.of("either", span, () -> code.set(result, alternatives.get(0).get())),
        Side.of(
            "or",
            span,
            () -> code.set(result, any(alternatives.subList(1, alternatives.size()), type, span))),
        span);
    return code.take(result);
  }
}
