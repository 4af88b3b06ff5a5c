package instdep.dependence.ranking;

import instdep.analysis.symbolic.ThrowPaths;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Program;
import instdep.model.Stmt;
import instdep.model.derived.DefUse;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Estimates from the text how many simple operations some code performs, and how often it runs. The
 * figures only order sites; no verdict rests on them. Safe for several threads once constructed.
 */
public final class OperationCounts {
  /** Less work than this is over before another core has started. */
  public static final double WORTH_A_TASK = 2000;

  /** All that a call back into a running procedure leads to, if the recursion branches. */
  private static final double RECURSION = 10_000;

  /** Work that is forked again and again gains less than as much work that is forked once. */
  private static final double MAX_RUNS = 30;

  /** A call with more targets says little about how often any one of them runs. */
  private static final int FEW_TARGETS = 2;

  /** The operations of a library function, or of code that is not given. */
  private static final double FUNCTION = 10;

  private static final Work MOVE = Work.moving(1);

  private final Program program;
  private final Map<Procedure.Id, Work> totals = new HashMap<>();
  private final Set<Procedure.Id> recursive = new HashSet<>();
  private final Map<Procedure.Id, Double> calledInLoop = new HashMap<>();

  /** For a procedure that calls itself without branching, how deep that goes. */
  private final Map<Procedure.Id, Double> depths = new HashMap<>();

  private final IdentityHashMap<Stmt, Double> iterations = new IdentityHashMap<>();
  private final IdentityHashMap<Stmt, Double> inLoops = new IdentityHashMap<>();
  private final Set<Stmt> branching = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Stmt> unreached = Collections.newSetFromMap(new IdentityHashMap<>());

  /** Once set, a recursive call is asked about as a site, where it counts as arithmetic. */
  private boolean isComplete;

  /** Needs a deep stack, as it follows the longest chain of calls. */
  public OperationCounts(Program program) {
    this.program = program;
    program.procedures().forEach(procedure -> new Survey(procedure).run());
    program.procedures().forEach(procedure -> total(procedure.id()));
    isComplete = true;
  }

  /** Finds a procedure's loops, its calls to itself, and what a run that succeeds leaves out. */
  private final class Survey {
    private final Procedure procedure;
    private final List<Stmt> selfCalls = new ArrayList<>();
    private int tailCalls;
    private @Nullable IterationCounts counts;

    Survey(Procedure procedure) {
      this.procedure = procedure;
    }

    void run() {
      visit(procedure.body(), 1);
      if (selfCalls.stream().anyMatch(inLoops::containsKey)
          || (selfCalls.size() > 1 && tailCalls < selfCalls.size())) {
        branching.addAll(selfCalls);
        recursive.add(procedure.id());
      } else if (!selfCalls.isEmpty()) {
        // A call whose result is returned as it is mostly searches, or puts the arguments in order.
        depths.put(procedure.id(), tailCalls > 0 ? 2 : IterationCounts.COUNTED);
      }
    }

    private void visit(List<Stmt> statements, double runs) {
      int end = ThrowPaths.leadUp(statements);
      Stmt.walk(statements.subList(end, statements.size()), unreached::add);
      for (int i = 0; i < end; i++) {
        Stmt statement = statements.get(i);
        if (runs > 1 && (statement instanceof Stmt.Call || statement instanceof Stmt.Loop)) {
          inLoops.put(statement, runs);
        }
        if (statement instanceof Stmt.Call call) {
          note(call, runs, i + 1 < end ? statements.get(i + 1) : null);
        } else if (statement instanceof Stmt.Loop loop) {
          counts = counts == null ? new IterationCounts(DefUse.of(procedure)) : counts;
          double count = counts.of(loop);
          int before = selfCalls.size();
          visit(loop.body(), runs * count);
          // The children of a node are few, and the recursion stands for all that is below them.
          iterations.put(
              loop, selfCalls.size() > before ? Math.min(count, IterationCounts.UNCOUNTED) : count);
        } else if (statement instanceof Stmt.If test && isAssertion(test)) {
          Stmt.walk(List.of(test), unreached::add);
        } else {
          for (List<Stmt> body : statement.bodies()) {
            visit(body, runs);
          }
        }
      }
    }

    private void note(Stmt.Call call, double runs, @Nullable Stmt next) {
      if (call.targets().contains(procedure.id())) {
        selfCalls.add(call);
        tailCalls +=
            next instanceof Stmt.Return exit
                    && call.result() != null
                    && call.result().equals(exit.value())
                ? 1
                : 0;
      } else if (runs > 1 && call.targets().size() <= FEW_TARGETS) {
        call.targets().forEach(target -> calledInLoop.merge(target, runs, Math::max));
      }
    }
  }

  private static boolean isAssertion(Stmt.If test) {
    return test.condition() instanceof Expr.Unknown
        && test.span().file().text().startsWith("assert", test.span().start());
  }

  /** How often a loop or a call runs, by the loops around it and around the calls of its method. */
  public double runs(Procedure procedure, Stmt statement) {
    // What stands for a whole recursion is not multiplied again.
    return recursive.contains(procedure.id())
        ? 1
        : Math.min(
            MAX_RUNS,
            inLoops.getOrDefault(statement, 1.0) * calledInLoop.getOrDefault(procedure.id(), 1.0));
  }

  private Work total(Procedure.Id id) {
    Work known = totals.get(id);
    if (known == null) {
      Double depth = depths.get(id);
      totals.put(id, depth == null ? Work.moving(RECURSION) : Work.NONE);
      known = of(program.procedure(id).body()).times(depth == null ? 1 : depth);
      totals.put(id, known);
    }
    return known;
  }

  private Work of(List<Stmt> statements) {
    Work sum = Work.NONE;
    for (int i = 0; i < statements.size(); i++) {
      sum = sum.plus(of(statements.get(i)));
    }
    return sum;
  }

  /** One run of a statement of the program, with all that it calls. */
  public Work of(Stmt statement) {
    if (unreached.contains(statement)) {
      return Work.NONE;
    } else if (statement instanceof Stmt.Loop loop) {
      return of(loop.body()).repeated(iterations.getOrDefault(loop, 1.0));
    }
    Work own = sum(statement.operands());
    if (statement instanceof Stmt.If test) {
      Work ifTrue = of(test.whenTrue().body());
      Work ifFalse = of(test.whenFalse().body());
      return own.plus(
          ifTrue.plus(ifFalse).times(test.bodies().stream().anyMatch(this::fails) ? 1 : 0.5));
    } else if (statement instanceof Stmt.Call call) {
      return own.plus(callee(call));
    } else if (statement instanceof Stmt.Opaque) {
      return own.plus(Work.moving(FUNCTION));
    } else if (statement instanceof Stmt.Load || statement instanceof Stmt.Store) {
      return own.plus(MOVE);
    }
    return statement.bodies().isEmpty() ? own : own.plus(of(statement.bodies().get(0)));
  }

  private boolean fails(List<Stmt> branch) {
    return !branch.isEmpty() && unreached.contains(branch.get(0));
  }

  /** Whether the statement is a call that does enough to be worth a task of its own. */
  public boolean isHeavyCall(Stmt statement) {
    return statement instanceof Stmt.Call && of(statement).operations() >= WORTH_A_TASK;
  }

  /**
   * The lightest target, so that one heavy implementation does not speak for all. Beyond the weight
   * of a recursion it counts by its logarithm, as much of a callee is seldom run.
   */
  private Work callee(Stmt.Call call) {
    if (call.origin() == Stmt.Call.Origin.INITIALIZER) {
      return Work.NONE;
    }
    Work least = null;
    for (Procedure.Id target : call.targets()) {
      Work work = total(target);
      least = least == null || work.operations() < least.operations() ? work : least;
    }
    if (least == null) {
      return Work.computing(FUNCTION);
    }
    double recursions = least.operations() / RECURSION;
    if (branching.contains(call) && isComplete) {
      return Work.computing(RECURSION * Math.max(1, Math.log10(10 * recursions)));
    }
    return recursions <= 1
        ? least
        : least.times(Math.pow(1 + Math.log10(recursions), 2) / recursions);
  }

  private static Work sum(List<Expr> expressions) {
    Work sum = Work.NONE;
    for (int i = 0; i < expressions.size(); i++) {
      Expr expression = expressions.get(i);
      if (expression instanceof Expr.Binary binary) {
        sum = sum.plus(computes(binary) ? Work.computing(1) : MOVE);
      } else if (expression instanceof Expr.Apply function && !expression.operands().isEmpty()) {
        sum = sum.plus(computes(function) ? Work.computing(FUNCTION) : Work.moving(FUNCTION));
      }
      sum = expression.operands().isEmpty() ? sum : sum.plus(sum(expression.operands()));
    }
    return sum;
  }

  /** Whether a library function is one of mathematics, and not a conversion or one of texts. */
  private static boolean computes(Expr.Apply function) {
    return function.function().contains("Math.")
        || function.type().toString().startsWith("java.math.");
  }

  /** Sums of integers and comparisons are mostly those of subscripts and counters. */
  private static boolean computes(Expr.Binary binary) {
    return switch (binary.op()) {
      case ADD, SUB, MIN, MAX -> binary.type().isFloating();
      case MUL, DIV, REM, SHL, SHR, USHR, AND, OR, XOR -> true;
      case EQ, NE, LT, LE, GT, GE, AND_THEN, OR_ELSE -> false;
    };
  }
}
