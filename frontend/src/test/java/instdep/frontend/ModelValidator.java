package instdep.frontend;

import instdep.model.Expr;
import instdep.model.Label;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Span;
import instdep.model.Stmt;
import instdep.model.Type;
import instdep.model.Var;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks the invariants that the model's comments promise. */
final class ModelValidator {
  private final Program program;
  private final Procedure procedure;
  private final List<String> faults;
  private final Set<Integer> bound = new HashSet<>();
  private final Set<Var> scope = new HashSet<>();
  private final Set<Integer> blockIds = new HashSet<>();
  private final Map<Integer, Stmt.Block> open = new HashMap<>();
  private final Set<Integer> exited = new HashSet<>();
  private final Set<String> names = new HashSet<>();

  private ModelValidator(Program program, Procedure procedure, List<String> faults) {
    this.program = program;
    this.procedure = procedure;
    this.faults = faults;
  }

  /** One line for each broken invariant. */
  static List<String> faults(Program program) {
    List<String> faults = new ArrayList<>();
    program.procedures().forEach(procedure -> new ModelValidator(program, procedure, faults).run());
    return faults;
  }

  private void run() {
    procedure.parameters().forEach(this::bind);
    boolean completes = list(procedure.body(), null, () -> {});
    check(
        !completes
            || procedure.returnType() == Type.Primitive.VOID
            || procedure.returnType() == Type.Special.UNRESOLVED,
        procedure.span(),
        "ends without a result");
  }

  private void check(boolean holds, Span span, String fault) {
    if (!holds) {
      faults.add(span + ": " + fault + " in " + procedure.name());
    }
  }

  private void bind(Var variable) {
    check(
        variable.id() < procedure.variableCount() && bound.add(variable.id()),
        variable.span(),
        "bound twice");
    check(variable.type() != Type.Primitive.VOID, variable.span(), "void variable");
    scope.add(variable);
  }

  private void use(Expr value, Span span) {
    value.forEachVar(
        variable -> check(scope.contains(variable), span, "out of scope: " + variable));
    types(value, span);
  }

  private void types(Expr value, Span span) {
    check(value.type() != Type.Primitive.VOID, span, "void value");
    if (value instanceof Expr.Binary binary) {
      check(
          alike(binary.left().type(), binary.right().type()), span, "operands of different kinds");
    }
    value.operands().forEach(operand -> types(operand, span));
  }

  /** Whether a value needs no cast to go from one type to the other. */
  private static boolean alike(Type a, Type b) {
    return a.equals(b)
        || a == Type.Special.UNRESOLVED
        || b == Type.Special.UNRESOLVED
        || (a.isIntegral() && b.isIntegral())
        || (a.isReference() && b.isReference());
  }

  private void flow(Expr value, Type target, Span span) {
    boolean narrows =
        value.type() instanceof Type.Primitive from
            && target instanceof Type.Primitive to
            && from.isIntegral()
            && to.isIntegral()
            && (from.min() < to.min() || from.max() > to.max());
    check(
        alike(value.type(), target) && !narrows,
        span,
        "conversion without a cast from " + value.type() + " to " + target);
  }

  private void name(Label label) {
    if (label != null) {
      check(
          !label.name().contains(".") && names.add(label.name()),
          label.span(),
          "label used again: " + label);
    }
  }

  /** Checks a list, and returns whether control can reach its end. */
  private boolean list(List<Stmt> statements, Stmt.Loop loop, Runnable atEnd) {
    Set<Var> outside = new HashSet<>(scope);
    boolean reachable = true;
    Stmt previous = null;
    for (Stmt statement : statements) {
      check(reachable, statement.span(), "unreachable statement");
      if (statement instanceof Stmt.Leaf leaf
          && !(previous instanceof Stmt.Leaf last
              && last.label() == leaf.label()
              && !(last instanceof Stmt.Call)
              && !(leaf instanceof Stmt.Call))) {
        name(leaf.label());
      }
      reachable = statement(statement, loop);
      previous = statement;
    }
    atEnd.run();
    scope.retainAll(outside);
    return reachable;
  }

  private boolean branch(Stmt.Branch branch, Span span) {
    boolean[] labelled = {false};
    Stmt.walk(
        branch.body(),
        inner -> labelled[0] |= inner instanceof Stmt.Leaf || inner instanceof Stmt.Loop);
    check(!labelled[0] || branch.label() != null, span, "branch without a label");
    name(branch.label());
    return list(branch.body(), null, () -> {});
  }

  private boolean statement(Stmt statement, Stmt.Loop around) {
    Span span = statement.span();
    if (!(statement instanceof Stmt.Loop || statement instanceof Stmt.Try)) {
      statement.operands().forEach(operand -> use(operand, span));
    }
    if (statement instanceof Stmt.Leaf leaf) {
      leaf(leaf);
      return true;
    } else if (statement instanceof Stmt.If choice) {
      flow(choice.condition(), Type.Primitive.BOOLEAN, span);
      boolean isTest =
          choice.bodies().stream()
              .flatMap(List::stream)
              .anyMatch(
                  s -> s instanceof Stmt.Exit exit && exit.cause() == Stmt.Exit.Cause.LOOP_TEST);
      check(
          !isTest
              || (around != null
                  && choice.whenTrue().body().size() + choice.whenFalse().body().size() == 1),
          span,
          "misplaced loop test");
      return branch(choice.whenTrue(), span) | branch(choice.whenFalse(), span);
    } else if (statement instanceof Stmt.Block block) {
      check(blockIds.add(block.id()), span, "block id used again");
      name(block.label());
      open.put(block.id(), block);
      boolean falls = list(block.body(), null, () -> {});
      open.remove(block.id());
      check(!falls || block.results().isEmpty(), span, "falls out of a block with results");
      block.results().forEach(this::bind);
      return falls || exited.contains(block.id());
    } else if (statement instanceof Stmt.Exit exit) {
      Stmt.Block block = open.get(exit.block());
      boolean matches = block != null && block.results().size() == exit.operands().size();
      check(matches, span, "exit does not match a block");
      for (int i = 0; matches && i < exit.operands().size(); i++) {
        flow(exit.operands().get(i), block.results().get(i).type(), span);
      }
      exited.add(exit.block());
    } else if (statement instanceof Stmt.Loop loop) {
      name(loop.label());
      name(loop.next());
      loop.parameters().forEach(parameter -> use(parameter.initial(), span));
      loop.parameters().forEach(parameter -> bind(parameter.variable()));
      list(
          loop.body(),
          loop,
          () -> loop.parameters().forEach(parameter -> use(parameter.next(), span)));
      loop.parameters().forEach(parameter -> scope.remove(parameter.variable()));
    } else if (statement instanceof Stmt.Try attempt) {
      return attempt(attempt);
    } else if (statement instanceof Stmt.Return exit && exit.value() != null) {
      flow(exit.value(), procedure.returnType(), span);
    }
    return false;
  }

  private boolean attempt(Stmt.Try attempt) {
    boolean completes = list(attempt.body(), null, () -> {});
    attempt
        .operands()
        .forEach(
            candidate ->
                candidate.forEachVar(
                    v -> check(bound.contains(v.id()), attempt.span(), "unbound candidate")));
    attempt.merges().forEach(merge -> bind(merge.variable()));
    for (Stmt.Try.Handler handler : attempt.handlers()) {
      bind(handler.exception());
      completes |= branch(handler.branch(), attempt.span());
      scope.remove(handler.exception());
    }
    attempt.merges().forEach(merge -> scope.remove(merge.variable()));
    return completes;
  }

  private void leaf(Stmt.Leaf leaf) {
    if (leaf instanceof Stmt.Let let) {
      flow(let.value(), let.result().type(), let.span());
    } else if (leaf instanceof Stmt.Call call) {
      check(
          !call.targets().isEmpty() || call.foreign() != null,
          call.span(),
          "call without a target");
      for (Procedure.Id id : call.targets().subList(0, Math.min(20, call.targets().size()))) {
        List<Var> parameters = program.procedure(id).parameters();
        check(
            parameters.size() == call.arguments().size(),
            call.span(),
            "wrong number of arguments for " + id);
        for (int i = 0; i < parameters.size() && i < call.arguments().size(); i++) {
          flow(call.arguments().get(i), parameters.get(i).type(), call.span());
        }
      }
    }
    if (leaf.result() != null) {
      bind(leaf.result());
    }
  }
}
