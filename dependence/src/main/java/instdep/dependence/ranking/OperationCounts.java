package instdep.dependence.ranking;

import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.Var;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Estimates from the text how many simple operations some code performs. The figures only order
 * sites; no verdict rests on them. Safe for several threads once constructed.
 */
public final class OperationCounts {
  /** Less work than this is over before another core has started. */
  public static final double WORTH_A_TASK = 2000;

  /** The iterations of a loop that counts to a bound which the text does not give. */
  private static final double COUNTED = 100;

  /** The iterations of a search, or of a loop that runs until it converges. */
  private static final double UNCOUNTED = 8;

  /** All that a call back into a running procedure leads to. */
  private static final double RECURSION = 10_000;

  /** Sizes multiply only so far: around a body as heavy as this, a loop is taken to run twice. */
  private static final double HEAVIEST_BODY = 2_000_000;

  /** A library function, or code that is not given. */
  private static final double FUNCTION = 10;

  private final Program program;
  private final Map<Procedure.Id, Double> totals = new HashMap<>();
  private final Set<Stmt> selfCalls = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Stmt> unreached = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Needs a deep stack, as it follows the longest chain of calls. */
  public OperationCounts(Program program) {
    this.program = program;
    program.procedures().forEach(this::classify);
    program.procedures().forEach(procedure -> total(procedure.id()));
  }

  /** Finds the calls of the procedure to itself, and what a run that succeeds leaves out. */
  private void classify(Procedure procedure) {
    Stmt.walk(
        procedure.body(),
        statement -> {
          if (statement instanceof Stmt.Call call && call.targets().contains(procedure.id())) {
            selfCalls.add(call);
          }
          if (statement instanceof Stmt.If test) {
            for (List<Stmt> branch : test.bodies()) {
              boolean fails =
                  !branch.isEmpty() && branch.get(branch.size() - 1) instanceof Stmt.Throw;
              if (fails || isAssertion(test)) {
                Stmt.walk(branch, unreached::add);
              }
            }
          }
        });
  }

  private static boolean isAssertion(Stmt.If test) {
    return test.condition() instanceof Expr.Unknown
        && test.span().file().text().startsWith("assert", test.span().start());
  }

  private double total(Procedure.Id id) {
    Double known = totals.get(id);
    if (known == null) {
      totals.put(id, RECURSION);
      known = of(program.procedure(id).body());
      totals.put(id, known);
    }
    return known;
  }

  private double of(List<Stmt> statements) {
    double sum = 0;
    for (Stmt statement : statements) {
      sum += of(statement);
    }
    return sum;
  }

  /** The operations of one run of a statement of the program, with all that it calls. */
  public double of(Stmt statement) {
    if (unreached.contains(statement)) {
      return 0;
    }
    double own = sum(statement.operands());
    if (statement instanceof Stmt.Loop loop) {
      double body = of(loop.body());
      return body * Math.min(trips(loop), Math.max(2, 2 * HEAVIEST_BODY / Math.max(1, body)));
    } else if (statement instanceof Stmt.If test) {
      return own + Math.max(of(test.whenTrue().body()), of(test.whenFalse().body()));
    } else if (statement instanceof Stmt.Call call) {
      return own + callee(call);
    } else if (statement instanceof Stmt.Opaque) {
      return own + FUNCTION;
    } else if (statement instanceof Stmt.Load || statement instanceof Stmt.Store) {
      return own + 1;
    }
    return own + (statement.bodies().isEmpty() ? 0 : of(statement.bodies().get(0)));
  }

  /** Whether the statement is a call that does enough to be worth a task of its own. */
  public boolean isHeavyCall(Stmt statement) {
    return statement instanceof Stmt.Call && of(statement) >= WORTH_A_TASK;
  }

  /**
   * The lightest target, so that one heavy implementation does not speak for all. Beyond the weight
   * of a recursion it counts by its logarithm, as much of a callee is seldom run.
   */
  private double callee(Stmt.Call call) {
    if (call.origin() == Stmt.Call.Origin.INITIALIZER) {
      return 0;
    }
    double least = call.targets().stream().mapToDouble(this::total).min().orElse(FUNCTION);
    if (selfCalls.contains(call)) {
      least = Math.max(least, RECURSION);
    }
    return least <= RECURSION ? least : RECURSION * Math.pow(1 + Math.log10(least / RECURSION), 2);
  }

  private static double of(Expr expression) {
    double own =
        expression instanceof Expr.Apply && !expression.operands().isEmpty()
            ? FUNCTION
            : expression instanceof Expr.Binary ? 1 : 0;
    return own + sum(expression.operands());
  }

  private static double sum(List<Expr> expressions) {
    double sum = 0;
    for (Expr expression : expressions) {
      sum += of(expression);
    }
    return sum;
  }

  private static double trips(Stmt.Loop loop) {
    for (Stmt statement : loop.body()) {
      if (statement instanceof Stmt.If test
          && endsLoop(test)
          && test.condition() instanceof Expr.Binary comparison) {
        for (Stmt.Loop.Parameter counter : loop.parameters()) {
          if (comparison.left().equals(counter.variable()) && steps(loop, counter.variable())) {
            return counter.initial() instanceof Expr.Int from
                    && comparison.right() instanceof Expr.Int to
                ? Math.max(1, Math.abs((double) to.value() - (double) from.value()))
                : COUNTED;
          }
        }
      }
    }
    return loop.kind() == Stmt.Loop.Kind.FOR_EACH || loop.kind() == Stmt.Loop.Kind.HIDDEN
        ? COUNTED
        : UNCOUNTED;
  }

  private static boolean endsLoop(Stmt.If test) {
    return test.bodies().stream()
        .flatMap(List::stream)
        .anyMatch(
            inner -> inner instanceof Stmt.Exit exit && exit.cause() == Stmt.Exit.Cause.LOOP_TEST);
  }

  /** Whether every iteration moves the variable by a constant. A stride cuts the data in blocks. */
  private static boolean steps(Stmt.Loop loop, Var variable) {
    return loop.body().stream()
        .anyMatch(
            statement ->
                statement instanceof Stmt.Let let
                    && let.value() instanceof Expr.Binary step
                    && (step.op() == Expr.Binary.Op.ADD || step.op() == Expr.Binary.Op.SUB)
                    && step.left().equals(variable)
                    && step.right() instanceof Expr.Int);
  }
}
