package instdep.frontend.lowering;

import instdep.frontend.tree.Step;
import instdep.frontend.tree.Tree;
import instdep.model.Expr;
import instdep.model.Stmt;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/** Lowers statements, apart from loops and {@code try}. */
record Steps(Lowering lowering, Code code) {
  void all(List<Step> steps) {
    steps.forEach(this::of);
  }

  void of(Step step) {
    Elision elision = lowering.elision;
    boolean branches =
        step instanceof Step.If
            || step instanceof Step.Switch
            || step instanceof Step.Loop
            || step instanceof Step.ForEach;
    if (elision != null && branches) {
      elision.depth++;
      lower(step);
      elision.depth--;
    } else {
      lower(step);
    }
  }

  private void lower(Step step) {
    if (step instanceof Step.Evaluate evaluate) {
      code.begin(step.span());
      lowering.values.of(evaluate.expression());
    } else if (step instanceof Step.Declare declare) {
      Tree value = declare.value();
      Expr initial =
          value == null
              ? new Expr.Unset(declare.local().type().erasure())
              : lowering.values.of(value);
      if (lowering.elision != null) {
        lowering.elision.assigned(declare.local(), initial);
      }
      code.declare(declare.local(), initial, step.span());
    } else if (step instanceof Step.Group group) {
      int scope = code.openScope();
      code.begin(step.span());
      all(group.steps());
      if (group.scoped()) {
        code.closeScope(scope);
      }
    } else if (step instanceof Step.If choice) {
      code.begin(choice.condition().span());
      lowering.conditions.branch(
          choice.condition(),
          side("then", choice.whenTrue()),
          choice.whenFalse() == null ? Side.none(step.span()) : side("else", choice.whenFalse()),
          step.span());
    } else if (step instanceof Step.Return exit) {
      code.begin(step.span());
      Tree result = exit.value();
      if (result == null
          || lowering.elision == null
          || !lowering.elision.returns(result, step.span())) {
        lowering.jumps.leave(result == null ? null : lowering.values.of(result), step.span());
      }
    } else if (step instanceof Step.Throw thrown) {
      code.begin(step.span());
      code.add(new Stmt.Throw(lowering.values.of(thrown.exception()), step.span()));
    } else if (step instanceof Step.Jump jump) {
      lowering.jumps.jump(jump.target(), step.span());
    } else if (step instanceof Step.Switch choice) {
      choose(choice);
    } else if (step instanceof Step.Labelled labelled) {
      labelled(labelled);
    } else if (step instanceof Step.Lock lock) {
      code.begin(step.span());
      Expr monitor = lowering.values.of(lock.monitor());
      if (lowering.elision != null) {
        monitor = lowering.elision.intrinsicMonitor(monitor, step.span());
      }
      code.add(new Stmt.Lock(code.leaf(), monitor, step.span()));
      if (lowering.elision != null) {
        lowering.elision.locked(monitor, step.span());
      }
    } else if (step instanceof Step.Try attempt) {
      lowering.jumps.attempt(attempt);
    } else if (step instanceof Step.Finally attempt) {
      lowering.jumps.protect(attempt);
    } else {
      lowering.loops.of(step, null);
    }
  }

  private Side side(String kind, Step step) {
    if (step instanceof Step.Labelled labelled
        && labelled.body() instanceof Step.Group group
        && group.scoped()) {
      return new Side(
          kind,
          labelled.name(),
          group.span(),
          () -> lowering.jumps.before(labelled.exit(), step.span(), () -> of(group)),
          false);
    }
    return new Side(kind, null, step.span(), () -> of(step), isJump(step));
  }

  /** Whether a statement is a jump that lowers to no leaf. */
  private boolean isJump(Step step) {
    if (step instanceof Step.Group group) {
      return group.steps().size() == 1 && isJump(group.steps().get(0));
    }
    return step instanceof Step.Jump
        || (step instanceof Step.Return exit
            && (exit.value() == null
                || exit.value() instanceof Tree.Constant
                || exit.value() instanceof Tree.Null
                || (exit.value() instanceof Tree.Use use && code.valueOf(use.local()) != null)));
  }

  private void labelled(Step.Labelled step) {
    Step body = step.body();
    if (body instanceof Step.Loop || body instanceof Step.ForEach) {
      lowering.loops.of(body, step);
    } else if (body instanceof Step.Evaluate
        || body instanceof Step.Return
        || body instanceof Step.Throw) {
      lowering.calls.nameCall(step.namesCall() ? step.name() : null);
      code.nameRun(step.namesCall() ? null : step.name());
      of(body);
      lowering.calls.nameCall(null);
      code.nameRun(null);
    } else {
      Join join = new Join(code, step.span());
      join.close(
          code.labels.of(step.name(), "", body.span()),
          () -> lowering.jumps.towards(step.exit(), join, () -> of(body)));
    }
  }

  /** Each run of cases that fall into one another is tested in turn, that with the default last. */
  private void choose(Step.Switch step) {
    int scope = code.openScope();
    code.begin(step.selector().span());
    of(step.selector());
    List<List<Step.Case>> runs = new ArrayList<>();
    boolean falls = false;
    for (Step.Case each : step.cases()) {
      if (!falls) {
        runs.add(new ArrayList<>());
      }
      runs.get(runs.size() - 1).add(each);
      falls = each.body().completes();
    }
    runs.sort(Comparator.comparing(Steps::hasDefault));
    Join.around(
        code,
        step.span(),
        end ->
            lowering.jumps.towards(step.exit(), end, () -> runs.forEach(run -> cases(run, end))));
    code.closeScope(scope);
  }

  private static boolean hasDefault(List<Step.Case> run) {
    return run.stream().anyMatch(each -> each.test() == null);
  }

  private void cases(List<Step.Case> run, Join end) {
    Step.Case first = run.get(0);
    Tree test = first.test();
    Side leave = Side.exit(end, Stmt.Exit.Cause.MERGE, run.get(run.size() - 1).span());
    int scope = code.openScope();
    if (run.size() == 1 && test != null) {
      code.begin(test.span());
      lowering.conditions.branch(
          test,
          Side.of(
              "case",
              first.span(),
              () -> {
                of(first.body());
                leave.run();
              }),
          Side.none(first.span()),
          first.span());
    } else {
      Join.around(
          code,
          first.span(),
          skip -> {
            fallThrough(run, new ArrayDeque<>(), skip);
            leave.run();
          });
    }
    code.closeScope(scope);
  }

  /** Opens a join before each body, from the last one inwards; the tests stand in the middle. */
  private void fallThrough(List<Step.Case> run, Deque<Join> entries, Join skip) {
    if (entries.size() < run.size()) {
      Step.Case each = run.get(run.size() - 1 - entries.size());
      Join.around(
          code,
          each.span(),
          entry -> {
            entries.push(entry);
            fallThrough(run, entries, skip);
          });
      of(each.body());
      return;
    }
    Join otherwise = skip;
    for (Step.Case each : run) {
      Join entry = entries.pop();
      Tree test = each.test();
      if (test == null) {
        otherwise = entry;
      } else {
        code.begin(test.span());
        lowering.conditions.branch(
            test,
            Side.exit(entry, Stmt.Exit.Cause.MERGE, each.span()),
            Side.none(each.span()),
            each.span());
      }
    }
    if (run.size() > 1) {
      otherwise.exit(Stmt.Exit.Cause.MERGE, run.get(0).span());
    }
  }
}
