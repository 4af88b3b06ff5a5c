package instdep.frontend.lowering;

import instdep.frontend.symbols.JType.Primitive;
import instdep.frontend.tree.Local;
import instdep.frontend.tree.Step;
import instdep.frontend.tree.Target;
import instdep.model.Expr;
import instdep.model.Expr.Binary.Op;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lowers jumps, and the {@code try} statements that they may cross. */
final class Jumps {
  private sealed interface Frame {}

  private record Destination(Target target, Join join) implements Frame {}

  /**
   * A {@code finally}. Its body sets {@code way} to tell how it was left: 0 at its end, else the
   * position from 1 among {@code ways}, each of which resumes a jump.
   */
  private record Cleanup(Join join, Local way, Local returned, Map<Object, Runnable> ways)
      implements Frame {}

  private enum Abrupt {
    RETURN,
    THROW
  }

  private final Lowering lowering;
  private final Code code;
  private final Deque<Frame> frames = new ArrayDeque<>();

  Jumps(Lowering lowering, Code code) {
    this.lowering = lowering;
    this.code = code;
  }

  /** Does some work in which jumps to the target go to the join. */
  void towards(Target target, Join join, Runnable work) {
    frames.push(new Destination(target, join));
    work.run();
    frames.pop();
  }

  /** Does some work in which jumps to the target go to its end. */
  void before(Target target, Span span, Runnable work) {
    if (target.isUsed()) {
      Join.around(code, span, join -> towards(target, join, work));
    } else {
      work.run();
    }
  }

  void jump(Target target, Span span) {
    for (Frame frame : frames) {
      if (frame instanceof Cleanup cleanup) {
        divert(cleanup, target, () -> jump(target, span), span);
        return;
      } else if (frame instanceof Destination destination && destination.target() == target) {
        destination.join().exit(Stmt.Exit.Cause.JUMP, span);
        return;
      }
    }
  }

  /** Returns from the procedure. */
  void leave(@Nullable Expr value, Span span) {
    for (Frame frame : frames) {
      if (frame instanceof Cleanup cleanup) {
        if (value != null) {
          code.set(cleanup.returned(), value);
        }
        divert(
            cleanup,
            Abrupt.RETURN,
            () -> leave(value == null ? null : code.valueOf(cleanup.returned()), span),
            span);
        return;
      }
    }
    code.add(new Stmt.Return(value, span));
  }

  private void divert(Cleanup cleanup, Object way, Runnable resume, Span span) {
    if (code.isReachable()) {
      cleanup.ways().putIfAbsent(way, resume);
      code.set(
          cleanup.way(), Expr.Int.of(new ArrayList<>(cleanup.ways().keySet()).indexOf(way) + 1));
      cleanup.join().exit(Stmt.Exit.Cause.JUMP, span);
    }
  }

  /** A handler, not yet lowered. */
  private record Clause(Local exception, List<Type> caught, boolean rethrows, Side side) {}

  void attempt(Step.Try step) {
    List<Clause> clauses = new ArrayList<>();
    for (Step.Catch each : step.catches()) {
      clauses.add(
          new Clause(
              each.exception(),
              each.caught(),
              false,
              Side.of("catch", each.span(), () -> lowering.steps.of(each.body()))));
    }
    guard(step.body(), clauses, new Join(code, step.span()), step.span());
  }

  private void guard(Step body, List<Clause> clauses, Join join, Span span) {
    int start = code.assignments().size();
    Code.Arm tried = code.aside(() -> lowering.steps.of(body));
    join.follow(tried);
    Map<Local, List<Expr>> candidates = new LinkedHashMap<>();
    for (Code.Assignment assignment :
        code.assignments().subList(start, code.assignments().size())) {
      Expr before = code.valueOf(assignment.local());
      if (before != null && !assignment.local().isTemporary()) {
        candidates
            .computeIfAbsent(assignment.local(), local -> new ArrayList<>(List.of(before)))
            .add(assignment.value());
      }
    }
    Map<Local, Stmt.Try.Merge> merges = new LinkedHashMap<>();
    candidates.forEach(
        (local, values) ->
            merges.put(local, new Stmt.Try.Merge(code.variable(local, span), List.copyOf(values))));
    List<Stmt.Try.Handler> handlers = new ArrayList<>();
    for (Clause clause : clauses) {
      Var exception =
          code.variable(
              clause.exception(),
              Objects.requireNonNullElse(clause.exception().declaration(), span));
      Code.Arm arm =
          code.aside(
              () -> {
                merges.forEach((local, merge) -> code.set(local, merge.variable()));
                code.set(clause.exception(), exception);
                clause.side().run();
              });
      join.follow(arm);
      handlers.add(
          new Stmt.Try.Handler(
              exception,
              clause.caught(),
              clause.rethrows(),
              clause.side().branch(arm, code.labels)));
    }
    join.close(
        null,
        List.of(
            new Stmt.Try(tried.body(), List.copyOf(merges.values()), List.copyOf(handlers), span)));
  }

  /** Lowers a {@code finally} once, and then resumes whatever jump led to it. */
  void protect(Step.Finally step) {
    Span span = step.span();
    Type throwable = new Type.Named("java.lang.Throwable");
    Local way = Local.temporary(Primitive.INT);
    Local returned = Local.temporary(lowering.routine.result());
    Local thrown = Local.temporary(throwable);
    code.set(way, Expr.Int.of(0));
    code.set(returned, new Expr.Unset(returned.erasure()));
    code.set(thrown, new Expr.Unset(throwable));
    Cleanup cleanup = new Cleanup(new Join(code, span), way, returned, new LinkedHashMap<>());
    Runnable rethrow = () -> code.add(new Stmt.Throw(code.take(thrown), span));
    frames.push(cleanup);
    guard(
        step.body(),
        List.of(
            new Clause(
                thrown,
                List.of(throwable),
                true,
                Side.of("finally", span, () -> divert(cleanup, Abrupt.THROW, rethrow, span)))),
        cleanup.join(),
        span);
    frames.pop();
    lowering.steps.of(step.cleanup());
    Expr taken = code.take(way);
    int number = 0;
    for (Runnable resume : cleanup.ways().values()) {
      number++;
      if (number == cleanup.ways().size() && !step.body().completes()) {
        resume.run();
      } else {
        lowering.conditions.branch(
            new Expr.Binary(Op.EQ, taken, Expr.Int.of(number), Type.Primitive.BOOLEAN, span),
            Side.of("resume", span, resume),
            Side.none(span),
            span);
      }
    }
    code.take(returned);
    code.take(thrown);
  }
}
