package instdep.dependence.witness.concrete;

import instdep.dependence.witness.concrete.InputChoices.Lean;
import instdep.model.Expr;
import instdep.model.Procedure;
import instdep.model.Stmt;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides the tests of a run. It wishes to avoid a throw, to repeat a loop a few times, and to
 * follow the steering; where a wish that matters fails, it blames the inputs that were tested.
 */
final class BranchDecider {
  private final CodeIndex code;
  private final Steering steering;
  private final InputChoices choices;
  private final InputObjects inputs;
  private final ConcreteEvaluator evaluator;

  /** How many lost checks were taken to pass. */
  int doubts;

  BranchDecider(
      CodeIndex code,
      Steering steering,
      InputChoices choices,
      InputObjects inputs,
      ConcreteEvaluator evaluator) {
    this.code = code;
    this.steering = steering;
    this.choices = choices;
    this.inputs = inputs;
    this.evaluator = evaluator;
  }

  /** The outcome: 0, 1 or lost. A lost check passes, as the run is to end normally. */
  Datum decide(Stmt.If test, Locals locals) {
    Stmt ifTrue = Steering.last(test.whenTrue().body());
    Stmt ifFalse = Steering.last(test.whenFalse().body());
    boolean ofLoop = endsLoop(ifTrue) || endsLoop(ifFalse);
    boolean checks = ifTrue instanceof Stmt.Throw != ifFalse instanceof Stmt.Throw;
    Position.Iteration iteration = locals.iteration;
    Boolean wish = locals.isRecursive ? null : steering.wish(test);
    boolean matters = checks || (wish != null && iteration.count < 2);
    if (ofLoop) {
      wish = iteration.count < choices.size() == endsLoop(ifFalse);
      matters =
          iteration.count < 3 && iteration.loop != null && steering.isOnTheWay(iteration.loop);
    } else if (checks) {
      wish = ifFalse instanceof Stmt.Throw;
    }
    Datum outcome =
        test.condition() instanceof Expr.Unknown unknown && unknown.operands().isEmpty()
            ? alternative(test, locals, ofLoop)
            : evaluator.decide(test.condition(), locals, wish, ofLoop);
    if (!(outcome instanceof Datum.Whole) && checks) {
      doubts++;
      outcome = Datum.Whole.of(ifFalse instanceof Stmt.Throw, 0);
    }
    if (matters
        && wish != null
        && outcome instanceof Datum.Whole whole
        && wish != (whole.value() != 0)) {
      choices.blame(whole.taint(), evaluator.distance());
    }
    return outcome;
  }

  /**
   * Whether the statements do nothing but build an exception and throw it. That takes more steps
   * than most runs do, so it is left out where no handler can look at the exception.
   *
   * @param isFinal whether the run ends there, so that it does not matter what methods are called
   */
  boolean onlyThrows(List<Stmt> body, boolean isFinal) {
    if (!(Steering.last(body) instanceof Stmt.Throw)) {
      return false;
    }
    boolean[] doesMore = {false};
    Stmt.walk(
        body,
        statement ->
            doesMore[0] |=
                steering.isOnTheWay(statement)
                    || statement instanceof Stmt.Loop
                    || statement instanceof Stmt.Store
                    || (!isFinal && statement instanceof Stmt.Call call && !builds(call)));
    return !doesMore[0] && body.stream().noneMatch(each -> code.construct(each).isLeft());
  }

  private boolean builds(Stmt.Call call) {
    return call.origin() == Stmt.Call.Origin.INITIALIZER
        || (call.targets().size() == 1
            && code.program().procedure(call.targets().get(0)).kind()
                == Procedure.Kind.CONSTRUCTOR);
  }

  private static boolean endsLoop(@Nullable Stmt statement) {
    return statement instanceof Stmt.Exit exit && exit.cause() == Stmt.Exit.Cause.LOOP_TEST;
  }

  /**
   * Decides a test that the model leaves open: a class initializer runs, a loop in a library runs
   * at least once, and the receiver chooses between an override and the library's method.
   */
  private Datum alternative(Stmt.If test, Locals locals, boolean ofLoop) {
    if (ofLoop) {
      return locals.iteration.count == 0
          ? Datum.Whole.of(endsLoop(Steering.last(test.whenFalse().body())), 0)
          : Datum.LOST;
    }
    List<Stmt> body = test.whenTrue().body();
    if (!body.isEmpty() && body.get(0) instanceof Stmt.Call call) {
      if (call.origin() == Stmt.Call.Origin.INITIALIZER) {
        return Datum.Whole.of(true, 0);
      } else if (call.virtual()) {
        Datum receiver = inputs.force(evaluator.single(call.arguments().get(0), locals), Lean.ANY);
        return receiver instanceof Datum.Lost
            ? receiver
            : Datum.Whole.of(
                receiver instanceof HeapObject object && code.target(call, object.type) != null, 0);
      }
    }
    return Datum.LOST;
  }
}
